//! Frames that are dropped, polled for, preserved or submitted by the application.

use std::time::Duration;

use vblank::{Acquire, Acquired, Error, Frame, Image, PresentMode, Presenter, vk};
use vblank_testbed::{Bed, Display, Driver};

use crate::common::{clear, clearable, show};
use crate::desk::{Desk, on_both_drivers};

fn frame(presenter: &mut Presenter) -> Frame<'_> {
    match presenter.acquire().unwrap() {
        Acquired::Frame(frame) => frame,
        other => panic!("{other:?}"),
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn an_unused_frame_loses_no_image() {
    on_both_drivers(Display::X11, |_, desk, screen| {
        let mut presenter = desk.presenter(clearable());
        for round in 0..40 {
            if round % 3 == 0 {
                std::mem::forget(frame(&mut presenter))
            } else {
                drop(frame(&mut presenter))
            }
        }
        let panicked = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            frame(&mut presenter).present_with(|_, _| panic!("in the midst of recording"))
        }));
        assert!(panicked.is_err());
        desk.expect_color(&mut presenter, screen, [10, 20, 30]);
        assert_eq!(presenter.statistics().swapchains_created, 1);

        presenter.suspend().unwrap();
        assert!(presenter.swapchain().is_none());

        // A held image survives a change of plan, and teardown.
        for config in [clearable().frames_in_flight(3), clearable().swap_interval(0)] {
            std::mem::forget(frame(&mut presenter));
            presenter.set_config(config);
        }
        desk.expect_color(&mut presenter, screen, [30, 20, 10]);
        std::mem::forget(frame(&mut presenter));
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn each_way_to_acquire_answers_a_busy_gpu_as_it_should() {
    Bed::new(Driver::SwiftShader).validation(false).run(|_| {
        let context = vblank::Context::builder().build_headless().unwrap();
        let config = clearable().frames_in_flight(1).timeout(Duration::from_millis(20));
        for (mode, by_mode_waits) in [(PresentMode::Fifo, true), (PresentMode::Mailbox, false)] {
            let mut presenter =
                Presenter::headless(&context, [8, 8], config.clone().modes([mode])).unwrap();
            crate::ownership::with_queue_held_up(&context, || {
                // A dropped frame submits its slot, here behind the gate.
                drop(frame(&mut presenter));

                assert!(matches!(presenter.acquire_with(Acquire::Poll).unwrap(), Acquired::Busy));
                assert!(matches!(
                    presenter.acquire_with(Acquire::Wait).unwrap(),
                    Acquired::TimedOut
                ));
                assert_eq!(
                    matches!(presenter.acquire_with(Acquire::ByMode).unwrap(), Acquired::TimedOut),
                    by_mode_waits
                );
                assert_eq!(presenter.pace().unwrap(), vblank::Paced::TimedOut);
            });
            show(&mut presenter, [0; 3], 2);
        }
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_application_learns_of_new_images_and_when_the_old_are_free() {
    on_both_drivers(Display::X11, |_, desk, _| {
        let mut presenter = desk.presenter(clearable());
        let context = presenter.context().clone();
        let mut changes = Vec::new();
        for round in 0..30 {
            if round == 10 {
                desk.resize([50, 60]);
                presenter.resize(desk.size());
                drop(frame(&mut presenter));
            }
            let frame = frame(&mut presenter);
            assert_eq!(
                frame.presenter().images().nth(frame.image().index as usize).unwrap().0,
                frame.image().handle
            );
            changes.extend(frame.images_changed().then(|| (round, frame.image().extent.width)));
            assert!(round >= 10 || !frame.presenter().is_finished_with(1));
            clear(&context, frame, [0; 3]).unwrap();
        }
        assert_eq!(changes, [(0, 160), (10, 50)]);
        assert!(presenter.is_finished_with(1) && !presenter.is_finished_with(2));
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn preserved_images_keep_their_pixels() {
    on_both_drivers(Display::X11, |_, desk, screen| {
        let mut presenter = desk.presenter(clearable().preserve_contents(true));
        let (context, mut kept) = (presenter.context().clone(), 0);
        for _ in 0..20 {
            let frame = frame(&mut presenter);
            match frame.image().age {
                None => clear(&context, frame, [70, 80, 90]),
                Some(age) => {
                    assert!((1..=20).contains(&age));
                    kept += 1;
                    frame.present_with(|_, _: &Image| {})
                }
            }
            .unwrap();
        }
        assert!(kept >= 12);
        desk.wait_until("the old pixels show", |_| {
            screen.capture().count([70, 80, 90]) == 160 * 120
        });
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn an_impossible_usage_is_an_error_that_another_config_mends() {
    Bed::new(Driver::Lavapipe).display(Display::X11).run(|screen| {
        let mut desk = Desk::open();
        let mut presenter = desk.presenter(clearable());
        presenter.set_config(clearable().usage(vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT));
        let error = presenter.acquire().unwrap_err();
        assert!(
            matches!(error, Error::UnsupportedUsage(_))
                && error.to_string().contains("DEPTH_STENCIL_ATTACHMENT")
        );
        presenter.set_config(clearable());
        desk.expect_color(&mut presenter, screen, [5, 6, 7]);
    });
}

#[test]
fn a_config_reads_back() {
    let config = clearable().modes([PresentMode::Mailbox]).image_size([3, 4]).frames_in_flight(99);
    assert_eq!(config.get_modes(), [PresentMode::Mailbox]);
    assert_eq!(config.get_usage(), vk::ImageUsageFlags::TRANSFER_DST);
    assert_eq!((config.get_image_size(), config.get_frames_in_flight()), (Some([3, 4]), 16));
}
