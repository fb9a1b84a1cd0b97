//! Getting an image, and giving back one that is not presented.

use std::time::Duration;

use vblank_vk::vk;

use super::rebuild::Settled;
use super::{ExclusiveState, Frame, Need, Presenter};
use crate::error::{ATTEMPTS, During, persist};
use crate::timing::nanos;
use crate::{Acquire, Error, Result};

/// How long acquiring rests when there is nothing to draw to, so that a loop does not spin.
const REST: Duration = Duration::from_millis(10);

/// What came of [`Presenter::acquire`]. Anything but a frame means: handle events, and ask again.
#[derive(Debug)]
#[non_exhaustive]
#[must_use]
pub enum Acquired<'a> {
    /// An image to draw to.
    Frame(Frame<'a>),
    /// No frame is ready, and the policy was not to wait; or the window is in the midst of a change.
    Busy,
    /// No frame became ready within the timeout.
    TimedOut,
    /// The window has no area, or is [hidden](Presenter::set_hidden).
    Hidden,
    /// The application controls exclusive full screen and does not hold it. Call
    /// [`Presenter::acquire_exclusive`], or choose another policy.
    NotExclusive,
}

/// An image that is ours to draw to.
#[derive(Clone, Copy)]
pub struct Held {
    pub index: u32,
    /// The current slot's semaphore will signal, and something must wait on it.
    pub awaits_semaphore: bool,
}

