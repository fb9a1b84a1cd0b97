//! Requests that crash a real driver, or make a real compositor end the connection.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use vblank::{Acquired, Color, Context, Error, PresentMode, Presenter, vk};
use vblank_testbed::{Bed, Display, Driver};

use crate::common::{clearable, show};
use crate::desk::{Desk, SIZE};

/// Mesa 25.0 offers maintenance1, but its headless surface cannot release images.
#[test]
#[ignore = "needs the desktop stack: cargo xtask desktop"]
fn desktop_a_headless_frame_can_be_dropped() {
    for driver in [Driver::Lavapipe25, Driver::Lavapipe26, Driver::Nvk] {
        Bed::new(driver).run(|_| {
            let context = Context::builder().build_headless().unwrap();
            let mut presenter = Presenter::headless(&context, SIZE, clearable()).unwrap();
            for _ in 0..10 {
                show(&mut presenter, [1, 2, 3], 5);
                assert!(matches!(presenter.acquire().unwrap(), Acquired::Frame(_)));
                presenter.pace().unwrap();
            }
            let Acquired::Frame(frame) = presenter.acquire().unwrap() else { panic!("no frame") };
            let record = AssertUnwindSafe(|| frame.present_with(|_, _| panic!("while recording")));
            assert!(catch_unwind(record).is_err());
            show(&mut presenter, [1, 2, 3], 5);
        });
    }
}

/// Vulkan takes 0 for unknown in each field, and asks for no order among them. Weston does.
#[test]
#[ignore = "needs the desktop stack: cargo xtask desktop"]
fn desktop_weston_takes_any_hdr_metadata() {
    let point = |x, y| vk::XYColorEXT { x, y };
    let unknown = vk::HdrMetadataEXT::default();
    let bt2020 = unknown
        .display_primary_red(point(0.708, 0.292))
        .display_primary_green(point(0.170, 0.797))
        .display_primary_blue(point(0.131, 0.046))
        .white_point(point(0.3127, 0.3290));
    Bed::new(Driver::Lavapipe26).display(Display::WestonHdr).run(|_| {
        let mut desk = Desk::open();
        let config = clearable().modes([PresentMode::Mailbox]).colors([Color::Hdr10]);
        let mut presenter = desk.presenter(config.clone());
        for primaries in [bt2020, unknown] {
            for [least, most, content, average] in [
                [0.005, 1000.0, 1000.0, 400.0],
                [0.0, 1000.0, 1000.0, 0.0],
                [0.0, 1000.0, 0.0, 400.0],
                [0.005, 1000.0, 0.0, 0.0],
                [0.0, 0.0, 1000.0, 400.0],
                [0.0, 0.0, 0.0, 0.0],
                [0.005, 600.0, 4000.0, 800.0],
                [0.005, 1000.0, 300.0, 400.0],
                [2.0, 1000.0, 1.0, 0.4],
                [500.0, 100.0, 100.0, 50.0],
            ] {
                let metadata = (primaries.min_luminance(least).max_luminance(most))
                    .max_content_light_level(content)
                    .max_frame_average_light_level(average);
                println!("{metadata:?}");
                presenter.set_config(config.clone().hdr_metadata(metadata));
                show(&mut presenter, [128; 3], 3);
                desk.pump();
                let space = presenter.granted().unwrap().format.color_space;
                assert_eq!(space, vk::ColorSpaceKHR::HDR10_ST2084_EXT);
            }
        }
    });
}

/// Mesa does not check, and KWin ends the connection of a window with two FIFO swapchains.
#[test]
#[ignore = "needs the desktop stack: cargo xtask desktop"]
fn desktop_a_second_presenter_on_a_window_is_refused() {
    for driver in [Driver::Lavapipe26, Driver::Nvk] {
        Bed::new(driver).display(Display::Kwin).run(|_| {
            let desk = Desk::open();
            let mut first = desk.presenter(clearable());
            show(&mut first, [1, 2, 3], 3);
            let other = Context::builder().build(&desk.window).unwrap();
            for context in [first.context().clone(), other] {
                let second = Presenter::new(&context, Arc::clone(&desk.window), SIZE, clearable());
                assert!(matches!(second, Err(Error::WindowInUse)), "{second:?}");
                show(&mut first, [1, 2, 3], 3);
            }
            drop(first);
            show(&mut desk.presenter(clearable()), [1, 2, 3], 3);
        });
    }
}
