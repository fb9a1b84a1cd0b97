//! Presents in a row, to one surface and in one mode.

use std::time::Duration;

use super::{MOST_LANES, MOST_REFRESHES};
use crate::Mode;
use crate::clock::nanoseconds;
use crate::report::refresh_start;

pub struct Frame {
    pub number: u64,
    pub presented: Duration,
    pub has_target: bool,
    pub fate: Fate,
}

#[derive(Clone, Copy)]
pub enum Fate {
    Failed,
    Queued,
    Dropped,
    /// `until` is unknown for the last.
    Shown {
        at: Duration,
        until: Option<Duration>,
        torn: bool,
    },
}

/// Refreshes in a row that took no new frame.
pub struct Idle {
    pub from: Duration,
    pub count: u64,
    pub rescanned: bool,
}

/// Of the whole run, drawn or not.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub shown: u64,
    pub dropped: u64,
    pub torn: u64,
    pub repeated: u64,
    pub latency: Duration,
}

impl Totals {
    pub fn mean_latency(&self) -> Duration {
        self.latency.div_f64(self.shown.max(1) as f64)
    }
}

/// A run is cut into parts of a lane's length. It forgets the frames of parts that will not be drawn.
pub struct Run {
    pub mode: Mode,
    /// The start of the refresh of its first present.
    pub start: Duration,
    pub end: Duration,
    /// In order of number.
    pub frames: Vec<Frame>,
    pub idle: Vec<Idle>,
    /// Faults and misuse.
    pub alarms: Vec<(Duration, &'static str)>,
    pub totals: Totals,
    period: Duration,
    /// The number of frames at which to forget some.
    forget_at: usize,
}

impl Run {
    const FEW_FRAMES: usize = 4096;

    pub fn new(mode: Mode, time: Duration, period: Duration) -> Self {
        let (frames, idle, alarms, totals) = Default::default();
        let (start, forget_at) = (refresh_start(time, period), Self::FEW_FRAMES);
        Self { mode, start, end: time, frames, idle, alarms, totals, period, forget_at }
    }

    pub fn push(&mut self, frame: Frame) {
        self.end = self.end.max(frame.presented);
        self.frames.push(frame);
        if self.frames.len() >= self.forget_at {
            self.forget();
            self.forget_at = Self::FEW_FRAMES.max(2 * self.frames.len());
        }
    }

    pub fn frame(&mut self, number: u64) -> Option<&mut Frame> {
        let place = self.frames.binary_search_by_key(&number, |frame| frame.number).ok()?;
        self.frames.get_mut(place)
    }

    pub fn refreshes(&self) -> u64 {
        let last = self.alarms.iter().map(|alarm| alarm.0).fold(self.end, Duration::max);
        self.refresh_of(last) + 1
    }

    pub fn parts(&self) -> u64 {
        self.refreshes().div_ceil(MOST_REFRESHES.into())
    }

    pub fn start_of(&self, part: u64) -> Duration {
        let length = nanoseconds(self.period * MOST_REFRESHES);
        self.start + Duration::from_nanos(length.saturating_mul(part))
    }

    /// The parts that show each alarm, and what came of it.
    pub fn alarmed_parts(&self) -> impl Iterator<Item = u64> {
        let aftermath = |time: Duration| (time + self.period * (MOST_REFRESHES / 3)).min(self.end);
        let times = self.alarms.iter().flat_map(move |&(time, _)| [time, aftermath(time)]);
        times.map(|time| self.part_of(time))
    }

    fn refresh_of(&self, time: Duration) -> u64 {
        nanoseconds(time.saturating_sub(self.start)) / nanoseconds(self.period)
    }

    fn part_of(&self, time: Duration) -> u64 {
        self.refresh_of(time) / u64::from(MOST_REFRESHES)
    }

    fn forget(&mut self) {
        // An alarm may yet come in the latest part.
        let mut wanted: Vec<_> = self.alarmed_parts().chain([self.part_of(self.end)]).collect();
        wanted.dedup();
        let (mut frames, mut idle) =
            (std::mem::take(&mut self.frames), std::mem::take(&mut self.idle));
        let touches = |from, to| {
            let parts = self.part_of(from)..=self.part_of(to);
            *parts.start() < MOST_LANES as u64 || wanted.iter().any(|part| parts.contains(part))
        };
        frames.retain(|frame| match frame.fate {
            Fate::Queued | Fate::Shown { until: None, .. } => true,
            Fate::Shown { until: Some(until), .. } => touches(frame.presented, until),
            Fate::Failed | Fate::Dropped => touches(frame.presented, frame.presented),
        });
        idle.retain(|it| touches(it.from, it.from + self.period.mul_f64(it.count as f64)));
        (self.frames, self.idle) = (frames, idle);
    }
}
