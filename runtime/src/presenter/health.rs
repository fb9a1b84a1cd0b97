//! What each of the driver's answers means for the swapchain.

use std::time::{Duration, Instant};

use vblank_vk::vk;

use super::{ExclusiveState, Presenter};
use crate::{Error, Result};

/// A swapchain that replaced a suboptimal one must be optimal for this many frames before the same
/// word is believed again. Some surfaces say it of every swapchain.
const FRAMES_TO_TRUST: u32 = 30;
/// A swapchain that gives no image for this long has lost some, and is replaced.
const STARVATION: Duration = Duration::from_secs(1);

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
    pub replaced_suboptimal: bool,
    pub optimal_frames: u32,
    /// The id of its last present that can be waited for.
    pub last_queued: Option<u64>,
    /// When acquiring began to come back empty, and how long it has been told to wait since.
    starving: Option<(Instant, Duration)>,
}

impl Health {
    pub fn new(replaced_suboptimal: bool) -> Self {
        Self { replaced_suboptimal, ..Self::default() }
    }

    #[inline]
    pub fn got_image(&mut self) {
        self.starving = None;
    }

    /// Notes an acquire that gave nothing, and says whether that has gone on too long.
    pub fn is_starved_after(&mut self, wait: Duration) -> bool {
        let (since, waited) = self.starving.get_or_insert_with(|| (Instant::now(), Duration::ZERO));
        *waited = waited.saturating_add(wait);
        since.elapsed().max(*waited) >= STARVATION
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
                self.exclusive = ExclusiveState::Lost;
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
        let is_unchanged = |now: vk::SurfaceCapabilitiesKHR| {
            (now.current_extent, now.current_transform) == self.health.planned_for
        };
        if !self.health.replaced_suboptimal || self.health.optimal_frames >= FRAMES_TO_TRUST {
            self.require(Need::Improvement);
        } else if !self.surface.capabilities(screen).is_ok_and(is_unchanged) {
            self.require(Need::Plan);
        }
        self.health.optimal_frames = 0;
    }
}
