//! Waiting until it is time for the next frame.

use std::time::Duration;

use super::Presenter;
use crate::deadline::Deadline;
use crate::recovery::Pending;
use crate::{Error, FrameStart, FrameWaiter, Result};

/// What [`Presenter::pace`] waited for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Paced {
    /// The last frame has reached the screen.
    Displayed,
    /// The last frame has been rendered. The mode or the driver offers nothing better.
    Rendered,
    /// The timeout passed first.
    TimedOut,
}

impl Presenter {
    /// Waits until the next frame is due to start, by the config's [pacing](crate::Config::pacing)
    /// and [frame rate](crate::Config::max_frame_rate). Call it just before reading input.
    ///
    /// With neither, it returns at once. Whatever the driver reports, it waits no longer than two
    /// frame periods and 200 ms.
    ///
    /// # Errors
    /// [`DeviceLost`](Error::DeviceLost), [`OutOfMemory`](Error::OutOfMemory) or [`Vulkan`](Error::Vulkan).
    pub fn wait_for_frame(&mut self) -> Result<FrameStart> {
        self.check_device()?;
        loop {
            if let Some(start) = self.schedule.start_frame(&mut self.swapchain, Duration::MAX)? {
                return Ok(start);
            }
        }
    }

    /// A handle on which another thread can wait for each frame's start, in place of
    /// [`wait_for_frame`](Self::wait_for_frame). While one exists, acquiring does not wait for that.
    pub fn frame_waiter(&self) -> FrameWaiter {
        self.schedule.waiter()
    }

    /// Waits for the last frame. Call it just before reading input.
    ///
    /// In the FIFO modes it waits until that frame reaches the screen, which keeps the queue empty
    /// and the latency near one refresh. It suits frames that take less than a refresh, CPU and GPU
    /// together; [`wait_for_frame`](Self::wait_for_frame) suits any. In other modes, without present
    /// wait, and while present wait keeps timing out, it waits until the frame is rendered.
    ///
    /// # Errors
    /// [`DeviceLost`](Error::DeviceLost), [`OutOfMemory`](Error::OutOfMemory) or [`Vulkan`](Error::Vulkan).
    pub fn pace(&mut self) -> Result<Paced> {
        self.check_device()?;
        let paced = self.wait_for_last_frame();
        self.schedule.note_beginning();
        paced
    }

    fn wait_for_last_frame(&mut self) -> Result<Paced> {
        let timeout = self.config().timeout;
        if !self.is_hidden
            && let Some(is_shown) = self.schedule.wait_for_newest(&mut self.swapchain, timeout)?
        {
            return Ok(if is_shown { Paced::Displayed } else { Paced::TimedOut });
        }
        let deadline = Deadline { start: self.context().now(), timeout };
        let slots = &mut self.swapchain.lifetimes.slots;
        let is_rendered = slots
            .wait_through(slots.last_submitted(), deadline)
            .map_err(|error| self.swapchain.pass_on(error))?;
        Ok(if is_rendered { Paced::Rendered } else { Paced::TimedOut })
    }

    fn check_device(&self) -> Result<()> {
        let is_lost = self.swapchain.recovery.pending() == Pending::DeviceLost;
        if is_lost { Err(Error::DeviceLost) } else { Ok(()) }
    }
}
