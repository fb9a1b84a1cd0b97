//! Exclusive full screen under the application's control.

use std::num::NonZeroIsize;

use vblank_vk::vk;

use super::rebuild::Settled;
use super::{Need, Presenter};
use crate::error::{ATTEMPTS, During, persist};
use crate::{Error, Result};

/// Whether the application has the screen to itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ExclusiveState {
    /// It is not the application's to control: that was not asked for, or not granted. Frames flow.
    Unavailable,
    /// It has not been taken, or was given back. No frames flow.
    Released,
    /// The application has it. Frames flow.
    Held,
    /// The system took it away, as on a switch to another window. No frames flow.
    Lost,
}

impl Presenter {
    /// Where exclusive full screen stands.
    pub fn exclusive_state(&self) -> ExclusiveState {
        self.exclusive
    }

    /// Tries to take the screen, under [`Exclusive::Application`](crate::Exclusive::Application),
    /// and says where that leaves things.
    ///
    /// Anything but [`Held`](ExclusiveState::Held) is a refusal, which can be tried again, as when
    /// the window regains focus. Once held, the screen is kept through rebuilds.
    ///
    /// # Errors
    /// Only what the presenter cannot mend: see [`Error`].
    pub fn acquire_exclusive(&mut self) -> Result<ExclusiveState> {
        if std::mem::take(&mut self.exclusive_refused) {
            self.require(Need::Plan);
        }
        for _ in 0..ATTEMPTS {
            let is_wanted = self.settle(self.config.acquire)? == Settled::Ready
                && matches!(self.exclusive, ExclusiveState::Released | ExclusiveState::Lost);
            let (true, Some((_, commands)), Some(current)) =
                (is_wanted, &self.context.commands().exclusive, &self.lifetimes.current)
            else {
                break;
            };
            // SAFETY: the swapchain is live, under application control, and does not have the screen.
            match persist(|| unsafe { commands.acquire_full_screen_exclusive_mode(current.handle) })
            {
                Ok(()) => self.exclusive = ExclusiveState::Held,
                Err(vk::Result::ERROR_INITIALIZATION_FAILED) => break,
                Err(result) => {
                    self.absorb(Error::from_vulkan("vkAcquireFullScreenExclusiveModeEXT", result))?
                }
            }
        }
        Ok(self.exclusive)
    }

    /// Gives the screen back, if it is held. No frames flow until it is taken again or the policy
    /// changes.
    ///
    /// # Errors
    /// Only what the presenter cannot mend: see [`Error`].
    pub fn release_exclusive(&mut self) -> Result<()> {
        let (ExclusiveState::Held, Some((_, commands)), Some(current)) =
            (self.exclusive, &self.context.commands().exclusive, &self.lifetimes.current)
        else {
            return Ok(());
        };
        // SAFETY: the swapchain is live and under application control.
        let released =
            persist(|| unsafe { commands.release_full_screen_exclusive_mode(current.handle) });
        released
            .during("vkReleaseFullScreenExclusiveModeEXT")
            .or_else(|error| self.absorb(error))?;
        self.exclusive = ExclusiveState::Released;
        Ok(())
    }

    /// The swapchain that had the screen has gone without a successor.
    pub(super) fn lose_exclusive(&mut self) {
        if self.exclusive == ExclusiveState::Held {
            self.exclusive = ExclusiveState::Lost;
        }
    }

    pub(super) fn monitor(&self) -> Option<NonZeroIsize> {
        self.context
            .features()
            .full_screen_exclusive
            .then(|| self.config.monitor.or_else(|| self.surface.monitor()))?
    }

    /// Notices that the window has moved to another monitor.
    pub(super) fn follow_monitor(&mut self) {
        if self
            .lifetimes
            .current
            .as_ref()
            .is_some_and(|current| current.plan.fixed.screen.monitor != self.monitor())
        {
            self.exclusive_refused = false;
            self.require(Need::Plan);
        }
    }
}
