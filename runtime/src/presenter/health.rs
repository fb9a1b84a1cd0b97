//! What each of the driver's answers means for the swapchain.

use std::time::{Duration, Instant};

use vblank_vk::vk;

use super::{ExclusiveState, Presenter};
use crate::{Error, Result};

/// A swapchain that replaced a suboptimal one must be optimal for this many frames before the same
/// word is believed again. Some surfaces say it of every swapchain.
const FRAMES_TO_TRUST: u32 = 30;
/// Even so, it is believed again after this many frames, and four times as many each further time.
const FRAMES_TO_RETRY: u64 = 600;
/// A swapchain that gives no image for this long has lost some, and is replaced.
const STARVATION: Duration = Duration::from_secs(1);
/// The same, while frames may just be waiting for their target times.
const STARVATION_WITH_TARGETS: Duration = Duration::from_secs(30);

/// What must happen before the next frame. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Nothing,
    /// Plan again, and rebuild if the plan has changed.
    Plan,
    /// Rebuild although the plan may be the same, because the swapchain is suboptimal.
    Improvement,
    Swapchain,
    Surface,
    /// Nothing helps any more.
    Device,
}

/// How the current swapchain has been doing.
#[derive(Default)]
pub struct Health {
    /// The surface's size and rotation when it was last planned for.
    pub planned_for: (vk::Extent2D, vk::SurfaceTransformFlagsKHR),
    /// How many swapchains in a row were replaced for being suboptimal.
    improvements: u32,
    pub optimal_frames: u32,
    suboptimal_reports: u64,
    /// The id of its last present that can be waited for.
    pub last_queued: Option<u64>,
    /// Its last present had a target time.
    pub has_target: bool,
    /// When acquiring began to come back empty, and how long it has been told to wait since.
    starving: Option<(Instant, Duration)>,
    /// A rebuild has been tried and no image has come back since, as in a window that is covered.
    was_starved: bool,
}

impl Health {
    /// The health that the next swapchain starts with.
    pub fn succeeded(&self, was_suboptimal: bool) -> Self {
        let improvements = match was_suboptimal {
            true if self.optimal_frames < FRAMES_TO_TRUST => self.improvements + 1,
            _ => u32::from(was_suboptimal),
        };
        Self { improvements, was_starved: self.was_starved, ..Self::default() }
    }

    #[inline]
    pub fn got_image(&mut self) {
        self.starving = None;
    }

    #[inline]
    pub fn image_came_back(&mut self) {
        self.was_starved = false;
    }

    /// Notes an acquire that gave nothing, and says whether a new swapchain is worth a try.
    pub fn is_starved_after(&mut self, wait: Duration) -> bool {
        let (since, waited) = self.starving.get_or_insert_with(|| (Instant::now(), Duration::ZERO));
        *waited = waited.saturating_add(wait);
        let is_long = since.elapsed().max(*waited)
            >= if self.has_target { STARVATION_WITH_TARGETS } else { STARVATION };
        is_long && !std::mem::replace(&mut self.was_starved, true)
    }

    /// Notes a report that the swapchain is suboptimal, and says whether a new one is worth a try.
    fn is_worth_improving(&mut self) -> bool {
        self.suboptimal_reports += 1;
        let is_due = |failures| {
            self.suboptimal_reports >= FRAMES_TO_RETRY.saturating_mul(4u64.saturating_pow(failures))
        };
        let is_worth = self.optimal_frames >= FRAMES_TO_TRUST
            || self.improvements.checked_sub(1).is_none_or(is_due);
        if !is_worth {
            self.optimal_frames = 0;
        }
        is_worth
    }
}

impl Presenter {
    /// Deals with a swapchain command's error. It is `Ok` if the presenter will recover by itself.
    #[cold]
    pub(super) fn absorb(&mut self, error: Error) -> Result<()> {
        match error {
            Error::Vulkan {
                result: vk::Result::ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT, ..
            } if self.exclusive != ExclusiveState::Unavailable => {
                log::info!("exclusive full screen was lost");
                self.lose_exclusive();
            }
            Error::Vulkan {
                result:
                    vk::Result::ERROR_OUT_OF_DATE_KHR
                    | vk::Result::ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT,
                ..
            } => self.require(Need::Swapchain),
            Error::SurfaceLost => self.require(Need::Surface),
            error => return Err(self.note_fatal(error)),
        }
        Ok(())
    }

    /// Remembers a lost device, so that nothing more is asked of it.
    #[cold]
    pub(super) fn note_fatal(&mut self, error: Error) -> Error {
        if matches!(error, Error::DeviceLost) {
            self.require(Need::Device);
        }
        error
    }

    #[cold]
    pub(super) fn note_suboptimal(&mut self) {
        let Some(screen) =
            self.lifetimes.current.as_ref().map(|swapchain| swapchain.plan.fixed.screen)
        else {
            return;
        };
        let is_worth = self.health.is_worth_improving();
        let is_unchanged = |now: vk::SurfaceCapabilitiesKHR| {
            (now.current_extent, now.current_transform) == self.health.planned_for
        };
        if is_worth {
            self.require(Need::Improvement);
        } else if !self.surface.capabilities(screen).is_ok_and(is_unchanged) {
            self.require(Need::Plan);
        }
    }
}
