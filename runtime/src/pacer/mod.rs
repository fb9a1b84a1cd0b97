//! Decides when each frame starts and predicts when it is shown. It reads no clock and calls no
//! Vulkan.
//!
//! A frame is [planned](Pacer::plan), [started](Pacer::start) and [submitted](Pacer::submit). What
//! is then observed of it teaches three models: [`work`], the compositor's [`lead`] and the
//! display's [`scanout`]. A [`forecast`] of the frames in flight gives the next [`plan`] its place.

mod cadence;
mod forecast;
mod frames;
mod history;
mod lead;
mod plan;
mod policy;
mod scanout;
#[cfg(test)]
mod tests;
mod work;

use std::time::Duration;

use self::forecast::{Forecast, Path};
pub(crate) use self::frames::Ticket;
use self::frames::{Frames, MOST_STARTED, Queued};
use self::history::History;
use self::lead::Lead;
pub(crate) use self::plan::Plan;
use self::plan::Planner;
pub use self::policy::Pacing;
pub(crate) use self::policy::{Feedback, Policy, Queueing};
pub(crate) use self::scanout::Refresh;
use self::scanout::{Grid, Scanout};
use self::work::Work;
use crate::clock::Timestamp;

/// Whatever is reported, a frame starts within two frame periods and this long of the last.
pub(crate) const LONGEST_DELAY: Duration = Duration::from_millis(100);
const DEFAULT_REFRESH: Duration = Duration::from_nanos(16_666_667);
/// How far a display time may lie before its present, or after the moment it is read.
const CLOCK_TOLERANCE: Duration = Duration::from_millis(20);
/// For how many frames a cap gives way to measuring the refresh.
const MEASURING_FRAMES: u32 = 32;

/// When a frame appeared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Displayed {
    At(Timestamp),
    /// At some time before this, while nothing was waiting for it.
    By(Timestamp),
    /// It was dropped or hidden.
    Never,
}

/// What the driver says of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Report {
    pub frame: u64,
    pub rendered: Option<Timestamp>,
    pub displayed: Displayed,
}

/// The ways to keep a frame from appearing too soon. Any one of them is enough.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Target {
    pub time: Timestamp,
    /// Whether `time` is a vertical blank, so that the nearest refresh is the right one.
    pub is_blank: bool,
    /// The same, counted from when the previous frame appears, if that can be relied on.
    pub after_previous: Option<Duration>,
    /// When to present, if the driver takes no target.
    pub hold_until: Timestamp,
}

#[derive(Clone, Debug)]
pub(crate) struct Pacer {
    policy: Policy,
    queueing: Queueing,
    feedback: Feedback,
    work: Work,
    lead: Lead,
    /// From the end of rendering to the screen, where there are no blanks to wait for.
    delay: History,
    scanout: Scanout,
    frames: Frames,
    /// The plan of the frame that started last.
    previous: Plan,
    last_prediction: Timestamp,
    /// The refreshes to a frame that [`Pacing::Smooth`] has settled on.
    divisor: u32,
    /// Frames started since the display or the policy last changed.
    age: u32,
}

impl Default for Pacer {
    fn default() -> Self {
        Self {
            policy: Policy::default(),
            queueing: Queueing::default(),
            feedback: Feedback::default(),
            work: Work::default(),
            lead: Lead::new(DEFAULT_REFRESH),
            delay: History::default(),
            scanout: Scanout::default(),
            frames: Frames::default(),
            previous: Plan::unscheduled(Timestamp::ZERO, Timestamp::ZERO),
            last_prediction: Timestamp::ZERO,
            divisor: 1,
            age: 0,
        }
    }
}

