//! Ordinary slips by the caller.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use vblank::{Acquired, Context, Error, Frame, Presenter, vk};
use vblank_testbed::Display;

use crate::common::{clearable, show};
use crate::desk::on_both_drivers;
use crate::spy;

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_second_presenter_is_refused_and_the_first_is_unharmed() {
    for display in [Display::X11, Display::Wayland] {
        on_both_drivers(display, |_, desk, screen| {
            let mut first = desk.presenter(clearable());
            show(&mut first, [1, 2, 3], 3);
            let (window, size) = (Arc::clone(&desk.window), desk.size());
            let second =
                |context: &Context| Presenter::new(context, Arc::clone(&window), size, clearable());
            for context in [first.context().clone(), Context::builder().build(&window).unwrap()] {
                assert!(matches!(second(&context), Err(Error::WindowInUse)));
            }
            desk.expect_color(&mut first, screen, [90, 20, 30]);
            assert_eq!(first.statistics().swapchains_created, 1);

            first.suspend().unwrap();
            let mut second = second(first.context()).unwrap();
            assert!(matches!(first.acquire(), Err(Error::WindowInUse)));
            desk.expect_color(&mut second, screen, [20, 90, 30]);
            drop(second);
            desk.expect_color(&mut first, screen, [30, 20, 90]);
        });
    }
}

fn submit(context: &Context, frame: &mut Frame<'_>, takes_fence: bool) {
    let (wait, signal) = ([frame.wait_semaphore().unwrap()], [frame.signal_semaphore().unwrap()]);
    let fence = if takes_fence { frame.take_fence() } else { vk::Fence::null() };
    let info = vk::SubmitInfo::default()
        .wait_semaphores(&wait)
        .wait_dst_stage_mask(&[vk::PipelineStageFlags::ALL_COMMANDS])
        .signal_semaphores(&signal);
    // SAFETY: the frame's objects are used as it says.
    context
        .with_queue(|queue| unsafe { context.device().queue_submit(queue, &[info], fence) })
        .unwrap();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_frame_may_be_dropped_at_any_point_of_the_callers_own_submission() {
    on_both_drivers(Display::X11, |_, desk, screen| {
        let mut presenter = desk.presenter_from(&spy::builder(), clearable());
        let context = presenter.context().clone();
        for round in 0..48 {
            let Acquired::Frame(mut frame) = presenter.acquire().unwrap() else {
                panic!("no frame")
            };
            match round % 4 {
                0 => drop((frame.wait_semaphore(), frame.signal_semaphore())),
                1 => drop(frame.take_fence()),
                kind => submit(&context, &mut frame, kind == 3),
            }
            if round % 3 == 0 {
                std::mem::forget(frame)
            } else {
                drop(frame)
            }
            // Twenty in a row come first, with no frame between to free their swapchains.
            show(&mut presenter, [0; 3], (round >= 20).into());
        }
        desk.expect_color(&mut presenter, screen, [4, 50, 6]);
        let Acquired::Frame(mut frame) = presenter.acquire().unwrap() else { panic!("no frame") };
        submit(&context, &mut frame, true);
        drop(frame);
        drop(presenter);
        assert_eq!(spy::OBJECTS.load(Relaxed), 0);
    });
}
