//! The presentation engine: requests and vertical blanks in, outcomes out.
//!
//! It knows nothing of Vulkan, and reads no clock. Vertical blanks fall on every multiple of the
//! refresh period, and the picture is scanned from top to bottom between one and the next.
//!
//! ```
//! use std::time::Duration;
//! use vblank_sim::Mode;
//! use vblank_sim::engine::{Engine, Outcome};
//!
//! let ms = Duration::from_millis;
//! let mut engine = Engine::new(ms(10), ms(0));
//! engine.present(1, Mode::Mailbox, None);
//! assert_eq!(engine.present(2, Mode::Mailbox, None), [Outcome::Dropped { frame: 1, at: ms(0) }]);
//! assert_eq!(engine.advance(ms(15)), [Outcome::Shown { frame: 2, at: ms(10), tear: None }]);
//! ```

use std::collections::VecDeque;
use std::time::Duration;

use crate::Mode;
use crate::clock::nanoseconds;

/// What became of a request, or of a refresh.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outcome {
    /// A frame reached the screen.
    Shown {
        /// The number it was presented with.
        frame: u64,
        /// When.
        at: Duration,
        /// How far down the screen it took over, from 0 to 1, unless it began at the top.
        tear: Option<f32>,
    },
    /// A frame left the queue unseen.
    Dropped {
        /// The number it was presented with.
        frame: u64,
        /// When.
        at: Duration,
    },
    /// Refreshes in a row began with nothing new since the one before.
    Repeated {
        /// When the first began.
        at: Duration,
        /// How many.
        count: u64,
    },
    /// Refreshes in a row read a continuously shared image again.
    Rescanned {
        /// When the first began.
        at: Duration,
        /// How many.
        count: u64,
    },
}

#[derive(Clone, Copy, Debug)]
struct Request {
    frame: u64,
    mode: Mode,
    not_before: Duration,
}

/// One window's queue and screen.
#[derive(Clone, Debug)]
pub struct Engine {
    period: u64,
    now: Duration,
    queue: VecDeque<Request>,
    /// When the screen last changed, and in which mode.
    updated: Option<(Duration, Mode)>,
}

impl Engine {
    /// An engine with a blank screen, at time `now`. A period of zero counts as one nanosecond.
    pub fn new(period: Duration, now: Duration) -> Self {
        Self { period: nanoseconds(period).max(1), now, queue: VecDeque::new(), updated: None }
    }

    /// Takes a request at the current time. Modes that wait hold it until `target`, if it has one.
    pub fn present(&mut self, frame: u64, mode: Mode, target: Option<Duration>) -> Vec<Outcome> {
        let mut outcomes = Vec::new();
        if let Some(&pending) = self.queue.back().filter(|last| last.mode == Mode::Mailbox) {
            self.queue.pop_back();
            outcomes.push(Outcome::Dropped { frame: pending.frame, at: self.now });
        }
        let request = Request { frame, mode, not_before: target.unwrap_or_default() };
        let last_blank = self.blank(self.refresh_at(self.now));
        let late = mode == Mode::FifoRelaxed
            && request.not_before <= self.now
            && self.updated.is_some_and(|(at, _)| at < last_blank);
        if self.queue.is_empty() && (late || never_waits(mode)) {
            outcomes.push(self.show(request));
        } else {
            self.queue.push_back(request);
        }
        outcomes
    }

    /// Moves on to `time`, through each vertical blank up to and including it.
    pub fn advance(&mut self, time: Duration) -> Vec<Outcome> {
        let mut outcomes = Vec::new();
        while let Some(blank) = self.next_update().filter(|&blank| blank <= time) {
            outcomes.extend(self.idle_through(self.refresh_at(blank) - 1));
            self.now = blank;
            self.take_at_blank(&mut outcomes);
        }
        outcomes.extend(self.idle_through(self.refresh_at(time)));
        self.now = self.now.max(time);
        outcomes
    }

    /// The vertical blank at which the head of the queue will be taken.
    pub fn next_update(&self) -> Option<Duration> {
        let head = self.queue.front()?;
        let on_target = nanoseconds(head.not_before).div_ceil(self.period);
        Some(self.blank(on_target.max(self.refresh_at(self.now).saturating_add(1))))
    }

    /// The waiting frames, oldest first.
    pub fn queued(&self) -> impl Iterator<Item = u64> {
        self.queue.iter().map(|request| request.frame)
    }

    /// Drops the waiting frames that `chosen` picks, as when their swapchain is destroyed.
    pub fn discard(&mut self, chosen: impl Fn(u64) -> bool) -> Vec<Outcome> {
        let at = self.now;
        let dropped = self.queued().filter(|&frame| chosen(frame));
        let outcomes = dropped.map(|frame| Outcome::Dropped { frame, at }).collect();
        self.queue.retain(|request| !chosen(request.frame));
        outcomes
    }

    fn take_at_blank(&mut self, outcomes: &mut Vec<Outcome>) {
        let Some(mut taken) = self.queue.pop_front() else { return };
        let at = self.now;
        while taken.mode == Mode::FifoLatestReady
            && let Some(newer) =
                self.take_if(|next| next.mode == taken.mode && next.not_before <= at)
        {
            outcomes.push(Outcome::Dropped { frame: taken.frame, at });
            taken = newer;
        }
        outcomes.push(self.show(taken));
        // These waited only for the requests of an earlier mode to drain.
        while let Some(request) = self.take_if(|next| never_waits(next.mode)) {
            outcomes.push(self.show(request));
        }
    }

    fn take_if(&mut self, wanted: impl Fn(&Request) -> bool) -> Option<Request> {
        if wanted(self.queue.front()?) { self.queue.pop_front() } else { None }
    }

    fn show(&mut self, request: Request) -> Outcome {
        let scanned = nanoseconds(self.now) % self.period;
        let tears = scanned > 0 && self.updated.is_some();
        self.updated = Some((self.now, request.mode));
        let tear = tears.then(|| (scanned as f64 / self.period as f64) as f32);
        Outcome::Shown { frame: request.frame, at: self.now, tear }
    }

    /// Accounts for the refreshes after now, up to `last`, at which no request is taken.
    fn idle_through(&self, last: u64) -> Option<Outcome> {
        let (updated, mode) = self.updated?;
        let mut first = self.refresh_at(self.now).saturating_add(1);
        if !mode.is_shared() {
            // A frame that tore in is first seen whole in the refresh after.
            first = first.max(nanoseconds(updated).div_ceil(self.period).saturating_add(1));
        }
        let (at, count) = (self.blank(first), last.checked_sub(first)? + 1);
        match mode {
            Mode::SharedDemand => None,
            Mode::SharedContinuous => Some(Outcome::Rescanned { at, count }),
            _ => Some(Outcome::Repeated { at, count }),
        }
    }

    fn refresh_at(&self, time: Duration) -> u64 {
        // One period short of the end, so that the next blank can always be told apart.
        nanoseconds(time).min(u64::MAX - self.period) / self.period
    }

    fn blank(&self, refresh: u64) -> Duration {
        Duration::from_nanos(refresh.saturating_mul(self.period))
    }
}

fn never_waits(mode: Mode) -> bool {
    mode == Mode::Immediate || mode.is_shared()
}
