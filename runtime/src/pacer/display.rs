//! The way from a finished frame to the screen, as far as it is known.

use std::time::Duration;

use super::forecast::Path;
use super::frames::Queued;
use super::history::History;
use super::lead::Lead;
use super::messages::Target;
use super::policy::{Feedback, Policy, Queueing};
use super::scanout::{Grid, Refresh, Scanout};
use crate::clock::Timestamp;

const DEFAULT_REFRESH: Duration = Duration::from_nanos(16_666_667);
/// A frame that takes longer than this to appear was hidden.
const LONGEST_TRIP: Duration = Duration::from_millis(100);

#[derive(Clone, Debug)]
pub struct Display {
    pub policy: Policy,
    pub queueing: Queueing,
    pub feedback: Feedback,
    pub scanout: Scanout,
    lead: Lead,
    /// From the end of rendering to the screen, where there are no blanks to wait for.
    delay: History,
    /// When the last frame that was seen to appear was ready.
    last_ready: Timestamp,
}

impl Default for Display {
    fn default() -> Self {
        Self {
            policy: Policy::default(),
            queueing: Queueing::default(),
            feedback: Feedback::default(),
            scanout: Scanout::default(),
            lead: Lead::new(DEFAULT_REFRESH),
            delay: History::default(),
            last_ready: Timestamp::ZERO,
        }
    }
}

impl Display {
    pub fn set_refresh(&mut self, refresh: Refresh) {
        // Another display has another deadline.
        let is_similar =
            |known: Refresh| known.duration.abs_diff(refresh.duration) < known.duration / 16;
        if !self.scanout.refresh().is_some_and(is_similar) {
            self.lead = Lead::new(refresh.duration);
        }
        self.scanout.set_reported(refresh);
    }

    /// The refresh cycle, as reported or measured.
    pub fn refresh(&self) -> Option<Refresh> {
        let known = self.scanout.refresh()?;
        Some(Refresh { is_variable: known.is_variable || self.policy.variable_refresh, ..known })
    }

    /// The refresh duration, or else the best guess.
    pub fn refresh_duration(&self) -> Duration {
        let known = self.scanout.refresh().map(|refresh| refresh.duration);
        known.or(self.policy.assumed_refresh).unwrap_or(DEFAULT_REFRESH)
    }

    pub fn is_variable(&self) -> bool {
        self.queueing.is_fifo()
            && self.refresh().map_or(self.policy.variable_refresh, |refresh| refresh.is_variable)
    }

    /// Whether the refresh is unknown, and could be measured.
    pub fn is_unmeasured(&self) -> bool {
        self.queueing.is_fifo() && self.feedback != Feedback::None && self.refresh().is_none()
    }

    /// The shortest time between frames that the display should be given. At its very top rate a
    /// variable display queues frames, as a fixed one does.
    pub fn min_period(&self) -> Duration {
        let is_top_known = self.refresh().is_some() || self.policy.assumed_refresh.is_some();
        if self.is_variable() && is_top_known {
            self.refresh_duration() * 33 / 32
        } else {
            Duration::ZERO
        }
    }

    /// The blanks, if frames are to be aimed at them. Mailbox is chosen to outrun the display,
    /// unless it is capped below it. Relaxed FIFO does not wait for a blank after skipping one.
    pub fn grid(&self) -> Option<Grid> {
        let grid = self.scanout.grid().filter(|_| !self.policy.variable_refresh)?;
        match self.queueing {
            Queueing::Fifo | Queueing::LatestReady => Some(grid),
            Queueing::Relaxed => (!self.tears()).then_some(grid),
            Queueing::Mailbox => (self.policy.min_period > grid.period * 99 / 100).then_some(grid),
            Queueing::Immediate => None,
        }
    }

    /// Whether even a punctual frame may appear between blanks.
    fn tears(&self) -> bool {
        self.queueing == Queueing::Immediate
            || (self.queueing == Queueing::Relaxed && self.policy.is_capped())
    }

    pub fn path(&self) -> Path<'_> {
        if let Some(grid) = self.grid() {
            return Path::Blanks { grid, lead: &self.lead };
        }
        let delay = match (self.feedback, self.queueing) {
            (Feedback::None, queueing) if queueing != Queueing::Immediate => {
                self.refresh_duration()
            }
            _ => self.delay.typical(),
        };
        let gap = self.refresh().filter(|_| self.queueing.is_fifo());
        Path::Direct { delay, gap: gap.map_or(Duration::ZERO, |refresh| refresh.duration) }
    }

    /// Learns from a frame that was seen to appear, and from when the one before it did.
    pub fn learn(&mut self, frame: &Queued, shown: Timestamp, previous: Option<Timestamp>) {
        let ready = frame.rendered_by.unwrap_or(shown).max(frame.presented);
        let last_ready = std::mem::replace(&mut self.last_ready, ready);
        if !self.tears() {
            self.scanout.learn_blank(shown, self.feedback == Feedback::Waiting);
        }
        // A frame takes the very next refresh if it was ready before its predecessor appeared, or
        // so soon after its predecessor was that no refresh can lie between.
        if let Some(previous) = previous
            && self.queueing.is_fifo()
            && frame.plan.target.is_none()
            && (ready <= previous || ready.since(last_ready) < shown.since(previous) / 2)
        {
            self.scanout.learn_interval(shown.since(previous));
        }

        match (self.grid(), previous) {
            (Some(grid), Some(previous)) => {
                let earliest = previous + grid.period.max(frame.held_for);
                let due = grid.nearest(frame.plan.display.max(earliest));
                if shown < due + grid.period / 2 {
                    self.lead.hit(shown.since(ready));
                } else {
                    self.lead.miss(due.since(ready));
                }
            }
            // A frame that was held back says nothing about how soon it could have been shown.
            (None, _) if frame.plan.target.is_none_or(|it| ready + self.delay.peak() >= it) => {
                self.delay.push(shown.since(ready).min(LONGEST_TRIP));
            }
            _ => {}
        }
    }

    /// The target for a display time that the pacer chose, an `interval` after the previous one.
    pub fn planned_target(&self, time: Timestamp, interval: Duration) -> Target {
        let (is_blank, advance) = match self.path() {
            // Too late for the blank before, even if the lead is overestimated.
            Path::Blanks { grid, lead } => (true, lead.estimate() + grid.period * 2 / 5),
            Path::Direct { delay, .. } => (false, delay),
        };
        Target { time, is_blank, after_previous: Some(interval), hold_until: time - advance }
    }

    /// An application's target promises that the frame is not early, so no estimate may shorten it.
    pub fn strict_target(&self, time: Timestamp) -> Target {
        let after_blank_before = |grid: Grid| grid.at_or_after(time) - grid.period * 7 / 8;
        let grid = self.grid().filter(|_| self.queueing != Queueing::Relaxed);
        let hold_until = grid.map_or(time, after_blank_before).min(time);
        Target { time, is_blank: false, after_previous: None, hold_until }
    }
}
