//! The frames between their start and the screen.

use std::collections::VecDeque;
use std::time::Duration;

use super::plan::Plan;
use super::work::{Cost, Work};
use crate::clock::Timestamp;

/// Frames whose reports never come are forgotten beyond this many.
const MOST_QUEUED: usize = 16;
/// A game thread may work on one frame while the render thread has the one before.
pub const MOST_STARTED: usize = 2;
/// A frame's cost is learnt from its bounds if no report has come this many frames later.
const REPORT_LAG: usize = 3;

/// Names a frame from its start, when it has no present id yet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ticket(u64);

/// A frame that the CPU is working on.
#[derive(Clone, Copy, Debug)]
pub struct Started {
    pub ticket: Ticket,
    pub plan: Plan,
}

/// A frame that has been submitted.
#[derive(Clone, Copy, Debug)]
pub struct Queued {
    pub id: u64,
    pub plan: Plan,
    pub cpu: Duration,
    pub submitted: Timestamp,
    /// When it was handed to the presentation engine.
    pub presented: Timestamp,
    /// The time after the previous frame for which a relative target holds it back.
    pub held_for: Duration,
    /// Rendering ended between these two.
    pub rendered_after: Timestamp,
    pub rendered_by: Option<Timestamp>,
    pub is_learnt: bool,
}

impl Queued {
    /// Takes the driver's word for when rendering ended, within what the fence has shown.
    pub fn narrow_rendering(
        &mut self,
        reported: Option<Timestamp>,
        shown: Option<Timestamp>,
        now: Timestamp,
    ) {
        let by = self.rendered_by.unwrap_or(now).min(shown.unwrap_or(now)).max(self.rendered_after);
        if let Some(time) = reported.filter(|time| (self.submitted..=now).contains(time)) {
            self.rendered_after = time.clamp(self.rendered_after, by);
            self.rendered_by = Some(self.rendered_after);
        } else if shown.is_some() {
            self.rendered_by = Some(by);
        }
    }
}

#[derive(Clone, Debug)]
pub struct Frames {
    pub started: VecDeque<Started>,
    pub queued: VecDeque<Queued>,
    /// When the frame before the queued ones was shown, if that is known.
    pub last_shown: Option<Timestamp>,
    /// When the last frame whose cost was learnt left the GPU.
    pub last_rendered: Timestamp,
    last_ticket: Ticket,
}

impl Default for Frames {
    fn default() -> Self {
        Self {
            started: VecDeque::with_capacity(MOST_STARTED),
            queued: VecDeque::with_capacity(MOST_QUEUED),
            last_shown: None,
            last_rendered: Timestamp::ZERO,
            last_ticket: Ticket::default(),
        }
    }
}

impl Frames {
    pub fn start(&mut self, plan: Plan) -> Ticket {
        if self.started.len() == MOST_STARTED {
            self.started.pop_front();
        }
        self.last_ticket.0 += 1;
        self.started.push_back(Started { ticket: self.last_ticket, plan });
        self.last_ticket
    }

    /// Takes a started frame, by default the oldest. Those before it will never be submitted.
    pub fn take_started(&mut self, ticket: Option<Ticket>) -> Option<Plan> {
        let found =
            self.started.iter().position(|frame| ticket.is_none_or(|it| it == frame.ticket))?;
        self.started.drain(..=found).next_back().map(|frame| frame.plan)
    }

    pub fn enqueue(&mut self, frame: Queued) {
        if self.queued.len() == MOST_QUEUED {
            self.queued.pop_front();
            self.last_shown = None;
        }
        self.queued.push_back(frame);
    }

    pub fn find(&mut self, id: u64) -> Option<&mut Queued> {
        self.queued.iter_mut().find(|frame| frame.id == id)
    }

    /// Teaches `work` the cost of each frame about which nothing more will be known, in order.
    /// Frames up to `reported` have had their report.
    pub fn settle_costs(&mut self, reported: u64, work: &mut Work) {
        let overdue = self.queued.len().saturating_sub(REPORT_LAG);
        for (index, frame) in self.queued.iter_mut().enumerate() {
            let is_settled = index < overdue
                || frame.id <= reported
                || frame.rendered_by == Some(frame.rendered_after);
            if !is_settled {
                break;
            }
            if let Some(rendered_by) = frame.rendered_by.filter(|_| !frame.is_learnt) {
                let began = frame.submitted.max(self.last_rendered);
                work.learn(Cost {
                    cpu: frame.cpu,
                    gpu_at_least: frame.rendered_after.since(began),
                    gpu_at_most: rendered_by.since(began),
                });
                (self.last_rendered, frame.is_learnt) = (rendered_by, true);
            }
        }
    }

    /// Removes a frame and those before it. If there are any, what preceded it is unknown.
    pub fn retire(&mut self, id: u64) -> Option<Queued> {
        let found = self.queued.iter().position(|frame| frame.id == id)?;
        if found > 0 {
            self.last_shown = None;
        }
        self.queued.drain(..=found).next_back()
    }
}
