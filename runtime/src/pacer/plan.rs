//! Choosing when the next frame starts, and when it is shown.

use std::time::Duration;

use super::cadence::Cadence;
use super::forecast::{Forecast, Path};
use super::policy::{Feedback, Pacing, Queueing};
use super::scanout::Grid;
use super::work::Work;
use crate::clock::Timestamp;

/// The schedule of one frame.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// When to start it.
    pub wake: Timestamp,
    /// When it should appear.
    pub display: Timestamp,
    /// Set if it might otherwise appear too soon.
    pub target: Option<Timestamp>,
    /// How long the frame before it is meant to stay on screen; zero if no time is intended.
    pub interval: Duration,
    /// Its start on a timer that keeps its phase through small delays.
    pub(super) tick: Timestamp,
    pub(super) cadence: Cadence,
}

impl Plan {
    /// A frame that starts at `wake`, and follows no schedule.
    pub(super) fn unscheduled(wake: Timestamp, display: Timestamp) -> Self {
        let (interval, cadence) = (Duration::ZERO, Cadence::default());
        Self { wake, display, target: None, interval, tick: wake, cadence }
    }
}

/// All that a plan is made from.
pub struct Planner<'a> {
    pub now: Timestamp,
    pub pacing: Pacing,
    pub queueing: Queueing,
    pub feedback: Feedback,
    /// The shortest time between frames; zero for no limit.
    pub period: Duration,
    pub work: &'a Work,
    pub path: Path<'a>,
    pub ahead: Forecast,
    pub previous: Plan,
}

impl Planner<'_> {
    /// When a typical frame that starts at `wake` is shown, behind the frames in flight.
    fn display_from(&self, wake: Timestamp) -> Timestamp {
        let rendered = (wake + self.work.cpu()).max(self.ahead.rendered) + self.work.gpu();
        let gap = match self.path {
            Path::Blanks { grid, .. } => grid.period,
            Path::Direct { gap, .. } => gap,
        };
        self.path.display_after(rendered).max(self.ahead.displayed + gap)
    }

    /// The start that has the frame submitted just as the GPU falls idle.
    fn feed_gpu(&self) -> Timestamp {
        self.ahead.rendered - self.work.head_start()
    }

    pub fn at_once(&self) -> Plan {
        Plan::unscheduled(self.now, self.display_from(self.now))
    }

    /// Aims at a vertical blank, and counts back from it. CPU and GPU overlap without being told
    /// to: when the budget exceeds the period, a frame starts before the last is rendered.
    pub fn for_blank(&self, grid: Grid, lead: Duration) -> Plan {
        let (refreshes, cadence) = self.previous.cadence.step(self.period, grid.period);
        let interval = grid.period * refreshes;
        // A cap holds even while no frame is known to appear.
        let is_blind = self.ahead.displayed == Timestamp::ZERO && !self.period.is_zero();
        let last = if is_blind { self.previous.display } else { self.ahead.displayed };
        let due = grid.nearest(last + interval);
        let is_low_latency = self.pacing == Pacing::LowLatency;
        let in_hand = if is_low_latency { Duration::ZERO } else { grid.period };
        let allowance = self.work.budget() + lead + in_hand;

        let (mut wake, display);
        if is_low_latency && self.work.load() > self.period.max(grid.period) {
            // Waiting for a blank would lower a frame rate that is already too low.
            wake = (due - allowance - grid.period).max(self.feed_gpu()).max(self.now);
            display = due.max(self.display_from(wake));
        } else {
            display = due.max(self.display_from(self.now));
            wake = display - allowance;
            let blank = grid.at_or_before(wake);
            let hides_a_blank = wake + self.work.peak_cpu() > blank + grid.period;
            if self.feedback == Feedback::Waiting && refreshes == 1 && hides_a_blank {
                // No thread would be waiting when the previous frame appears.
                wake = blank;
            }
            wake = wake.max(self.now);
        }
        let may_be_early = refreshes > 1 || (self.queueing.replaces() && !is_low_latency);
        let target = may_be_early.then_some(display);
        Plan { wake, display, target, interval, tick: wake, cadence }
    }

    /// Spaces display times evenly where there are no blanks to aim at, by holding each frame back
    /// to its target.
    pub fn for_target(&self, delay: Duration) -> Plan {
        let interval = self.period.max(self.work.load() * 17 / 16);
        let due = self.ahead.displayed + interval;
        let display = due.max(self.display_from(self.now));
        let wake = (display - self.work.budget() - delay - interval / 4).max(self.now);
        Plan { target: Some(display), interval, ..Plan::unscheduled(wake, display) }
    }

    /// Spaces starts evenly, and lets each frame appear when it is ready. `may_hurry` starts this
    /// one early, at the expense of the next.
    pub fn by_timer(&self, may_hurry: bool) -> Plan {
        let due = self.previous.tick + self.period;
        let mut wake = if may_hurry { self.now } else { due.max(self.now) };
        if self.pacing == Pacing::LowLatency {
            wake = wake.max(self.feed_gpu());
        }
        // After a stall the schedule restarts, and does not catch up.
        let tick = if wake.since(due) > self.period / 2 { wake } else { due };
        Plan { tick, interval: self.period, ..Plan::unscheduled(wake, self.display_from(wake)) }
    }
}
