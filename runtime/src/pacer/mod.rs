//! Decides when each frame starts and predicts when it is shown. It reads no clock and calls no
//! Vulkan.
//!
//! A frame is [planned](Pacer::plan), [started](Pacer::start) and [submitted](Pacer::submit). What
//! is then observed of it teaches two models: of the [`work`], and of the [`display`] with its
//! [`scanout`] and its compositor's [`lead`].
//! A [`forecast`] of the frames in flight gives the next [`plan`] its place.

mod cadence;
mod display;
mod forecast;
mod frames;
mod history;
mod lead;
mod messages;
mod plan;
mod policy;
mod scanout;
#[cfg(test)]
mod tests;
mod work;

use std::time::Duration;

use self::display::Display;
use self::forecast::{Forecast, Path};
pub(crate) use self::frames::Ticket;
use self::frames::{Frames, MOST_STARTED, Queued};
pub(crate) use self::messages::{Displayed, Report, Target};
pub(crate) use self::plan::Plan;
use self::plan::Planner;
pub use self::policy::Pacing;
pub(crate) use self::policy::{Feedback, Policy, Queueing};
pub(crate) use self::scanout::Refresh;
use self::work::Work;
use crate::clock::Timestamp;

/// Whatever is reported, a frame starts within two frame periods and this long of the last.
pub(crate) const LONGEST_DELAY: Duration = Duration::from_millis(100);
/// No frame is expected on screen more than this long after the latest that it could start.
const LONGEST_FORECAST: Duration = Duration::from_secs(1);
/// How far a display time may lie before its present, or after the moment it is read.
const CLOCK_TOLERANCE: Duration = Duration::from_millis(20);
/// For how many frames a cap gives way to measuring the refresh.
const MEASURING_FRAMES: u32 = 32;

#[derive(Clone, Debug)]
pub(crate) struct Pacer {
    work: Work,
    display: Display,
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
            work: Work::default(),
            display: Display::default(),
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
        let display = &mut self.display;
        if feedback != display.feedback {
            *display = Display::default();
        }
        if (policy, queueing, feedback) != (display.policy, display.queueing, display.feedback) {
            (display.policy, display.queueing, display.feedback) = (policy, queueing, feedback);
            self.age = 0;
        }
    }

    pub fn set_refresh(&mut self, refresh: Refresh) {
        self.display.set_refresh(refresh);
    }

    /// The refresh cycle, as reported or measured.
    pub fn refresh(&self) -> Option<Refresh> {
        self.display.refresh()
    }

    /// Forgets the submitted frames, whose reports will not come or will mislead: the swapchain is
    /// new, or the window was hidden. It may be on another display now.
    pub fn interrupt(&mut self) {
        self.frames.queued.clear();
        self.frames.last_shown = None;
        self.display.scanout.forget_measurement();
        self.age = 0;
    }

    /// Plans the next frame. Plan again whenever more is known.
    pub fn plan(&self, now: Timestamp) -> Plan {
        let (path, period) = (self.display.path(), self.period());
        let planner = Planner {
            now,
            pacing: self.display.policy.pacing,
            queueing: self.display.queueing,
            feedback: self.display.feedback,
            period,
            work: &self.work,
            path,
            ahead: Forecast::new(&self.frames, &self.work, path, now),
            previous: self.previous,
        };
        let is_smooth = self.display.policy.pacing == Pacing::Smooth;
        let mut plan = match path {
            _ if !self.display.policy.is_paced() => planner.at_once(),
            Path::Blanks { grid, lead } => planner.for_blank(grid, lead.estimate()),
            Path::Direct { delay, .. } if is_smooth && self.display.is_variable() => {
                planner.for_target(delay)
            }
            // Frames in pairs keep the rate, and the second shows how long a refresh is.
            Path::Direct { .. } => planner.by_timer(
                self.display.is_unmeasured() && self.age < MEASURING_FRAMES && self.age % 2 == 1,
            ),
        };
        plan.wake = plan.wake.min(self.previous.wake + self.longest_wait()).max(now);
        plan.display = plan.display.min(plan.wake + self.longest_wait() + LONGEST_FORECAST);
        plan
    }

    /// Starts a frame, and predicts its display time. `busy` is how long the waiting thread has
    /// worked since it last started one.
    pub fn start(&mut self, plan: Plan, busy: Option<Duration>) -> (Ticket, Timestamp) {
        if let Some(busy) = busy {
            self.work.learn_busy(busy);
        }
        self.divisor =
            cadence::sustainable_divisor(self.divisor, &self.work, self.display.refresh_duration());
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
        let mut plan = self.frames.take_started(ticket).unwrap_or_else(|| {
            Plan::unscheduled(
                now - self.work.cpu() - blocked,
                self.display.path().display_after(now),
            )
        });
        plan.target = plan.target.map(|time| time.min(now + self.longest_wait()));
        let target = match not_before {
            Some(time) => Some(self.display.strict_target(time)),
            None => plan.target.map(|time| self.display.planned_target(time, plan.interval)),
        };
        if let Some(time) = not_before {
            let time = self.display.grid().map_or(time, |grid| grid.at_or_after(time));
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

    /// Notes that a frame is presented now, though its target is yet to come.
    pub fn drop_target(&mut self, id: u64, now: Timestamp) {
        let display = self.display.path().display_after(now);
        if let Some(frame) = self.frames.find(id) {
            (frame.plan.target, frame.plan.display) = (None, display);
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
        self.frames.settle_costs(0, &mut self.work);
    }

    /// Learns from a report, as far as it is plausible. Returns it with what the pacer can add.
    pub fn report(&mut self, mut report: Report, now: Timestamp) -> Report {
        let (grid, previous) = (self.display.grid(), self.frames.last_shown);
        let Some(frame) = self.frames.find(report.frame) else { return report };
        if let (Displayed::By(time), Some(grid)) = (report.displayed, grid) {
            let blank = grid.at_or_before(time);
            let is_possible =
                blank > frame.presented && previous.is_none_or(|it| blank > it + grid.period / 2);
            report.displayed = Displayed::By(if is_possible { blank } else { time });
        }
        let plausible = frame.presented - CLOCK_TOLERANCE..=now + CLOCK_TOLERANCE;
        let shown = (report.displayed.time())
            .filter(|time| plausible.contains(time) && Some(*time) > previous);
        frame.narrow_rendering(report.rendered, shown, now);
        report.rendered = frame.rendered_by;

        self.frames.settle_costs(report.frame, &mut self.work);
        let is_observed = matches!(report.displayed, Displayed::At(_));
        if let (Some(frame), Some(shown), true) =
            (self.frames.retire(report.frame), shown, is_observed)
        {
            self.display.learn(&frame, shown, self.frames.last_shown);
        }
        self.frames.last_shown = shown.filter(|_| is_observed || grid.is_some());
        report
    }

    fn longest_wait(&self) -> Duration {
        self.period().max(self.display.refresh_duration()) * 2 + LONGEST_DELAY
    }

    /// The shortest time between frames.
    fn period(&self) -> Duration {
        let Policy { pacing, min_period, swap_interval, .. } = self.display.policy;
        let has_divisor = pacing == Pacing::Smooth
            && self.display.queueing != Queueing::Relaxed
            && self.display.grid().is_some();
        min_period.max(match swap_interval.max(if has_divisor { self.divisor } else { 1 }) {
            refreshes @ 2.. => self.display.refresh_duration() * refreshes,
            _ => self.display.min_period(),
        })
    }
}
