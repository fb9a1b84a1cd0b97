//! `VK_KHR_present_wait` and `VK_KHR_present_wait2`, for one swapchain.

use std::ops::Range;
use std::time::Duration;

use vblank_vk::vk;

use super::Link;
use crate::Result;
use crate::deadline::{LONGEST_WAIT, nanos};
use crate::error::During;

/// A wait that is shorter than this may time out in the ordinary course of things.
const TELLING_TIMEOUT: Duration = Duration::from_millis(50);
/// After this many such timeouts in a row, nothing waits until a frame is shown again.
const MOST_TIMEOUTS: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Waited {
    Shown { is_suboptimal: bool },
    TimedOut,
}

/// Knows which presents can be waited for, and whether waiting works.
#[derive(Debug, Default)]
pub struct PresentWait {
    /// The ids of accepted presents that have not been seen on screen.
    unseen: Range<u64>,
    /// The newest present, while it is worth waiting for.
    newest: Option<u64>,
    timeouts: u32,
    /// The present at which waiting was given up, as in a hidden window.
    stalled_at: Option<u64>,
    is_disabled: bool,
}

impl PresentWait {
    #[inline]
    pub fn presented(&mut self, id: u64) {
        if self.is_disabled {
            return;
        }
        if self.unseen.end != id {
            self.unseen.start = id;
        }
        (self.unseen.end, self.newest) = (id + 1, Some(id));
    }

    pub fn newest(&self) -> Option<u64> {
        self.newest.filter(|_| self.stalled_at.is_none())
    }

    pub fn oldest_unseen(&self) -> Option<u64> {
        self.unseen.clone().next().filter(|_| self.stalled_at.is_none())
    }

    /// Asks, without waiting, whether the display has moved on since waiting was given up.
    pub fn retry(&mut self, link: Link<'_>) -> Result<()> {
        if let Some(id) = self.stalled_at
            && self.wait(link, id, Duration::ZERO)? != Waited::TimedOut
        {
            self.stalled_at = None;
            self.forget_unseen();
        }
        Ok(())
    }

    /// `id` must be one that this gave out.
    pub fn wait(&mut self, link: Link<'_>, id: u64, timeout: Duration) -> Result<Waited> {
        let status = call(link, id, nanos(timeout.min(LONGEST_WAIT)))
            .inspect_err(|_| *self = Self::default())?;
        if matches!(status, vk::Result::SUCCESS | vk::Result::SUBOPTIMAL_KHR) {
            self.unseen.start = self.unseen.start.max(id + 1);
            self.timeouts = 0;
            return Ok(Waited::Shown { is_suboptimal: status == vk::Result::SUBOPTIMAL_KHR });
        }
        if timeout >= TELLING_TIMEOUT {
            self.timeouts += 1;
            self.stalled_at = (self.timeouts >= MOST_TIMEOUTS).then_some(id);
        }
        Ok(Waited::TimedOut)
    }

    /// No later present is waited for.
    pub fn disable(&mut self) {
        *self = Self { is_disabled: true, ..Self::default() };
    }

    pub fn is_disabled(&self) -> bool {
        self.is_disabled
    }

    /// Nothing more is to be learnt about the presents so far.
    pub fn forget_unseen(&mut self) {
        self.unseen.start = self.unseen.end;
    }

    /// A frame that never shows is waited for only once.
    pub fn give_up_newest(&mut self) {
        self.newest = None;
    }
}

fn call(link: Link<'_>, id: u64, timeout: u64) -> Result<vk::Result> {
    let (commands, swapchain) = (link.context.commands(), link.swapchain);
    let info = vk::PresentWait2InfoKHR::default().present_id(id).timeout(timeout);
    // SAFETY: the swapchain is live and ours, its plan has this version of the extension, and a
    // present with this id was accepted.
    unsafe {
        match (&commands.present_wait2, &commands.present_wait) {
            (Some(commands), _) if swapchain.plan.fixed.present_wait2 => {
                commands.wait_for_present2(swapchain.handle, &info)
            }
            (_, Some(commands)) => commands.wait_for_present(swapchain.handle, id, timeout),
            _ => Ok(vk::Result::TIMEOUT),
        }
    }
    .during("vkWaitForPresentKHR")
}
