//! Drivers whose fences never signal, whose images never come, and whose results are unlisted.

use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use vblank::{Acquire, Acquired, Config, Error, Features, Presented, Presenter, vk};
use vblank_testbed::{Bed, Driver};

use crate::common::{clear, clearable, show};
use crate::spy;
use crate::tamper::{PresentOutcome, tamper};

const PATIENCE: Duration = Duration::from_secs(60);

/// Runs `test` on SwiftShader, which has present fences, and then sees that nothing is leaked.
fn with_presenter(config: Config, test: impl FnOnce(&mut Presenter)) {
    Bed::new(Driver::SwiftShader).run(|_| {
        let context = spy::builder().build_headless().unwrap();
        let mut presenter = Presenter::headless(&context, [16, 16], config).unwrap();
        show(&mut presenter, [0; 3], 3);
        test(&mut presenter);
        drop(presenter);
        assert_eq!(spy::OBJECTS.load(Relaxed), 0);
    });
}

fn draw(presenter: &mut Presenter) -> vblank::Result<Option<Presented>> {
    let context = presenter.context().clone();
    match presenter.acquire()? {
        Acquired::Frame(frame) => clear(&context, frame, [0; 3]).map(Some),
        _ => Ok(None),
    }
}

fn draw_until(presenter: &mut Presenter, is_done: impl Fn(&Presenter) -> bool) {
    let start = Instant::now();
    while !is_done(presenter) {
        assert!(start.elapsed() < PATIENCE, "{presenter:?}");
        if draw(presenter).unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

fn present_more(presenter: &mut Presenter, frames: u64) {
    let goal = presenter.statistics().frames_presented + frames;
    draw_until(presenter, |presenter| presenter.statistics().frames_presented >= goal);
}

fn script_presents(mut outcome: impl FnMut(u32) -> (vk::Result, bool) + Send + 'static) {
    let mut count = 0;
    tamper().present = Some(Box::new(move || {
        count += 1;
        let (result, loses_fence) = outcome(count);
        PresentOutcome { result, loses_fence }
    }));
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn swapchains_are_freed_although_a_failed_presents_fence_never_signals() {
    with_presenter(clearable(), |presenter| {
        script_presents(|count| match count % 8 {
            0 => (vk::Result::ERROR_OUT_OF_DATE_KHR, true),
            _ => (vk::Result::SUCCESS, false),
        });
        for _ in 0..200 {
            draw(presenter).unwrap();
            assert!(presenter.statistics().swapchains_retiring <= 2);
        }
        assert!(presenter.statistics().swapchains_created > 20);
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_lost_surface_is_replaced_although_a_fence_never_signals_and_polling_never_waits() {
    with_presenter(clearable().acquire(Acquire::Poll), |presenter| {
        script_presents(|count| match count {
            1 => (vk::Result::SUCCESS, true),
            2 => (vk::Result::ERROR_SURFACE_LOST_KHR, true),
            _ => (vk::Result::SUCCESS, false),
        });
        let surfaces = tamper().seen.surfaces;
        present_more(presenter, 10);
        let tamper = tamper();
        assert_eq!((tamper.seen.surfaces, tamper.seen.longest_fence_wait), (surfaces + 1, 0));
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn present_fences_that_never_signal_do_not_pile_up() {
    with_presenter(clearable(), |presenter| {
        script_presents(|_| (vk::Result::SUCCESS, true));
        present_more(presenter, 300);
        draw_until(presenter, |presenter| presenter.statistics().swapchains_retiring == 0);
        assert!(spy::OBJECTS.load(Relaxed) < 30);
        assert_eq!(presenter.statistics().swapchains_created, 2);
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_frames_lost_fence_is_replaced_and_dropping_survives_the_loss_of_all() {
    with_presenter(clearable().timeout(Duration::from_millis(50)), |presenter| {
        tamper().losing_submits = 1;
        present_more(presenter, 10);
        tamper().losing_submits = usize::MAX;
        script_presents(|_| (vk::Result::SUCCESS, true));
        present_more(presenter, 1);
    });
}

/// Acquiring waits out its timeout, on every swapchain.
fn starve() {
    tamper().acquire = Some(Box::new(|timeout| {
        std::thread::sleep(Duration::from_nanos(timeout));
        Some(vk::Result::TIMEOUT)
    }));
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_starved_swapchain_is_recreated_again_and_again() {
    with_presenter(clearable().timeout(Duration::from_millis(100)), |presenter| {
        starve();
        draw_until(presenter, |presenter| presenter.statistics().swapchains_created == 3);
        tamper().acquire = None;
        present_more(presenter, 5);
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn starving_finds_a_lost_device_even_under_an_endless_timeout() {
    with_presenter(clearable().timeout(Duration::MAX), |presenter| {
        starve();
        tamper().is_device_lost = true;
        assert!(matches!(presenter.acquire(), Err(Error::DeviceLost)));
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_timeout_that_comes_at_once_costs_nothing() {
    with_presenter(clearable().timeout(PATIENCE), |presenter| {
        let mut count = 0;
        tamper().acquire = Some(Box::new(move |_| {
            count += 1;
            (count % 10 == 0).then_some(vk::Result::TIMEOUT)
        }));
        for _ in 0..100 {
            assert_eq!(draw(presenter).unwrap(), Some(Presented::Queued));
        }
        assert_eq!(presenter.statistics().swapchains_created, 1);
    });
}

const UNLISTED: [vk::Result; 6] = [
    vk::Result::ERROR_INITIALIZATION_FAILED,
    vk::Result::ERROR_UNKNOWN,
    vk::Result::ERROR_INCOMPATIBLE_DRIVER,
    vk::Result::ERROR_NATIVE_WINDOW_IN_USE_KHR,
    vk::Result::from_raw(-123_456),
    vk::Result::INCOMPLETE,
];

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn an_unlisted_result_costs_one_swapchain_and_is_an_error_only_if_it_lasts() {
    with_presenter(clearable(), |presenter| {
        for result in UNLISTED {
            let before = presenter.statistics().swapchains_created;
            let mut once = Some(result);
            tamper().acquire = Some(Box::new(move |_| once.take()));
            present_more(presenter, 3);
            script_presents(move |count| {
                (if count == 1 { result } else { vk::Result::SUCCESS }, false)
            });
            present_more(presenter, 3);
            assert_eq!(presenter.statistics().swapchains_created, before + 2, "{result}");
        }
        let surfaces = tamper().seen.surfaces;
        tamper().acquire = Some(Box::new(|_| Some(vk::Result::ERROR_INITIALIZATION_FAILED)));
        let error = (0..1000).find_map(|_| draw(presenter).err()).unwrap();
        assert_eq!(
            error.to_string(),
            "vkAcquireNextImageKHR failed with ERROR_INITIALIZATION_FAILED"
        );
        assert_eq!(tamper().seen.surfaces, surfaces + 1);
        tamper().acquire = None;
        present_more(presenter, 3);
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn creation_that_fails_while_the_size_changes_is_busy() {
    with_presenter(clearable(), |presenter| {
        let mut side = 16;
        tamper().capabilities = Some(Box::new(move |capabilities| {
            side += 1;
            capabilities.current_extent = vk::Extent2D { width: side, height: side };
        }));
        tamper().create = Some(Box::new(|_| Some(vk::Result::ERROR_INITIALIZATION_FAILED)));
        presenter.set_config(clearable().image_count(4));
        for _ in 0..5 {
            assert!(matches!(presenter.acquire(), Ok(Acquired::Busy)));
        }
        tamper().capabilities = None;
        assert!(
            matches!(presenter.acquire(), Err(Error::Vulkan { .. })),
            "a steady failure is one"
        );
        tamper().create = None;
        present_more(presenter, 3);
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_gpu_that_fails_every_creation_is_passed_over_unless_it_was_chosen() {
    for is_chosen in [false, true] {
        Bed::new(Driver::SwiftShader).run(|_| {
            tamper().has_two_gpus = true;
            tamper().create = Some(Box::new(|device| {
                (device == 1).then_some(vk::Result::ERROR_INITIALIZATION_FAILED)
            }));
            let builder = if is_chosen { spy::builder().adapter(0) } else { spy::builder() };
            let presenter =
                Presenter::headless(&builder.build_headless().unwrap(), [8, 8], clearable());
            assert_eq!(
                presenter.map(|mut presenter| show(&mut presenter, [0; 3], 3)).is_err(),
                is_chosen
            );
            assert_eq!(tamper().seen.devices, if is_chosen { 1 } else { 2 });
        });
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn polling_does_not_wait_for_other_work_on_the_queue() {
    Bed::new(Driver::SwiftShader).validation(false).timeout(PATIENCE).run(|_| {
        // Without present fences, only an idle queue frees the swapchain of a lost surface.
        let context = spy::builder().features(Features::default()).build_headless().unwrap();
        let config = clearable().acquire(Acquire::Poll);
        let mut presenter = Presenter::headless(&context, [8, 8], config).unwrap();
        present_more(&mut presenter, 3);
        script_presents(|count| match count {
            1 => (vk::Result::ERROR_SURFACE_LOST_KHR, false),
            _ => (vk::Result::SUCCESS, false),
        });
        while draw(&mut presenter).unwrap() != Some(Presented::Discarded) {}
        crate::ownership::with_queue_held_up(&context, || {
            for _ in 0..100 {
                assert!(matches!(presenter.acquire(), Ok(Acquired::Busy)));
                std::thread::sleep(Duration::from_millis(1));
            }
        });
        present_more(&mut presenter, 3);
    });
}
