//! When the display refreshes.

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::clock::Timestamp;
use crate::deadline::nanos;

/// From 2000 Hz to 5 Hz. Anything else is a driver's mistake.
const PLAUSIBLE: RangeInclusive<Duration> = Duration::from_micros(500)..=Duration::from_millis(200);
/// How many intervals measure a refresh that the driver does not report.
const SAMPLES: usize = 5;
/// A measured refresh is dropped when this many of the last eight frames do not fit it.
const MISFITS: u32 = 5;

/// The refresh cycle, as the driver reports it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refresh {
    /// If it is variable, the shortest.
    pub duration: Duration,
    pub is_variable: bool,
}

impl Refresh {
    /// `None` if no display has such a refresh.
    pub fn new(duration: Duration, is_variable: bool) -> Option<Self> {
        PLAUSIBLE.contains(&duration).then_some(Self { duration, is_variable })
    }
}

/// The vertical blanks of a fixed refresh rate.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    blank: Timestamp,
    pub period: Duration,
}

impl Grid {
    pub fn at_or_before(&self, time: Timestamp) -> Timestamp {
        let period = nanos(self.period);
        let past = (time.as_nanos() % period + period - self.blank.as_nanos() % period) % period;
        time - Duration::from_nanos(past)
    }

    pub fn at_or_after(&self, time: Timestamp) -> Timestamp {
        self.at_or_before(time + self.period - Duration::from_nanos(1))
    }

    pub fn nearest(&self, time: Timestamp) -> Timestamp {
        self.at_or_before(time + self.period / 2)
    }
}

/// Follows the display's period and phase.
#[derive(Clone, Debug, Default)]
pub struct Scanout {
    reported: Option<Refresh>,
    measured: Option<Duration>,
    intervals: [Duration; SAMPLES],
    interval_count: usize,
    blank: Option<Timestamp>,
    /// One bit for each recent frame, set if it was off the grid.
    misfits: u8,
}

impl Scanout {
    pub fn set_reported(&mut self, refresh: Refresh) {
        self.reported = Some(refresh);
    }

    pub fn refresh(&self) -> Option<Refresh> {
        self.reported.or(self.measured.map(|duration| Refresh { duration, is_variable: false }))
    }

    pub fn grid(&self) -> Option<Grid> {
        let refresh = self.refresh().filter(|refresh| !refresh.is_variable)?;
        Some(Grid { blank: self.blank?, period: refresh.duration })
    }

    /// Learns from the interval between two frames that were shown in consecutive refreshes.
    pub fn learn_interval(&mut self, interval: Duration) {
        if self.refresh().is_some() || !PLAUSIBLE.contains(&interval) {
            return;
        }
        self.intervals[self.interval_count % SAMPLES] = interval;
        self.interval_count += 1;
        let mut sorted = self.intervals;
        sorted.sort_unstable();
        let [_, low, median, high, _] = sorted;
        if self.interval_count >= SAMPLES && high - low < median / 8 {
            self.measured = Some((low + median + high) / 3);
        }
    }

    /// Learns from a display time. One that comes from waking up is noisy, and only ever late.
    pub fn learn_blank(&mut self, time: Timestamp, is_noisy: bool) {
        let Some(grid) = self.grid() else {
            self.blank = Some(time);
            return;
        };
        let expected = grid.nearest(time);
        let (late, early) = (time.since(expected), expected.since(time));
        let is_misfit = late + early > grid.period / 8;
        let is_second_misfit = is_misfit && self.misfits & 1 != 0;
        self.misfits = self.misfits << 1 | u8::from(is_misfit);
        self.blank = Some(match (is_noisy && !is_second_misfit, is_misfit) {
            (false, _) => time,
            (true, true) => expected,
            (true, false) => expected + late / 4 - early / 2,
        });

        if self.misfits.count_ones() >= MISFITS {
            self.forget_measurement();
        } else if let Some(period) = self.measured.as_mut().filter(|_| !is_misfit) {
            let refreshes = nanos(expected.since(grid.blank)) / nanos(grid.period);
            let damping = refreshes.clamp(1, 1 << 16) as u32 * 32;
            let corrected = *period + late / damping - early / damping;
            *period = corrected.clamp(*PLAUSIBLE.start(), *PLAUSIBLE.end());
        }
    }

    pub fn forget_measurement(&mut self) {
        (self.measured, self.interval_count, self.misfits) = (None, 0, 0);
    }
}