impl Presenter {
    /// Gets the next frame, in the [way](crate::Config::acquire) that the config says.
    ///
    /// This is where changes take effect and faults are mended. While there is nothing to draw to
    /// it rests for 10 ms before it returns, unless it polls.
    ///
    /// # Errors
    /// Only what the presenter cannot mend: see [`Error`].
    #[inline]
    pub fn acquire(&mut self) -> Result<Acquired<'_>> {
        self.acquire_with(self.config.acquire)
    }

    /// Gets the next frame in this way, whatever the config says.
    ///
    /// # Errors
    /// As for [`Presenter::acquire`].
    #[inline]
    pub fn acquire_with(&mut self, policy: Acquire) -> Result<Acquired<'_>> {
        match self.hold_image(policy) {
            Ok(Ok(held)) => Frame::new(self, held).map(Acquired::Frame),
            Ok(Err(nothing @ (Acquired::Hidden | Acquired::NotExclusive))) => {
                self.feedback.pause();
                self.rest(policy);
                Ok(nothing)
            }
            Ok(Err(nothing)) => Ok(nothing),
            Err(error) => Err(self.note_fatal(error)),
        }
    }

    /// The image, or why there is none.
    #[inline]
    fn hold_image(&mut self, policy: Acquire) -> Result<Result<Held, Acquired<'static>>> {
        for _ in 0..ATTEMPTS {
            if self.is_hidden && self.need != Need::Device {
                return Ok(Err(Acquired::Hidden));
            }
            let mode = match (self.settle(policy)?, &self.lifetimes.current) {
                (Settled::Ready, Some(current)) => current.granted.mode,
                (Settled::NoArea, _) => return Ok(Err(Acquired::Hidden)),
                _ => break,
            };
            if matches!(self.exclusive, ExclusiveState::Released | ExclusiveState::Lost) {
                return Ok(Err(Acquired::NotExclusive));
            }
            let waits = policy == Acquire::Wait || (policy == Acquire::ByMode && mode.is_fifo());
            let (timeout, nothing) = if waits {
                (self.config.timeout, Acquired::TimedOut)
            } else {
                (Duration::ZERO, Acquired::Busy)
            };
            let Some(timeout) = self.lifetimes.slots.wait_for_current(timeout)? else {
                return Ok(Err(nothing));
            };
            self.lifetimes.collect()?;
            match self.next_image(timeout) {
                Ok(held) => return Ok(held.ok_or(nothing)),
                Err(error) => self.absorb(error)?,
            }
        }
        self.rest(policy);
        Ok(Err(Acquired::Busy))
    }

    fn rest(&self, policy: Acquire) {
        if policy != Acquire::Poll {
            std::thread::sleep(REST.min(self.config.timeout));
        }
    }

    #[inline]
    fn next_image(&mut self, timeout: Duration) -> Result<Option<Held>> {
        let Some(current) = &self.lifetimes.current else { return Ok(None) };
        let commands = self.context.commands();
        if let Some(held) = self.held {
            // A shared image is acquired once, so only its status tells of a change.
            if let Some(shared) =
                commands.shared_image.as_ref().filter(|_| current.granted.mode.is_shared())
            {
                // SAFETY: the swapchain is live and ours.
                let status = persist(|| unsafe { shared.get_swapchain_status(current.handle) })
                    .during("vkGetSwapchainStatusKHR")?;
                if status == vk::Result::SUBOPTIMAL_KHR {
                    self.note_suboptimal();
                }
            }
            return Ok(Some(held));
        }

        let (swapchain, semaphore, wait) =
            (current.handle, self.lifetimes.slots.current().acquired, nanos(timeout));
        // SAFETY: the swapchain is live and ours, the slot is free so its semaphore is idle, the
        // timeout is finite, and the planner checked the device mask.
        let acquired = persist(|| unsafe {
            if current.plan.fixed.device_group.is_none() {
                return commands.swapchain.acquire_next_image(
                    swapchain,
                    wait,
                    semaphore,
                    vk::Fence::null(),
                );
            }
            let info = vk::AcquireNextImageInfoKHR::default()
                .swapchain(swapchain)
                .timeout(wait)
                .semaphore(semaphore)
                .device_mask(current.plan.device_mask);
            commands
                .swapchain
                .acquire_next_image2(&info)
                .unwrap_or(Err(vk::Result::ERROR_FEATURE_NOT_PRESENT))
        });
        let (index, status) = acquired.during("vkAcquireNextImageKHR")?;
        if matches!(status, vk::Result::TIMEOUT | vk::Result::NOT_READY) {
            if self.health.is_starved_after(timeout) {
                self.require(Need::Swapchain);
            }
            return Ok(None);
        }

        self.held = Some(Held { index, awaits_semaphore: true });
        self.health.got_image();
        match current.images.get(index as usize) {
            Some(image) if image.last_frame.is_some() => {
                self.lifetimes.image_came_back();
                self.health.image_came_back();
            }
            Some(_) => {}
            None => {
                self.require(Need::Swapchain);
                return Err(Error::from_vulkan("vkAcquireNextImageKHR", vk::Result::ERROR_UNKNOWN));
            }
        }
        if status == vk::Result::SUBOPTIMAL_KHR {
            self.note_suboptimal();
        }
        Ok(self.held)
    }

    /// Lets go of the held image. It stays acquired, so its swapchain must be retired or told.
    pub(super) fn abandon_held(&mut self) -> Result<()> {
        if self.held.is_some_and(|held| held.awaits_semaphore) {
            // A semaphore with a signal pending can be neither reused nor destroyed.
            self.submit(self.held, None, None, vk::PipelineStageFlags::ALL_COMMANDS)?;
        }
        self.held = None;
        Ok(())
    }

    /// Frees the current slot of the held image, at the price of a rebuild if that loses the image.
    pub(super) fn give_up_held(&mut self) -> Result<()> {
        if self.held.is_some_and(|held| held.awaits_semaphore) {
            self.abandon_held()?;
            self.require(Need::Swapchain);
        }
        Ok(())
    }

    /// Returns an unused image to the driver where that is possible. Otherwise it stays held, and
    /// the next acquire hands it out again.
    pub(super) fn release_held(&mut self) -> Result<()> {
        let (Some(held), Some(current)) = (self.held, &self.lifetimes.current) else {
            return Ok(());
        };
        if !self.context.features().maintenance1
            || current.granted.mode.is_shared()
            || self.need == Need::Device
        {
            return Ok(());
        }
        let indices = [held.index];
        let info = vk::ReleaseSwapchainImagesInfoKHR::default()
            .swapchain(current.handle)
            .image_indices(&indices);
        self.abandon_held().map_err(|error| self.note_fatal(error))?;
        // SAFETY: the image is acquired, and no command has touched it since.
        let released = self
            .context
            .commands()
            .maintenance1
            .as_ref()
            .map_or(Ok(()), |commands| unsafe { commands.release(&info) });
        released.during("vkReleaseSwapchainImagesKHR").or_else(|error| {
            self.require(Need::Swapchain);
            self.absorb(error)
        })
    }
}
