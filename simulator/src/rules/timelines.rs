//! Which submissions a value of a timeline semaphore shows to have ended.

use std::collections::{BTreeMap, VecDeque};

use vblank_vk::vk;

use super::ledger::Serial;

/// A program that never reads a semaphore would make its list grow for ever.
const MOST_PENDING: usize = 256;

#[derive(Default)]
struct Timeline {
    /// The highest value that the program has seen.
    seen: u64,
    /// Each later value, with the last submission that ends before it is signaled.
    pending: VecDeque<(u64, Serial)>,
}

#[derive(Default)]
pub struct Timelines(BTreeMap<vk::Semaphore, Timeline>);

impl Timelines {
    pub fn signal(&mut self, semaphore: vk::Semaphore, value: u64, covers: Serial) {
        let pending = &mut self.0.entry(semaphore).or_default().pending;
        if pending.len() == MOST_PENDING {
            pending.pop_front();
        }
        pending.push_back((value, covers));
    }

    /// The last submission that this value may show to have ended. If no submission signals it, the
    /// host or another process did, and may have known anything.
    pub fn see(&mut self, semaphore: vk::Semaphore, value: u64) -> Serial {
        let Timeline { seen, pending } = self.0.entry(semaphore).or_default();
        if value <= *seen {
            return 0;
        }
        *seen = value;
        let reaching = pending.iter().filter(|signal| signal.0 >= value).min();
        let covers = reaching.map_or(Serial::MAX, |signal| signal.1);
        pending.retain(|signal| signal.0 > value);
        covers
    }

    pub fn forget(&mut self, semaphore: vk::Semaphore) {
        self.0.remove(&semaphore);
    }
}
