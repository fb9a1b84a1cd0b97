//! A frame's way from its present to the engine's queue.

use std::collections::VecDeque;
use std::time::Duration;

use super::engine::{Engine, Outcome, Target};
use crate::Mode;

/// A frame that has been presented.
pub struct Submitted {
    pub frame: u64,
    pub mode: Mode,
    pub target: Option<Target>,
    /// When its rendering ends, once that is known.
    pub rendered: Option<Duration>,
}

/// Passes a window's frames to its engine, in order, each `lead` after its rendering has ended.
pub struct Compositor {
    engine: Engine,
    lead: Duration,
    waiting: VecDeque<Submitted>,
}

impl Compositor {
    pub fn new(engine: Engine, lead: Duration) -> Self {
        Self { engine, lead, waiting: VecDeque::new() }
    }

    /// How long before it is shown a frame in this mode must have been rendered.
    pub fn lead(&self, mode: Mode) -> Duration {
        if mode.waits_for_blank() { self.lead } else { Duration::ZERO }
    }

    pub fn submit(&mut self, frame: Submitted) {
        self.waiting.push_back(frame);
    }

    pub fn set_rendered(&mut self, frame: u64, time: Duration) {
        if let Some(waiting) = self.waiting.iter_mut().find(|waiting| waiting.frame == frame) {
            waiting.rendered = Some(time);
        }
    }

    pub fn awaits_rendering(&self) -> bool {
        self.waiting.iter().any(|waiting| waiting.rendered.is_none())
    }

    pub fn advance(&mut self, now: Duration) -> Vec<Outcome> {
        let mut outcomes = Vec::new();
        while let Some(arrival) = self.next_arrival().filter(|&arrival| arrival <= now)
            && let Some(Submitted { frame, mode, target, .. }) = self.waiting.pop_front()
        {
            outcomes.extend(self.engine.advance(arrival));
            outcomes.extend(self.engine.present_with_target(frame, mode, target));
        }
        outcomes.extend(self.engine.advance(now));
        outcomes
    }

    pub fn next_change(&self) -> Option<Duration> {
        self.next_arrival().into_iter().chain(self.engine.next_update()).min()
    }

    /// Drops the frames that `chosen` picks, wherever they wait.
    pub fn discard(&mut self, now: Duration, chosen: impl Fn(u64) -> bool) -> Vec<Outcome> {
        let mut outcomes = self.engine.discard(&chosen);
        let frames = self.waiting.iter().map(|waiting| waiting.frame).filter(|&it| chosen(it));
        outcomes.extend(frames.map(|frame| Outcome::Dropped { frame, at: now }));
        self.waiting.retain(|waiting| !chosen(waiting.frame));
        outcomes
    }

    fn next_arrival(&self) -> Option<Duration> {
        let head = self.waiting.front()?;
        Some(head.rendered?.saturating_add(self.lead(head.mode)))
    }
}
