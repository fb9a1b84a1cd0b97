//! Exclusive full screen under the application's control.

use vblank_vk::vk;

use crate::error::{During, retry_out_of_memory};
use crate::surface::{FullScreen, Surface};
use crate::{Config, Context, Error, Exclusive, Fallback, Result, Support};

/// Whether the application holds exclusive full screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ExclusiveState {
    /// The swapchain is not `APPLICATION_CONTROLLED`: that was not requested, or not granted. Frames
    /// are presented.
    #[default]
    Unavailable,
    /// It has not been acquired, or was released. No frames are presented.
    Released,
    /// The application holds it. Frames are presented.
    Held,
    /// The system took it away, as on a switch to another window. No frames are presented.
    Lost,
}

/// The one writer of an [`ExclusiveState`].
#[derive(Default)]
pub struct Exclusivity {
    state: ExclusiveState,
    /// An `APPLICATION_CONTROLLED` swapchain was refused, so the next is created without.
    was_refused: bool,
}

impl Exclusivity {
    pub fn state(&self) -> ExclusiveState {
        self.state
    }

    /// Whether no frame can be presented until the application acquires it.
    #[inline]
    pub fn is_awaited(&self) -> bool {
        matches!(self.state, ExclusiveState::Released | ExclusiveState::Lost)
    }

    /// Lets the next swapchain ask for application control again, and says whether that is a change.
    pub fn forget_refusal(&mut self) -> bool {
        std::mem::take(&mut self.was_refused)
    }

    /// The config's policy, and the monitor that it is about.
    #[inline]
    pub fn requested(context: &Context, surface: &Surface, config: &Config) -> FullScreen {
        if !context.features().full_screen_exclusive {
            return FullScreen::default();
        }
        FullScreen {
            policy: config.exclusive,
            monitor: config.monitor.or_else(|| surface.monitor()),
        }
    }

    /// The policy that can be had, and what the surface offers under it.
    pub fn negotiate(
        &self,
        surface: &Surface,
        requested: FullScreen,
    ) -> Result<(FullScreen, Support)> {
        if requested.policy != Exclusive::Application {
            return Ok((requested, surface.support(requested)?));
        }
        // Application control must not be asked for before it is known to be supported.
        let plain = FullScreen { policy: Exclusive::Default, ..requested };
        let uncontrolled = surface.support(plain)?;
        if uncontrolled.exclusive && !self.was_refused {
            let controlled = surface.support(requested)?;
            if controlled.exclusive {
                return Ok((requested, controlled));
            }
        }
        Ok((plain, uncontrolled))
    }

    /// A plan cannot tell a refusal from a lack of support.
    pub fn explain(&self, fallbacks: &mut [Fallback]) {
        for fallback in fallbacks {
            if self.was_refused && *fallback == Fallback::ExclusiveUnsupported {
                *fallback = Fallback::ExclusiveRefused;
            }
        }
    }

    /// A refusal is no error, and leaves the state as it was.
    ///
    /// # Safety
    /// `swapchain` must be the live one that this was last told of.
    pub unsafe fn acquire(&mut self, context: &Context, swapchain: vk::SwapchainKHR) -> Result<()> {
        let (true, Some((_, commands))) = (self.is_awaited(), &context.commands().exclusive) else {
            return Ok(());
        };
        // SAFETY: in this state it is under application control, and does not hold the screen.
        match retry_out_of_memory(|| unsafe {
            commands.acquire_full_screen_exclusive_mode(swapchain)
        }) {
            Err(vk::Result::ERROR_INITIALIZATION_FAILED) => Ok(()),
            acquired => {
                acquired.during("vkAcquireFullScreenExclusiveModeEXT")?;
                self.state = ExclusiveState::Held;
                Ok(())
            }
        }
    }

    /// It counts as released after any error that leads to a new swapchain or means a loss.
    ///
    /// # Safety
    /// As for [`Self::acquire`].
    pub unsafe fn release(&mut self, context: &Context, swapchain: vk::SwapchainKHR) -> Result<()> {
        let (ExclusiveState::Held, Some((_, commands))) =
            (self.state, &context.commands().exclusive)
        else {
            return Ok(());
        };
        // SAFETY: in this state it is under application control.
        let released = retry_out_of_memory(|| unsafe {
            commands.release_full_screen_exclusive_mode(swapchain)
        })
        .during("vkReleaseFullScreenExclusiveModeEXT");
        if !matches!(released, Err(Error::OutOfMemory)) {
            self.state = ExclusiveState::Released;
        }
        released
    }

    /// The driver said `MODE_LOST`, or the swapchain has gone without a successor.
    pub fn lose(&mut self) {
        if self.state == ExclusiveState::Held {
            log::info!("exclusive full screen was lost");
            self.state = ExclusiveState::Lost;
        }
    }

    pub fn after_creation(&mut self, policy: Exclusive, failure: Option<&Error>) {
        let is_controlled = policy == Exclusive::Application;
        match (failure, self.state) {
            (Some(error), _) => {
                const REFUSAL: vk::Result = vk::Result::ERROR_INITIALIZATION_FAILED;
                self.was_refused |=
                    is_controlled && matches!(error, Error::Vulkan { result: REFUSAL, .. });
                self.lose();
            }
            (None, _) if !is_controlled => self.state = ExclusiveState::Unavailable,
            (None, ExclusiveState::Unavailable) => self.state = ExclusiveState::Released,
            // A successor inherits the screen.
            (None, _) => {}
        }
    }
}