impl Pacer {
    pub fn configure(&mut self, policy: Policy, queueing: Queueing, feedback: Feedback) {
        if feedback != self.feedback {
            self.scanout = Scanout::default();
        }
        if (policy, queueing, feedback) != (self.policy, self.queueing, self.feedback) {
            (self.policy, self.queueing, self.feedback, self.age) = (policy, queueing, feedback, 0);
        }
    }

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
        let is_declared = self.policy.variable_refresh;
        self.scanout
            .refresh()
            .map(|refresh| Refresh { is_variable: refresh.is_variable || is_declared, ..refresh })
    }

    /// Forgets the submitted frames, whose reports will not come or will mislead: the swapchain is
    /// new, or the window was hidden. It may be on another display now.
    pub fn interrupt(&mut self) {
        self.frames.queued.clear();
        self.frames.last_shown = None;
        self.scanout.forget_measurement();
        self.age = 0;
    }

    /// Plans the next frame. Plan again whenever more is known.
    pub fn plan(&self, now: Timestamp) -> Plan {
        let (path, period) = (self.path(), self.period());
        let planner = Planner {
            now,
            pacing: self.policy.pacing,
            feedback: self.feedback,
            period,
            work: &self.work,
            path,
            ahead: Forecast::new(&self.frames, &self.work, path, now),
            previous: self.previous,
        };
        let is_smooth = self.policy.pacing == Pacing::Smooth;
        let mut plan = match path {
            _ if !self.policy.is_paced() => planner.at_once(),
            Path::Blanks { grid, lead } => planner.for_blank(grid, lead.estimate()),
            Path::Direct { delay, .. } if is_smooth && self.is_variable() => {
                planner.for_target(delay)
            }
            // Frames in pairs keep the rate, and the second shows how long a refresh is.
            Path::Direct { .. } => planner.by_timer(self.is_measuring() && self.age % 2 == 1),
        };
        plan.wake = plan.wake.min(self.previous.wake + self.longest_wait()).max(now);
        plan
    }

    /// Starts a frame, and predicts its display time. `busy` is how long the waiting thread has
    /// worked since it last started one.
    pub fn start(&mut self, plan: Plan, busy: Option<Duration>) -> (Ticket, Timestamp) {
        if let Some(busy) = busy {
            self.work.learn_busy(busy);
        }
        self.divisor =
            cadence::sustainable_divisor(self.divisor, &self.work, self.refresh_duration());
        self.previous = plan;
        self.age = self.age.saturating_add(1);
        self.last_prediction = plan.display.max(self.last_prediction + Duration::from_micros(1));
        (self.frames.start(plan), self.last_prediction)
    }

    /// Forgets the frames that were started and not submitted.
    pub fn abandon_started(&mut self) {
        self.frames.started.clear();
    }

    /// Whether another frame can start before one is submitted.
    pub fn has_room(&self) -> bool {
        self.frames.started.len() < MOST_STARTED
    }

    /// Notes that a frame's rendering was submitted, after it was `blocked` for so long in
    /// acquiring. `not_before` is the application's own target, which replaces the pacer's.
    ///
    /// Returns the interval that the frame is meant to keep, and its target.
    pub fn submit(
        &mut self,
        ticket: Option<Ticket>,
        id: u64,
        blocked: Duration,
        not_before: Option<Timestamp>,
        now: Timestamp,
    ) -> (Duration, Option<Target>) {
        let mut plan =
            ticket.and_then(|ticket| self.frames.take_started(ticket)).unwrap_or_else(|| {
                Plan::unscheduled(now - self.work.cpu() - blocked, self.path().display_after(now))
            });
        let target = match not_before {
            Some(time) => Some(self.own_target(time)),
            None => plan.target.map(|time| self.planned_target(time, plan.interval, now)),
        };
        if let Some(time) = not_before {
            let time = self.grid().map_or(time, |grid| grid.at_or_after(time));
            (plan.target, plan.display) = (Some(time), plan.display.max(time));
        }
        self.frames.enqueue(Queued {
            id,
            plan,
            cpu: now.since(plan.wake).saturating_sub(blocked),
            submitted: now,
            presented: now,
            held_for: Duration::ZERO,
            rendered_after: now,
            rendered_by: None,
            is_learnt: false,
        });
        (plan.interval, target)
    }

    /// Notes when a frame is presented, and the relative target that it has, if any.
    pub fn present(&mut self, id: u64, held_for: Option<Duration>, now: Timestamp) {
        if let Some(frame) = self.frames.find(id) {
            (frame.presented, frame.held_for) = (now, held_for.unwrap_or_default());
        }
    }

    /// Notes that the GPU had not finished a frame at this time.
    pub fn still_rendering(&mut self, id: u64, time: Timestamp) {
        if let Some(frame) = self.frames.find(id).filter(|frame| frame.rendered_by.is_none()) {
            frame.rendered_after = frame.rendered_after.max(time);
        }
    }

    /// Notes that the GPU had finished a frame by this time.
    pub fn rendered(&mut self, id: u64, time: Timestamp) {
        if let Some(frame) = self.frames.find(id) {
            frame.rendered_by.get_or_insert(time.max(frame.rendered_after));
        }
        self.frames.settle_costs(0, |cost| self.work.learn(cost));
    }

    /// Learns from a report, as far as it is plausible. Returns it with what the pacer can add.
    pub fn report(&mut self, mut report: Report, now: Timestamp) -> Report {
        let is_observed = matches!(report.displayed, Displayed::At(_));
        let (grid, last_shown) = (self.grid(), self.frames.last_shown);
        let Some(frame) = self.frames.find(report.frame) else { return report };
        if let (Displayed::By(time), Some(grid)) = (report.displayed, grid) {
            let blank = grid.at_or_before(time);
            let is_possible = blank > frame.presented
                && last_shown.is_none_or(|last| blank > last + grid.period / 2);
            report.displayed = Displayed::By(if is_possible { blank } else { time });
        }
        let shown = match report.displayed {
            Displayed::At(time) | Displayed::By(time) => Some(time),
            Displayed::Never => None,
        };
        let plausible = frame.presented - CLOCK_TOLERANCE..=now + CLOCK_TOLERANCE;
        let shown = shown.filter(|time| plausible.contains(time) && Some(*time) > last_shown);

        // The fences bound what the driver may claim.
        let by =
            frame.rendered_by.unwrap_or(now).min(shown.unwrap_or(now)).max(frame.rendered_after);
        match report.rendered.filter(|time| (frame.submitted..=now).contains(time)) {
            Some(time) => {
                frame.rendered_after = time.clamp(frame.rendered_after, by);
                frame.rendered_by = Some(frame.rendered_after);
            }
            None if shown.is_some() => frame.rendered_by = Some(by),
            None => {}
        }
        report.rendered = frame.rendered_by;
        self.frames.settle_costs(report.frame, |cost| self.work.learn(cost));
        if let (Some(frame), Some(shown)) = (self.frames.retire(report.frame), shown)
            && is_observed
        {
            self.learn_display(&frame, shown);
        }
        self.frames.last_shown = shown.filter(|_| is_observed || grid.is_some());
        report
    }

    fn learn_display(&mut self, frame: &Queued, shown: Timestamp) {
        let ready = frame.rendered_by.unwrap_or(shown).max(frame.presented);
        let previous = self.frames.last_shown;
        if self.queueing != Queueing::Immediate {
            self.scanout.learn_blank(shown, self.feedback == Feedback::Waiting);
        }
        if let Some(previous) = previous
            && self.queueing == Queueing::Fifo
            && frame.plan.target.is_none()
            && ready <= previous
        {
            self.scanout.learn_interval(shown.since(previous));
        }

        let Some(grid) = self.grid() else {
            // A frame that was held back says nothing about how soon it could have been shown.
            if frame.plan.target.is_none_or(|target| ready + self.delay.peak() >= target) {
                self.delay.push(shown.since(ready).min(LONGEST_DELAY));
            }
            return;
        };
        let Some(previous) = previous else { return };
        let due = grid.nearest(frame.plan.display.max(previous + grid.period.max(frame.held_for)));
        if shown < due + grid.period / 2 {
            self.lead.hit(shown.since(ready));
        } else {
            self.lead.miss(due.since(ready));
        }
    }

    fn planned_target(&self, time: Timestamp, interval: Duration, now: Timestamp) -> Target {
        let (is_blank, advance) = match self.path() {
            // Too late for the blank before, even if the lead is overestimated.
            Path::Blanks { grid, lead } => (true, lead.estimate() + grid.period * 2 / 5),
            Path::Direct { delay, .. } => (false, delay),
        };
        let time = time.min(now + self.longest_wait());
        Target { time, is_blank, after_previous: Some(interval), hold_until: time - advance }
    }

    /// An application's target promises that the frame is not early, so no estimate may shorten it.
    fn own_target(&self, time: Timestamp) -> Target {
        let hold_until =
            self.grid().map_or(time, |grid| time.min(grid.at_or_after(time) - grid.period * 7 / 8));
        Target { time, is_blank: false, after_previous: None, hold_until }
    }

    fn longest_wait(&self) -> Duration {
        self.period().max(self.refresh_duration()) * 2 + LONGEST_DELAY
    }

    fn refresh_duration(&self) -> Duration {
        let known = self.scanout.refresh().map(|refresh| refresh.duration);
        known.or(self.policy.assumed_refresh).unwrap_or(DEFAULT_REFRESH)
    }

    fn is_variable(&self) -> bool {
        let is_reported = self.scanout.refresh().is_some_and(|refresh| refresh.is_variable);
        self.queueing == Queueing::Fifo && (is_reported || self.policy.variable_refresh)
    }

    fn is_measuring(&self) -> bool {
        self.queueing == Queueing::Fifo
            && self.feedback != Feedback::None
            && self.scanout.refresh().is_none()
            && self.age < MEASURING_FRAMES
    }

    /// The blanks, if frames are to be aimed at them. Mailbox is chosen to outrun the display,
    /// unless it is capped below it.
    fn grid(&self) -> Option<Grid> {
        let grid = self.scanout.grid().filter(|_| !self.policy.variable_refresh)?;
        match self.queueing {
            Queueing::Fifo => Some(grid),
            Queueing::Mailbox => (self.policy.min_period > grid.period * 99 / 100).then_some(grid),
            Queueing::Immediate => None,
        }
    }

    fn path(&self) -> Path<'_> {
        if let Some(grid) = self.grid() {
            return Path::Blanks { grid, lead: &self.lead };
        }
        let delay = match (self.feedback, self.queueing) {
            (Feedback::None, Queueing::Fifo | Queueing::Mailbox) => self.refresh_duration(),
            _ => self.delay.typical(),
        };
        let gap = self.scanout.refresh().filter(|_| self.queueing == Queueing::Fifo);
        Path::Direct { delay, gap: gap.map_or(Duration::ZERO, |refresh| refresh.duration) }
    }

    /// The shortest time between frames.
    fn period(&self) -> Duration {
        let refresh = self.refresh_duration();
        let is_smooth = self.policy.pacing == Pacing::Smooth && self.grid().is_some();
        let is_top_known =
            self.scanout.refresh().is_some() || self.policy.assumed_refresh.is_some();
        let by_display =
            match self.policy.swap_interval.max(if is_smooth { self.divisor } else { 1 }) {
                refreshes @ 2.. => refresh * refreshes,
                // At its very top rate a variable display queues frames, as a fixed one does.
                _ if self.is_variable() && is_top_known => refresh * 33 / 32,
                _ => Duration::ZERO,
            };
        by_display.max(self.policy.min_period)
    }
}
