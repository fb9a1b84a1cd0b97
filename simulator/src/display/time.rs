//! The display's time.

use std::time::Duration;

use crate::Clock;
use crate::clock::monotonic;

/// Centuries, which still leaves room to add any timeout.
const END: Duration = Duration::from_nanos(u64::MAX / 2);
/// How many fruitless polls between two presents cost only a microsecond each.
const CHEAP_POLLS: u32 = 16;

pub struct Time {
    clock: Clock,
    now: Duration,
    polls: u32,
}

impl Time {
    pub fn new(clock: Clock, period: Duration) -> Self {
        let now = match clock {
            Clock::Real => monotonic(),
            // On a vertical blank, and clear of zero, which to Vulkan means no time at all.
            Clock::Virtual => period * 60,
        };
        Self { clock, now, polls: 0 }
    }

    pub fn now(&self) -> Duration {
        self.now
    }

    pub fn is_virtual(&self) -> bool {
        self.clock == Clock::Virtual
    }

    /// Reads the real clock, or moves the virtual one on by `time`.
    pub fn pass(&mut self, time: Duration) {
        self.now = match self.clock {
            Clock::Real => monotonic().max(self.now),
            Clock::Virtual => self.now.saturating_add(time).min(END),
        };
    }

    /// The cost of a poll that found nothing: next to nothing for a few, and enough for a loop of
    /// them to reach the next vertical blank soon.
    pub fn next_poll_cost(&mut self) -> Duration {
        self.polls = self.polls.saturating_add(1);
        Duration::from_micros(1 << self.polls.saturating_sub(CHEAP_POLLS).min(10))
    }

    pub fn forget_polls(&mut self) {
        self.polls = 0;
    }
}
