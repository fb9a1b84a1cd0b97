//! One time limit, shared by all the waits of a call.

use std::time::{Duration, Instant};

/// No single Vulkan wait is longer, so that recovery gets its turn even under an endless timeout.
pub const LONGEST_WAIT: Duration = Duration::from_secs(1);
/// How long a call sleeps when there is nothing to wait on, so that a loop does not spin.
pub const REST: Duration = Duration::from_millis(10);

#[derive(Clone, Copy, Debug)]
pub struct Deadline {
    pub start: Instant,
    pub timeout: Duration,
}

impl Deadline {
    /// What the next wait may take.
    #[inline]
    pub fn next_wait(self, now: Instant) -> Duration {
        self.timeout.saturating_sub(now.saturating_duration_since(self.start)).min(LONGEST_WAIT)
    }
}

/// A finite Vulkan timeout, small enough for a driver to add to its clock.
#[inline]
pub fn nanos(duration: Duration) -> u64 {
    duration.as_nanos().min(u128::from(u64::MAX >> 2)) as u64
}
