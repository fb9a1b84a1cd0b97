//! Points in time on the display's clock.

use std::ops::{Add, Sub};
use std::time::{Duration, Instant};

use super::system;
use crate::deadline::nanos;

/// A time on the display's clock, which is `CLOCK_MONOTONIC` where that exists.
///
/// Arithmetic saturates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timestamp(u64);

impl Timestamp {
    pub(crate) const ZERO: Self = Self(0);

    /// The time at this many nanoseconds.
    pub const fn from_nanos(nanos: u64) -> Self {
        Self(nanos)
    }

    /// The time in nanoseconds.
    pub const fn as_nanos(self) -> u64 {
        self.0
    }

    /// How much later this is than `earlier`; zero if it is not.
    pub const fn since(self, earlier: Self) -> Duration {
        Duration::from_nanos(self.0.saturating_sub(earlier.0))
    }

    /// The current time on the system's clock.
    pub fn now() -> Self {
        Self(system::now())
    }

    /// The same moment as `instant`, to within the time it takes to read a clock.
    pub fn from_instant(instant: Instant) -> Self {
        let (now, same) = read_both_clocks();
        now + instant.saturating_duration_since(same) - same.saturating_duration_since(instant)
    }

    /// The same moment as an `Instant`, or `None` if an `Instant` cannot represent it.
    pub fn to_instant(self) -> Option<Instant> {
        let (now, same) = read_both_clocks();
        same.checked_add(self.since(now))?.checked_sub(now.since(self))
    }

    /// Vulkan reports a missing time as zero.
    pub(crate) fn reported(nanos: u64) -> Option<Self> {
        (nanos != 0).then_some(Self(nanos))
    }

    /// The seconds since `other`, which are negative if this is earlier.
    pub(crate) fn seconds_since(self, other: Self) -> f64 {
        self.since(other).as_secs_f64() - other.since(self).as_secs_f64()
    }
}

/// The two clocks need not count through a suspend alike, so no offset is kept. The tightest of
/// three readings is unlikely to have been preempted.
fn read_both_clocks() -> (Timestamp, Instant) {
    let read = || {
        let (before, instant, after) = (Timestamp::now(), Instant::now(), Timestamp::now());
        (after.since(before), before + after.since(before) / 2, instant)
    };
    let (_, timestamp, instant) = read().min(read()).min(read());
    (timestamp, instant)
}

impl Add<Duration> for Timestamp {
    type Output = Self;

    fn add(self, duration: Duration) -> Self {
        Self(self.0.saturating_add(nanos(duration)))
    }
}

impl Sub<Duration> for Timestamp {
    type Output = Self;

    fn sub(self, duration: Duration) -> Self {
        Self(self.0.saturating_sub(nanos(duration)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn instants_convert_both_ways_in_the_past_and_the_future() {
        let (step, tolerance) = (Duration::from_millis(500), Duration::from_millis(5));
        let (before, instant, after) = (Timestamp::now(), Instant::now(), Timestamp::now());
        for (instant, earliest, latest) in [
            (instant + step, before + step, after + step),
            (instant - step, before - step, after - step),
        ] {
            let timestamp = Timestamp::from_instant(instant);
            assert!((earliest - tolerance..latest + tolerance).contains(&timestamp));
            let back = timestamp.to_instant().unwrap();
            assert!((instant - tolerance..instant + tolerance).contains(&back));
        }
    }
}
