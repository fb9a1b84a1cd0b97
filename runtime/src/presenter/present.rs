//! Presenting a frame whose rendering has been submitted.

use vblank_vk::vk;

use super::Presenter;
use crate::deadline::{Deadline, LONGEST_WAIT};
use crate::error::During;
use crate::lifetimes::Fate;
use crate::recovery::{Call, Pending};
use crate::{Error, PresentMode, Result};

/// What became of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Presented {
    /// The driver accepted it.
    Queued,
    /// It will not be shown: the swapchain was out of date, the present failed, or the window is
    /// hidden. The next acquire deals with that; an application that draws on demand should draw
    /// again.
    Discarded,
}

impl Presenter {
    pub(super) fn present(&mut self) -> Result<Presented> {
        let is_ready = self.wait_until_presentable();
        if !matches!(is_ready, Ok(true)) {
            self.write_off_frame(Fate::NotQueued);
            return is_ready
                .map(|_| Presented::Discarded)
                .map_err(|error| self.swapchain.pass_on(error));
        }
        let (id, swapchain) = (self.last_frame + 1, &mut self.swapchain);
        let timing = self.schedule.before_present(swapchain, id, self.request.target);
        let Some(current) = &mut swapchain.lifetimes.current else {
            return Ok(Presented::Discarded);
        };
        let mut throttle = swapchain.surface.throttle.as_mut();
        if let Some(throttle) = &mut throttle
            && matches!(current.granted.mode, PresentMode::Fifo | PresentMode::FifoRelaxed)
        {
            throttle.request();
        }
        // SAFETY: the frame holds that image, and has submitted its rendering.
        let outcome =
            unsafe { self.request.present(&swapchain.context, current, id, timing.as_ref()) };
        let outcome = outcome.and_then(|status| match status {
            vk::Result::SUCCESS | vk::Result::SUBOPTIMAL_KHR => Ok(status),
            unlisted => Err(unlisted),
        });
        let outcome = outcome.during("vkQueuePresentKHR");
        if let (Err(_), Some(throttle)) = (&outcome, throttle) {
            throttle.forget();
        }

        if matches!(outcome, Err(Error::OutOfMemory)) {
            // The specification says that nothing has changed, but Mesa may have submitted the wait.
            self.write_off_frame(Fate::Abandoned);
        } else {
            // Even a present that failed has taken the image and will wait on its semaphore.
            (self.last_frame, self.seen_generation) = (id, current.granted.generation);
            current.images[self.request.index as usize].last_frame = Some(id);
            let context = &swapchain.context;
            current.last_target = (self.request.target)
                .and_then(|target| context.now().checked_add(target.since(context.clock().now())));
            swapchain.lifetimes.commit_present(if outcome.is_ok() {
                Fate::Accepted
            } else {
                Fate::Failed
            });
        }
        match outcome {
            Ok(status) => self.note_queued(id, status == vk::Result::SUCCESS),
            Err(error) => {
                return self.swapchain.recover(Call::Present, error).map(|()| Presented::Discarded);
            }
        }
        Ok(Presented::Queued)
    }

    /// The waits that the driver would otherwise make without a timeout, or not at all.
    #[inline]
    fn wait_until_presentable(&mut self) -> Result<bool> {
        let (timeout, swapchain) = (self.config().timeout, &mut self.swapchain);
        // With no semaphore to order them, the present must not come before the rendering ends.
        if self.request.sync.semaphore.is_none() {
            let deadline =
                Deadline { start: swapchain.context.now(), timeout: timeout.max(LONGEST_WAIT) };
            let slots = &mut swapchain.lifetimes.slots;
            return slots.wait_through(slots.last_submitted(), deadline);
        }
        Ok(swapchain
            .surface
            .throttle
            .as_mut()
            .is_none_or(|throttle| throttle.before_present(timeout)))
    }

    #[inline]
    fn note_queued(&mut self, id: u64, is_optimal: bool) {
        self.swapchain.recovery.after_present(is_optimal, self.request.target.is_some());
        self.schedule.after_present(&mut self.swapchain, id);
        if !is_optimal {
            self.swapchain.note_suboptimal();
        }
    }

    /// Gives up a frame that was rendered and is not presented. Its image is still acquired and its
    /// semaphore signalled, so both go with the swapchain.
    #[cold]
    fn write_off_frame(&mut self, fate: Fate) {
        self.swapchain.lifetimes.commit_present(fate);
        self.swapchain.recovery.require(Pending::Swapchain);
    }
}
