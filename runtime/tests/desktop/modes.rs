//! Each mode, through resizes, on the compositors and the driver that give no pixels to check.

use std::time::Instant;

use vblank::{Paced, PresentMode};
use vblank_testbed::{Bed, Display, Driver};

use crate::common::{clearable, show};
use crate::desk::Desk;

#[test]
#[ignore = "needs the desktop stack: cargo xtask desktop"]
fn desktop_every_offered_mode_presents_through_resizes() {
    for (driver, display) in [
        (Driver::Lavapipe25, Display::Kwin),
        (Driver::Lavapipe26, Display::Kwin),
        (Driver::Nvk, Display::Kwin),
        (Driver::Nvk, Display::X11Managed),
    ] {
        Bed::new(driver).display(display).run(|_| {
            let mut desk = Desk::open();
            let mut presenter = desk.presenter(clearable());
            let modes = presenter.support().unwrap().modes;
            assert!(modes.len() >= 2, "{modes:?}");
            for (step, offer) in (1..).zip(modes) {
                presenter.set_modes([offer.mode]);
                for size in [[100 + step, 90], [200, 150 + step]] {
                    // On Wayland the swapchain gives the window its size.
                    if display != Display::Kwin {
                        desk.resize(size);
                    }
                    presenter.resize(size);
                    show(&mut presenter, [1, 2, 3], 8);
                    let granted = presenter.granted().unwrap();
                    assert_eq!(granted.mode, offer.mode);
                    assert_eq!([granted.extent.width, granted.extent.height], size);
                }
            }
        });
    }
}

#[test]
#[ignore = "needs the desktop stack: cargo xtask desktop"]
fn desktop_kwin_paces_nvk_by_present_wait() {
    Bed::new(Driver::Nvk).display(Display::Kwin).run(|_| {
        let mut desk = Desk::open();
        let mut presenter = desk.presenter(clearable().modes([PresentMode::Fifo]));
        show(&mut presenter, [0; 3], 5);
        let (start, mut by_display) = (Instant::now(), 0);
        for _ in 0..60 {
            desk.pump();
            by_display += u32::from(presenter.pace().unwrap() == Paced::Displayed);
            show(&mut presenter, [0; 3], 1);
        }
        assert!(by_display > 50, "only {by_display} frames were paced by the display");
        // A busy machine can only make this longer.
        assert!(start.elapsed().as_millis() > 900, "60 frames at 60 Hz took {:?}", start.elapsed());
    });
}
