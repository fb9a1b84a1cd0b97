//! A swapchain's present ids.

use std::ops::Range;

/// `VK_KHR_present_wait` or `VK_KHR_present_wait2`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WaitVersion {
    One,
    Two,
}

#[derive(Default)]
pub struct PresentIds {
    /// The highest that the program has used.
    pub given: u64,
    /// The highest whose present succeeded.
    pub queued: u64,
    /// The ids below `queued` that no successful present had, in order.
    gaps: Vec<Range<u64>>,
    /// The highest that has been shown, or replaced by a frame that has.
    shown: u64,
    /// The highest that has been shown or dropped.
    settled: u64,
}

impl PresentIds {
    pub fn queue(&mut self, id: u64) {
        if id > self.queued {
            let skipped = std::mem::replace(&mut self.queued, id) + 1..id;
            self.gaps.extend(Some(skipped).filter(|gap| !gap.is_empty()));
        }
    }

    pub fn settle(&mut self, id: Option<u64>, is_shown: bool) {
        self.settled = self.settled.max(id.unwrap_or(0));
        if is_shown {
            self.shown = self.settled;
        }
    }

    pub fn was_queued(&self, id: u64) -> bool {
        let gap = self.gaps.get(self.gaps.partition_point(|gap| gap.end <= id));
        id <= self.queued && !gap.is_some_and(|gap| gap.contains(&id))
    }

    /// Whether a wait for this id is over. Only the second version ends for a frame that was dropped.
    pub fn has_reached(&self, id: u64, version: WaitVersion) -> bool {
        id <= if version == WaitVersion::One { self.shown } else { self.settled }
    }
}
