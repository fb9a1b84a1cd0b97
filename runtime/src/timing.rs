//! When frames were shown.

use std::collections::VecDeque;
use std::ops::Add;
use std::time::Duration;

use vblank_vk::vk;

use crate::deadline::nanos;

/// How many records wait for the application to read them. Older ones give way.
const HISTORY: usize = 256;

/// A time on the display's clock, which is `CLOCK_MONOTONIC` where that exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timestamp(u64);

impl Timestamp {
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
}

impl Add<Duration> for Timestamp {
    type Output = Self;

    fn add(self, duration: Duration) -> Self {
        Self(self.0.saturating_add(nanos(duration)))
    }
}

/// A frame that reached the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shown {
    /// Its [`Frame::id`](crate::Frame::id).
    pub frame: u64,
    /// When it appeared.
    pub time: Timestamp,
    /// When it was [asked](crate::Frame::set_target_time) to appear.
    pub target: Option<Timestamp>,
}

/// A presenter's running totals. What is optional needs [`Config::timing`](crate::Config::timing)
/// and a driver that reports it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Frames that the driver accepted.
    pub frames_presented: u64,
    /// Swapchains created, the first included.
    pub swapchains_created: u64,
    /// Changes of mode that needed no new swapchain.
    pub switches_in_place: u64,
    /// Replaced swapchains that are not yet destroyed.
    pub swapchains_retiring: usize,
    /// The time from one refresh to the next.
    pub refresh_duration: Option<Duration>,
    /// The latest frame that is known to have been shown.
    pub last_shown: Option<Shown>,
    /// Refreshes that repeated a frame because the next was late.
    pub missed_refreshes: Option<u64>,
}

/// Turns the driver's records into [`Shown`] frames and a count of missed refreshes.
#[derive(Default)]
pub(crate) struct Feedback {
    pub unread: VecDeque<Shown>,
    /// The frame before, unless a pause lies between.
    previous: Option<Timestamp>,
}

impl Feedback {
    /// The gap that follows is not the application's lateness.
    pub fn pause(&mut self) {
        self.previous = None;
    }

    /// `newest` is the id of the last frame presented; the driver keeps only 32 bits of an id.
    pub fn record(
        &mut self,
        record: &vk::PastPresentationTimingGOOGLE,
        newest: u64,
        statistics: &mut Statistics,
    ) {
        // A frame that was dropped has no time.
        if record.actual_present_time == 0 {
            return;
        }
        let shown = Shown {
            frame: newest.saturating_sub((newest as u32).wrapping_sub(record.present_id).into()),
            time: Timestamp(record.actual_present_time),
            target: (record.desired_present_time != 0)
                .then_some(Timestamp(record.desired_present_time)),
        };
        if let Some(refresh) = statistics.refresh_duration.map(nanos).filter(|&refresh| refresh > 0)
        {
            let missed = self.previous.map_or(0, |previous| {
                let elapsed =
                    nanos(shown.time.since(previous)).saturating_add(refresh / 2) / refresh;
                let intended = shown
                    .target
                    .map_or(1, |target| nanos(target.since(previous)).div_ceil(refresh).max(1));
                elapsed.saturating_sub(intended)
            });
            statistics.missed_refreshes =
                Some(statistics.missed_refreshes.unwrap_or(0).saturating_add(missed));
        }
        self.previous = Some(shown.time);
        statistics.last_shown = Some(shown);
        self.unread.reserve_exact(HISTORY - self.unread.len());
        if self.unread.len() == HISTORY {
            self.unread.pop_front();
        }
        self.unread.push_back(shown);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lateness_counts_as_missed() {
        let mut statistics = Statistics {
            refresh_duration: Some(Duration::from_nanos(100)),
            ..Statistics::default()
        };
        let mut feedback = Feedback::default();
        let newest = (1 << 32) + 1;
        // On time, two late, dropped, and held back by its own target.
        for (id, target, time) in [
            (u32::MAX - 2, 0, 1000),
            (u32::MAX - 1, 0, 1101),
            (u32::MAX, 0, 1400),
            (0, 0, 0),
            (1, 1850, 1900),
        ] {
            let record = vk::PastPresentationTimingGOOGLE {
                present_id: id,
                desired_present_time: target,
                actual_present_time: time,
                ..Default::default()
            };
            feedback.record(&record, newest, &mut statistics);
        }
        assert_eq!(statistics.missed_refreshes, Some(2));
        assert_eq!(
            feedback.unread.iter().map(|shown| newest - shown.frame).collect::<Vec<_>>(),
            [4, 3, 2, 0]
        );
    }
}
