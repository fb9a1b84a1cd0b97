//! For any sequence of results, recovery goes forward, and ends.

use std::time::Duration;

use fastrand::Rng;

use super::*;

const MODE_LOST: vk::Result = vk::Result::ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT;

fn any_result(rng: &mut Rng) -> vk::Result {
    match rng.u8(..8) {
        0 => vk::Result::ERROR_OUT_OF_DATE_KHR,
        1 => vk::Result::ERROR_SURFACE_LOST_KHR,
        2 => vk::Result::ERROR_NATIVE_WINDOW_IN_USE_KHR,
        3 => MODE_LOST,
        4 => vk::Result::from_raw(rng.i32(..)),
        _ => vk::Result::from_raw(rng.i32(-13..=5)),
    }
}

fn any_failure(rng: &mut Rng) -> Failure {
    let call = [Call::Creation, Call::Present, Call::Swapchain][rng.usize(..3)];
    let surface_changed = call == Call::Creation && rng.bool();
    Failure { call, controls_exclusive: rng.bool(), owns_surface: rng.bool(), surface_changed }
}

fn working() -> Recovery {
    let mut recovery = Recovery::default();
    recovery.after_plan_applied(true, Pending::Swapchain);
    recovery
}

fn error(result: vk::Result) -> Error {
    Error::from_vulkan("vkAny", result)
}

#[test]
fn each_step_is_pending_and_a_lost_device_stays_lost() {
    for seed in 0..2000 {
        let (rng, mut recovery) = (&mut Rng::with_seed(seed), working());
        let mut is_lost = false;
        for _ in 0..40 {
            match rng.u8(..6) {
                0 => recovery.after_present(rng.bool(), rng.bool()),
                1 => recovery.after_surface_destroyed(),
                2 => recovery.after_plan_applied(rng.bool(), recovery.pending()),
                _ => {
                    let (result, before) = (any_result(rng), recovery.pending());
                    let failure = any_failure(rng);
                    let step = recovery.after_error(&error(result), failure);
                    is_lost |= result == vk::Result::ERROR_DEVICE_LOST;
                    let holds = match step {
                        Step::GiveUp => true,
                        _ if is_lost => false,
                        Step::RecreateSwapchain => recovery.pending() >= Pending::Swapchain,
                        Step::RecreateSurface => {
                            recovery.pending() == Pending::Surface
                                && (failure.owns_surface
                                    || result == vk::Result::ERROR_SURFACE_LOST_KHR)
                        }
                        Step::AwaitExclusive => result == MODE_LOST && failure.controls_exclusive,
                    };
                    assert!(
                        holds && recovery.pending() >= before,
                        "seed {seed}: {result} {step:?}"
                    );
                }
            }
            assert_eq!(recovery.pending() == Pending::DeviceLost, is_lost, "seed {seed}");
        }
    }
}

#[test]
fn a_passing_error_is_never_returned_and_a_lasting_one_is() {
    for seed in 0..5000 {
        let (rng, mut recovery) = (&mut Rng::with_seed(seed), working());
        let (result, failure) = (any_result(rng), any_failure(rng));
        let error = error(result);
        let given_up_at = (1..=20).find(|_| recovery.after_error(&error, failure) == Step::GiveUp);
        let expected = match error {
            Error::DeviceLost => Some(1),
            Error::OutOfMemory if failure.call == Call::Swapchain => Some(1),
            Error::Vulkan { result: vk::Result::ERROR_OUT_OF_DATE_KHR | MODE_LOST, .. } => None,
            Error::Vulkan { .. } | Error::OutOfMemory if failure.surface_changed => None,
            Error::SurfaceLost if failure.call != Call::Creation => None,
            _ => Some(ATTEMPTS),
        };
        assert_eq!(given_up_at, expected, "seed {seed}: {result} in {failure:?}");
    }
}

#[test]
fn an_unlisted_result_tries_two_swapchains_and_then_a_surface() {
    let mut recovery = working();
    let failure = Failure {
        call: Call::Swapchain,
        controls_exclusive: false,
        owns_surface: true,
        surface_changed: false,
    };
    let error = error(vk::Result::ERROR_INITIALIZATION_FAILED);
    use Step::*;
    let steps = [(); 4].map(|()| recovery.after_error(&error, failure));
    assert_eq!(steps, [RecreateSwapchain, RecreateSwapchain, RecreateSurface, GiveUp]);
    recovery.after_present(true, false);
    assert_eq!(recovery.after_error(&error, failure), RecreateSwapchain);
}

#[test]
fn starving_recreates_with_back_off_for_as_long_as_it_lasts() {
    for seed in 0..200 {
        let (rng, mut recovery) = (&mut Rng::with_seed(seed), working());
        let (mut now, mut gaps) = (Instant::now(), Vec::new());
        let mut last = now;
        while gaps.len() < 6 {
            let start = now;
            now += Duration::from_millis(rng.u64(..300));
            if recovery.after_no_image(start, now) {
                gaps.push((now - std::mem::replace(&mut last, now)).as_secs());
                recovery.after_image(false);
            }
        }
        assert_eq!(gaps, [1, 2, 4, 4, 4, 4], "seed {seed}");
        recovery.after_image(true);
        assert!(recovery.after_no_image(now, now + Duration::from_secs(1)));
    }
}

#[test]
fn timeouts_that_took_no_time_recreate_nothing() {
    let (mut recovery, now) = (working(), Instant::now());
    assert!((0..1000).all(|_| !recovery.after_no_image(now, now)));
}

#[test]
fn endless_suboptimal_costs_few_swapchains_and_few_queries() {
    for (is_expected, swapchains, most_queries) in [(false, 3, 110), (true, 0, 80)] {
        let (mut recovery, mut counts) = (working(), (0, 0));
        for _ in 0..10_000 {
            match recovery.after_suboptimal(is_expected) {
                SuboptimalStep::Recreate => {
                    counts.0 += 1;
                    recovery.after_plan_applied(true, recovery.pending());
                }
                SuboptimalStep::QuerySurface => counts.1 += 1,
                SuboptimalStep::Ignore => {}
            }
        }
        assert!(counts.0 == swapchains && (1..=most_queries).contains(&counts.1), "{counts:?}");
    }
}

#[test]
fn an_unusable_surface_gets_half_a_second_each_time() {
    let (mut recovery, start, timeout) = (working(), Instant::now(), Duration::MAX);
    let mut may_pass = |milliseconds| {
        recovery.after_unusable_surface(start + Duration::from_millis(milliseconds), timeout)
    };
    assert_eq!([0, 499, 500, 9000].map(&mut may_pass), [true, true, false, false]);
    recovery.after_usable_surface();
    assert!(recovery.after_unusable_surface(start + Duration::from_secs(10), timeout));
    recovery.after_surface_destroyed();
    assert!(recovery.after_unusable_surface(start + Duration::from_secs(20), timeout));
}
