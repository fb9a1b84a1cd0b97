//! Many changes, many frames, and shortages of memory.

use std::sync::atomic::Ordering::Relaxed;

use vblank::{Acquired, Error, PresentMode, Presented, Presenter};
use vblank_testbed::{Bed, Display, Driver};

use crate::common::{clear, clearable, show};
use crate::desk::{Desk, on_both_drivers};
use crate::spy;

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_picture_is_right_after_hundreds_of_changes() {
    for display in [Display::X11Managed, Display::Wayland] {
        on_both_drivers(display, |_, desk, screen| {
            let mut presenter = desk.presenter_from(&spy::builder(), clearable());
            let mut rng = fastrand::Rng::with_seed(7);
            for step in 0..300 {
                match rng.u8(..6) {
                    0 => presenter.set_config(
                        clearable()
                            .modes(rng.choice(PresentMode::ALL).copied())
                            .frames_in_flight(rng.u32(1..4)),
                    ),
                    1 => presenter.set_config(
                        clearable()
                            .swap_interval(rng.i32(-1..2))
                            .switchable_modes(PresentMode::ALL.iter().copied()),
                    ),
                    2 => minimise_and_restore(
                        desk,
                        &mut presenter,
                        display != Display::Wayland && step % 5 == 0,
                    ),
                    _ => desk.resize([rng.u32(16..300), rng.u32(16..200)]),
                }
                presenter.resize(desk.size());
                show(&mut presenter, [9, 9, 9], rng.u64(1..3));
                assert!(presenter.statistics().swapchains_retiring <= 9);
            }
            desk.expect_color(&mut presenter, screen, [0x12, 0xab, 0x34]);
            assert!(presenter.statistics().swapchains_created > 150);
            assert_eq!(spy::DEVICE_WAITS.load(Relaxed), 0);
            drop(presenter);
            assert_eq!(spy::OBJECTS.load(Relaxed), 0);
        });
    }
}

/// Windows reports a minimised window as having no size. X11 really unmaps it.
fn minimise_and_restore(desk: &mut Desk, presenter: &mut Presenter, really: bool) {
    if really {
        desk.window.set_minimized(true);
        desk.wait_until("it is minimised", |window| window.is_minimized() == Some(true));
        show(presenter, [1, 1, 1], 5);
        desk.window.set_minimized(false);
        desk.wait_until("it is restored", |window| window.is_minimized() == Some(false));
    }
    presenter.resize([0, 0]);
    assert!(matches!(presenter.acquire().unwrap(), Acquired::Hidden));
}

fn resident_kib() -> i64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:")?.split_whitespace().next()?.parse().ok())
        .unwrap()
}

fn soak(rebuilds: u32, frames_each: u64) {
    let drivers = [Driver::Lavapipe, Driver::SwiftShader];
    for (driver, validation) in
        [false, true].into_iter().flat_map(|validation| drivers.map(|driver| (driver, validation)))
    {
        Bed::new(driver).validation(validation).display(Display::X11).timeout(std::time::Duration::from_secs(3600)).run(|_| {
            let mut desk = Desk::open();
            let mut presenter = desk.presenter_from(&spy::builder(), clearable());
            let mut samples = Vec::with_capacity(rebuilds as usize);
            for rebuild in 0..rebuilds {
                desk.resize([32 + rebuild % 7, 32]);
                presenter.resize(desk.size());
                show(&mut presenter, [1, 2, 3], frames_each);
                samples.push((resident_kib(), spy::OBJECTS.load(Relaxed), crate::allocations::LIVE_BYTES.get()));
            }
            let (early, late, statistics) = (samples[samples.len() / 4], samples[samples.len() - 1], presenter.statistics());
            println!("{driver:?}, layer {validation}: {statistics:?}; KiB, objects and heap bytes: {early:?} after a quarter, {late:?} at the end");
            assert!(statistics.swapchains_created >= rebuilds.into() && statistics.swapchains_retiring == 0);
            // The pool of present fences may grow by a pair or two when the driver is slow.
            assert!(late.1 - early.1 <= 4 && late.2 - early.2 < 4096, "{early:?} grew to {late:?}");
// The layer keeps records of its own, and SwiftShader's process grows a little with each swapchain.
let is_ours_alone = driver == Driver::Lavapipe && !validation;
assert!(!is_ours_alone || late.0 - early.0 < 1024, "{early:?} grew to {late:?}");
            assert_eq!(spy::QUEUE_WAITS.load(Relaxed), 0);
        });
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn memory_and_objects_stay_flat() {
    soak(100, 20);
}

#[test]
#[ignore = "takes minutes: cargo xtask soak"]
fn long_soak() {
    soak(1000, 100);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_passing_shortage_is_mended_and_a_lasting_one_is_an_error() {
    on_both_drivers(Display::X11, |_, desk, screen| {
        let mut presenter = desk.presenter_from(&spy::builder(), clearable());
        let context = presenter.context().clone();
        for (step, budget) in
            (0..).zip([&spy::FAILING_SUBMITS, &spy::FAILING_PRESENTS, &spy::FAILING_CREATIONS])
        {
            budget.store(2, Relaxed);
            presenter.set_config(
                clearable()
                    .frames_in_flight(3)
                    .optional_usage(vblank::vk::ImageUsageFlags::COLOR_ATTACHMENT),
            );
            show(&mut presenter, [0; 3], 2);
            assert_eq!(budget.load(Relaxed), 0);

            budget.store(i64::MAX, Relaxed);
            presenter.set_config(clearable().frames_in_flight(4));
            for attempt in 1..=6 {
                let outcome = presenter.acquire().and_then(|acquired| match acquired {
                    Acquired::Frame(frame) => clear(&context, frame, [0; 3]),
                    other => panic!("{other:?}"),
                });
                let is_passed_over = attempt < 4 && matches!(outcome, Ok(Presented::Discarded));
                assert!(
                    is_passed_over || matches!(outcome, Err(Error::OutOfMemory)),
                    "{outcome:?}"
                );
            }
            budget.store(0, Relaxed);
            presenter.set_config(clearable());
            desk.expect_color(&mut presenter, screen, [200, 50 * step, 7]);
        }
        drop(presenter);
        assert_eq!(spy::OBJECTS.load(Relaxed), 0);
    });
}
