//! Getting an image, and giving back one that is not presented.

use std::time::{Duration, Instant};

use vblank_vk::vk;

use super::{Frame, Presenter};
use crate::deadline::{Deadline, REST};
use crate::error::ATTEMPTS;
use crate::lifetimes::{Batch, Held};
use crate::managed::Updated;
use crate::quirks::Workaround;
use crate::recovery::{Call, Pending};
use crate::surface::Readiness;
use crate::{Acquire, Error, Result};

/// What came of [`Presenter::acquire`]. Anything but a frame means: handle events, and ask again.
#[derive(Debug)]
#[non_exhaustive]
#[must_use]
pub enum Acquired<'a> {
    /// An image to draw to.
    Frame(Frame<'a>),
    /// No frame is ready, and the policy was not to wait; or the swapchain could not be recreated
    /// yet, as in the midst of a resize.
    Busy,
    /// No frame became ready within the timeout.
    TimedOut,
    /// The window has no area, is [hidden](Presenter::set_hidden), or on Wayland gets no frame
    /// callbacks.
    Hidden,
    /// The application controls exclusive full screen and does not hold it. Call
    /// [`Presenter::acquire_exclusive`], or choose another policy.
    NotExclusive,
}

/// What came of one attempt.
enum Attempt {
    Image(Held),
    /// The answer, which is due at once.
    Nothing(Acquired<'static>),
    /// The answer, which is due after a rest.
    Idle(Acquired<'static>),
    /// A wait ran its course, and there is time for another.
    Waited,
    /// Another attempt may do better. This is the answer if none does.
    Retry(Acquired<'static>),
}

impl Presenter {
    /// Gets the next frame, waiting as the [config](crate::Config::acquire) says.
    ///
    /// This is where the swapchain is recreated, for a new config or after an error. While there is
    /// nothing to draw to it rests for 10 ms before it returns, unless it polls.
    ///
    /// # Errors
    /// - [`DeviceLost`](Error::DeviceLost).
    /// - [`UnsupportedUsage`](Error::UnsupportedUsage), [`ExtentTooLarge`](Error::ExtentTooLarge) or
    ///   [`InvalidSurfaceReport`](Error::InvalidSurfaceReport) once no valid swapchain could be requested
    ///   for half a second.
    /// - [`OutOfMemory`](Error::OutOfMemory), [`SurfaceLost`](Error::SurfaceLost),
    ///   [`WindowInUse`](Error::WindowInUse) or [`Vulkan`](Error::Vulkan) once four attempts in a row
    ///   have failed.
    /// - [`Window`](Error::Window), [`Load`](Error::Load) or
    ///   [`UnsupportedSurface`](Error::UnsupportedSurface) if a lost surface cannot be replaced.
    #[inline]
    pub fn acquire(&mut self) -> Result<Acquired<'_>> {
        self.acquire_with(self.swapchain.config.acquire)
    }

    /// Gets the next frame with this policy, whatever the config says.
    ///
    /// # Errors
    /// Those of [`Presenter::acquire`].
    pub fn acquire_with(&mut self, policy: Acquire) -> Result<Acquired<'_>> {
        let (start, mut attempts) = (self.context().now(), 0);
        let answer = loop {
            match self.attempt(policy, start).map_err(|error| self.swapchain.pass_on(error))? {
                Attempt::Image(held) => {
                    self.schedule.after_acquire(&mut self.swapchain);
                    return Frame::new(self, held).map(Acquired::Frame);
                }
                Attempt::Nothing(answer) => return Ok(answer),
                Attempt::Waited => {}
                Attempt::Retry(_) if attempts + 1 < ATTEMPTS => attempts += 1,
                Attempt::Retry(answer) | Attempt::Idle(answer) => break answer,
            }
        };
        if matches!(answer, Acquired::Hidden | Acquired::NotExclusive) {
            self.schedule.interrupt();
        }
        if policy != Acquire::Poll {
            let deadline = Deadline { start, timeout: self.config().timeout };
            self.context().sleep(REST.min(deadline.next_wait(self.context().now())));
        }
        Ok(answer)
    }

    /// The deadline of a call that began at `start`, and the answer when it passes.
    #[inline]
    pub(super) fn deadline(
        &self,
        policy: Acquire,
        start: Instant,
    ) -> (Deadline, Acquired<'static>) {
        let is_fifo = || self.granted().is_none_or(|granted| granted.mode.is_fifo());
        if policy == Acquire::Wait || (policy == Acquire::ByMode && is_fifo()) {
            (Deadline { start, timeout: self.config().timeout }, Acquired::TimedOut)
        } else {
            (Deadline { start, timeout: Duration::ZERO }, Acquired::Busy)
        }
    }

    #[inline]
    fn attempt(&mut self, policy: Acquire, start: Instant) -> Result<Attempt> {
        if self.is_hidden && self.swapchain.recovery.pending() != Pending::DeviceLost {
            return Ok(Attempt::Idle(Acquired::Hidden));
        }
        match self.update(self.deadline(policy, start).0)? {
            Updated::Ready if self.swapchain.exclusivity.is_awaited() => {
                return Ok(Attempt::Idle(Acquired::NotExclusive));
            }
            Updated::Ready => {}
            Updated::NoArea => return Ok(Attempt::Idle(Acquired::Hidden)),
            Updated::NotYet => return Ok(Attempt::Idle(Acquired::Busy)),
        }
        // The update may have changed the mode.
        let (deadline, too_late) = self.deadline(policy, start);
        if !self.schedule.before_acquire(&mut self.swapchain, deadline.timeout)? {
            return Ok(Attempt::Nothing(too_late));
        }
        // Waiting for the frame's start may have shown that the swapchain is out of date.
        if self.swapchain.recovery.pending() >= Pending::Swapchain {
            return Ok(Attempt::Retry(Acquired::Busy));
        }
        if !self.swapchain.lifetimes.slots.wait_for_current(deadline)? {
            return Ok(Attempt::Nothing(too_late));
        }
        self.swapchain.lifetimes.collect()?;
        if let Some(throttle) = &mut self.swapchain.surface.throttle {
            match throttle.before_acquire(deadline.next_wait(self.swapchain.context.now()), REST) {
                Readiness::Ready => {}
                Readiness::NotYet => return Ok(Attempt::Nothing(too_late)),
                Readiness::Hidden => {
                    // A surface that was unmapped never gets its callback, but a new buffer maps it.
                    self.note_no_image(start)?;
                    self.schedule.interrupt();
                    return Ok(Attempt::Nothing(Acquired::Hidden));
                }
            }
        }
        self.next_image(deadline, too_late)
    }

    #[inline]
    fn next_image(&mut self, deadline: Deadline, too_late: Acquired<'static>) -> Result<Attempt> {
        let (context, lifetimes) = (&self.swapchain.context, &self.swapchain.lifetimes);
        let Some(current) = &lifetimes.current else { return Ok(Attempt::Idle(Acquired::Busy)) };
        let (held, began) = (lifetimes.held, context.now());
        // In whole milliseconds it is the same for most frames. Android makes a binder call when it is not.
        let timeout =
            Duration::from_millis(deadline.next_wait(began).as_micros().div_ceil(1000) as u64);
        let outcome = match held {
            Some(held) => current.status(context).map(|status| (held.index, status)),
            // SAFETY: the slot is free, so its semaphore is idle.
            None => unsafe {
                current.acquire(context, lifetimes.slots.current().sync.semaphore, timeout)
            },
        };
        let error = match outcome {
            Ok((index, status @ (vk::Result::SUCCESS | vk::Result::SUBOPTIMAL_KHR)))
                if (index as usize) < current.images.len() =>
            {
                if held.is_none() {
                    let came_back = self.swapchain.lifetimes.hold(index);
                    self.swapchain.recovery.after_image(came_back);
                }
                if status == vk::Result::SUBOPTIMAL_KHR {
                    self.swapchain.note_suboptimal();
                }
                return Ok(Attempt::Image(held.unwrap_or(Held { index, awaits_semaphore: true })));
            }
            Ok((_, vk::Result::TIMEOUT | vk::Result::NOT_READY)) => {
                let now = self.note_no_image(began)?;
                return Ok(if deadline.next_wait(now).is_zero() {
                    Attempt::Nothing(too_late)
                } else if now - began >= timeout / 2 {
                    Attempt::Waited
                } else {
                    // Some drivers time out without having waited.
                    Attempt::Retry(too_late)
                });
            }
            // An unlisted status or index leaves it open whether the semaphore will signal.
            Ok((_, status)) => {
                lifetimes.expose();
                let result =
                    if status == vk::Result::SUCCESS { vk::Result::ERROR_UNKNOWN } else { status };
                Error::from_vulkan("vkAcquireNextImageKHR", result)
            }
            Err(error) => error,
        };
        self.swapchain.recover(Call::Swapchain, error).map(|()| Attempt::Retry(Acquired::Busy))
    }

    /// Tells recovery of a wait that was in vain, and returns the time.
    #[cold]
    fn note_no_image(&mut self, since: Instant) -> Result<Instant> {
        let now = self.context().now();
        let lifetimes = &mut self.swapchain.lifetimes;
        if self.swapchain.recovery.after_no_image(since, now) && lifetimes.held.is_none() {
            log::info!("the swapchain gives no images; recreating it");
            // Some drivers report a lost device only to a submission and its fence.
            lifetimes.submit(Batch::default())?;
        }
        Ok(now)
    }

    /// Returns an unused image to the driver where that is possible. Otherwise it stays held, and
    /// the next acquire hands it out again, or writes it off if it may have been submitted.
    pub(super) fn release_unused(&mut self) -> Result<()> {
        let swapchain = &mut self.swapchain;
        let can_release = swapchain.context.features().maintenance1
            && !swapchain.surface.quirks.need(Workaround::KeepUnusedImages)
            && swapchain.current().is_some_and(|current| !current.granted.mode.is_shared())
            && swapchain.recovery.pending() != Pending::DeviceLost
            && !swapchain.lifetimes.is_spoiled();
        if !can_release {
            return Ok(());
        }
        swapchain.lifetimes.release_held().or_else(|error| {
            swapchain.recovery.require(Pending::Swapchain);
            swapchain.recover(Call::Swapchain, error)
        })
    }
}
