//! Turns results and elapsed time into the next step. It calls no Vulkan and reads no clock.

mod starvation;
mod suboptimal;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use vblank_vk::vk;

use self::starvation::Starvation;
use self::suboptimal::Suboptimal;
pub use self::suboptimal::SuboptimalStep;
use crate::Error;
use crate::error::ATTEMPTS;

/// How long a surface may allow no valid swapchain, as in a resize, before that is an error.
const UNUSABLE_PATIENCE: Duration = Duration::from_millis(500);

/// What must happen before the next frame. Each includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pending {
    Nothing,
    /// Plan again, and recreate the swapchain if the plan has changed.
    Plan,
    /// Recreate it although the plan may be the same, because it is suboptimal.
    Suboptimal,
    #[default]
    Swapchain,
    Surface,
    /// Nothing helps any more.
    DeviceLost,
}

/// Where an error came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    /// Creating a surface or a swapchain, or a query for that.
    Creation,
    /// `vkQueuePresentKHR`.
    Present,
    /// Any other command on a swapchain. Those that ran out of memory have been repeated already.
    Swapchain,
}

/// What is known about a failure, besides its error.
#[derive(Clone, Copy, Debug)]
pub struct Failure {
    pub call: Call,
    /// The swapchain's policy is `APPLICATION_CONTROLLED`.
    pub controls_exclusive: bool,
    /// The runtime made the surface, and so can make another.
    pub owns_surface: bool,
    /// The surface's extent or transform is no longer the one that was planned for.
    pub surface_changed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    RecreateSwapchain,
    RecreateSurface,
    /// Keep the swapchain, and wait for the application to acquire exclusive full screen again.
    AwaitExclusive,
    /// Return the error. Unless the device is lost, the next call tries again.
    GiveUp,
}

#[derive(Debug, Default)]
pub struct Recovery {
    pending: Pending,
    /// Since a swapchain was last created, or an error last returned.
    failed_creations: usize,
    /// Since a present was last accepted.
    failed_frames: usize,
    unusable_since: Option<Instant>,
    suboptimal: Suboptimal,
    starvation: Starvation,
}

impl Recovery {
    #[inline]
    pub fn pending(&self) -> Pending {
        self.pending
    }

    pub fn require(&mut self, pending: Pending) {
        self.pending = self.pending.max(pending);
    }

    /// Decides on the step, and makes it pending.
    #[cold]
    pub fn after_error(&mut self, error: &Error, failure: Failure) -> Step {
        const OUT_OF_DATE: vk::Result = vk::Result::ERROR_OUT_OF_DATE_KHR;
        const MODE_LOST: vk::Result = vk::Result::ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT;
        let is_creation = failure.call == Call::Creation;
        let (step, counts) = match *error {
            Error::DeviceLost => {
                self.require(Pending::DeviceLost);
                return Step::GiveUp;
            }
            _ if self.pending == Pending::DeviceLost => return Step::GiveUp,
            Error::Vulkan { result: MODE_LOST, .. }
                if failure.controls_exclusive && !is_creation =>
            {
                return Step::AwaitExclusive;
            }
            Error::Vulkan { result: OUT_OF_DATE | MODE_LOST, .. } => {
                (Step::RecreateSwapchain, false)
            }
            Error::SurfaceLost => (Step::RecreateSurface, is_creation),
            // Drivers answer a resize during creation with whichever error they like.
            Error::Vulkan { .. } | Error::OutOfMemory if failure.surface_changed => {
                (Step::RecreateSwapchain, false)
            }
            Error::OutOfMemory if failure.call == Call::Swapchain => return Step::GiveUp,
            Error::OutOfMemory | Error::WindowInUse => (Step::RecreateSwapchain, true),
            // The result has no defined effect, so the last attempt starts from a new surface.
            Error::Vulkan { .. } => {
                let is_last = *self.failures(failure.call) + 2 == ATTEMPTS && failure.owns_surface;
                (if is_last { Step::RecreateSurface } else { Step::RecreateSwapchain }, true)
            }
            // The rest describe the surface or the config, which another attempt does not change.
            _ => return Step::GiveUp,
        };
        let is_surface = step == Step::RecreateSurface;
        self.require(if is_surface { Pending::Surface } else { Pending::Swapchain });
        let failures = self.failures(failure.call);
        *failures = failures.saturating_add(counts.into());
        if !counts || *failures < ATTEMPTS {
            return step;
        }
        self.failed_creations = 0;
        Step::GiveUp
    }

    fn failures(&mut self, call: Call) -> &mut usize {
        if call == Call::Creation { &mut self.failed_creations } else { &mut self.failed_frames }
    }

    /// Notes that the surface allows no valid swapchain, and says whether that may yet pass.
    pub fn after_unusable_surface(&mut self, now: Instant, timeout: Duration) -> bool {
        now - *self.unusable_since.get_or_insert(now) < timeout.min(UNUSABLE_PATIENCE)
    }

    /// The surface's answers made sense, whether or not a swapchain comes of them.
    pub fn after_usable_surface(&mut self) {
        self.unusable_since = None;
    }

    /// `is_expected` says that `preTransform` is not `currentTransform`, which Android answers with
    /// `SUBOPTIMAL` on every present.
    pub fn after_suboptimal(&mut self, is_expected: bool) -> SuboptimalStep {
        let step = self.suboptimal.report(is_expected);
        if step == SuboptimalStep::Recreate {
            self.require(Pending::Suboptimal);
        }
        step
    }

    /// Notes a wait for an image that ran from `start` to `now` in vain, and says whether the
    /// swapchain is to be recreated for that.
    pub fn after_no_image(&mut self, start: Instant, now: Instant) -> bool {
        let is_starved = self.starvation.is_due(start, now);
        if is_starved {
            self.require(Pending::Swapchain);
        }
        is_starved
    }

    /// `was_presented` says that the image has been presented before, and so has come back.
    #[inline]
    pub fn after_image(&mut self, was_presented: bool) {
        self.starvation.end(was_presented);
    }

    #[inline]
    pub fn after_present(&mut self, is_optimal: bool, has_target_time: bool) {
        self.failed_frames = 0;
        self.starvation.has_target_time = has_target_time;
        if is_optimal {
            self.suboptimal.count_optimal_frame();
        }
    }

    /// The old surface has been destroyed.
    pub fn after_surface_destroyed(&mut self) {
        self.unusable_since = None;
        if self.pending == Pending::Surface {
            self.pending = Pending::Swapchain;
        }
    }

    /// The swapchain matches the plan, and is a new one if `is_new`. `replaces` is what was pending.
    pub fn after_plan_applied(&mut self, is_new: bool, replaces: Pending) {
        if is_new {
            self.failed_creations = 0;
            self.suboptimal.restart(replaces == Pending::Suboptimal);
            self.starvation.has_target_time = false;
        }
        if self.pending < Pending::Surface {
            self.pending = Pending::Nothing;
        }
    }
}
