//! Waiting for the display, and reading what it reports.

use std::time::Duration;

use vblank_vk::vk;

use super::Presenter;
use crate::deadline::Deadline;
use crate::deadline::nanos;
use crate::error::During;
use crate::recovery::{Call, Pending};
use crate::{Error, Result};

/// How many timing records are read after a frame. Each frame adds one, so this keeps up.
const RECORDS_AT_ONCE: usize = 16;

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
    /// Waits until it is worth starting the next frame. Call it just before reading input.
    ///
    /// In the FIFO modes that is when the last frame reaches the screen, which keeps the queue empty
    /// and the latency near one refresh. It suits frames that take less than a refresh, CPU and GPU
    /// together. In other modes, and without present wait, it is when the last frame is rendered.
    ///
    /// # Errors
    /// [`DeviceLost`](Error::DeviceLost), [`OutOfMemory`](Error::OutOfMemory) or [`Vulkan`](Error::Vulkan).
    pub fn pace(&mut self) -> Result<Paced> {
        if self.swapchain.recovery.pending() == Pending::DeviceLost {
            return Err(Error::DeviceLost);
        }
        match self.wait_for_display(self.config().timeout) {
            Some(Ok(vk::Result::TIMEOUT)) => return Ok(Paced::TimedOut),
            Some(Ok(status)) => {
                if status == vk::Result::SUBOPTIMAL_KHR {
                    self.swapchain.note_suboptimal();
                }
                return Ok(Paced::Displayed);
            }
            Some(Err(Error::OutOfMemory)) | None => {}
            Some(Err(error)) => self.swapchain.recover(Call::Swapchain, error)?,
        }
        let deadline = Deadline { start: self.context().now(), timeout: self.config().timeout };
        let slots = &mut self.swapchain.lifetimes.slots;
        let is_rendered = slots
            .wait_through(slots.last_submitted(), deadline)
            .map_err(|error| self.swapchain.pass_on(error))?;
        Ok(if is_rendered { Paced::Rendered } else { Paced::TimedOut })
    }

    fn wait_for_display(&mut self, timeout: Duration) -> Option<Result<vk::Result>> {
        let is_showing = !self.is_hidden
            && self.swapchain.recovery.pending() < Pending::Swapchain
            && !self.swapchain.is_replanned;
        let current = self.swapchain.lifetimes.current.as_ref().filter(|current| {
            is_showing && current.plan.fixed.present_wait && current.granted.mode.is_fifo()
        })?;
        let (commands, id, timeout) =
            (self.swapchain.context.commands(), self.last_queued?, nanos(timeout));
        // SAFETY: the swapchain is live and ours, and a present with this id was accepted.
        let waited = unsafe {
            match commands.present_wait2.as_ref().filter(|_| current.plan.fixed.present_wait2) {
                Some(commands) => commands.wait_for_present2(
                    current.handle,
                    &vk::PresentWait2InfoKHR::default().present_id(id).timeout(timeout),
                ),
                None => {
                    commands.present_wait.as_ref()?.wait_for_present(current.handle, id, timeout)
                }
            }
        };
        // A frame that never shows, as in a hidden window, is waited for only once.
        if !matches!(waited, Ok(vk::Result::SUCCESS | vk::Result::SUBOPTIMAL_KHR)) {
            self.last_queued = None;
        }
        Some(waited.during("vkWaitForPresentKHR"))
    }

    /// A plan has been applied, with a new swapchain or in place.
    pub(super) fn follow_plan(&mut self) {
        let Some(current) = self.swapchain.current() else { return };
        if current.granted.generation != self.seen_generation {
            self.last_queued = None;
            self.feedback.pause();
        }
        // On MoltenVK this call waits for the main thread, so it is made only if timing was asked for.
        if let Some(commands) = &self.swapchain.context.commands().display_timing
            && self.swapchain.config.timing
        {
            // SAFETY: the swapchain is live and ours.
            let cycle = unsafe { commands.get_refresh_cycle_duration(current.handle) };
            // Any error will show again in the next acquire.
            self.statistics.refresh_duration = cycle
                .ok()
                .map(|cycle| Duration::from_nanos(cycle.refresh_duration))
                .filter(|duration| !duration.is_zero());
        }
    }

    pub(super) fn read_timing(&mut self) {
        let (Some(commands), Some(current)) =
            (&self.swapchain.context.commands().display_timing, &self.swapchain.lifetimes.current)
        else {
            return;
        };
        let mut records = [vk::PastPresentationTimingGOOGLE::default(); RECORDS_AT_ONCE];
        // SAFETY: the swapchain is live and ours.
        match unsafe { commands.get_past_presentation_timing_into(current.handle, &mut records) }
            .during("vkGetPastPresentationTimingGOOGLE")
        {
            Ok((count, _)) => records[..count].iter().for_each(|record| {
                self.feedback.record(record, self.last_frame, &mut self.statistics)
            }),
            // The frame was presented all the same, and the next acquire reports what lasts.
            Err(error) => drop(self.swapchain.recover(Call::Swapchain, error)),
        }
    }
}
