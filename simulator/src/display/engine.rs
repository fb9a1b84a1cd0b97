//! The presentation engine: requests and vertical blanks in, outcomes out.
//!
//! It knows nothing of Vulkan, and reads no clock. At a fixed rate, vertical blanks fall on every
//! multiple of the refresh period, and the picture is scanned from top to bottom between one and the
//! next. At a variable rate the scan takes the shortest period, and the blank lasts until a frame comes.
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

use super::refresh::Refreshes;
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

/// The time before which a request should not be shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    At(Duration),
    /// This long after the frame before it was shown.
    AfterPrevious(Duration),
}

#[derive(Clone, Copy, Debug)]
struct Request {
    frame: u64,
    mode: Mode,
    target: Option<Target>,
}

/// The screen's last change. Times are in nanoseconds.
#[derive(Clone, Copy, Debug)]
struct Update {
    at: u64,
    mode: Mode,
    /// The start of the first refresh that shows all of the frame.
    whole_from: u64,
}

/// One window's queue and screen.
#[derive(Clone, Debug)]
pub struct Engine {
    refreshes: Refreshes,
    now: u64,
    queue: VecDeque<Request>,
    updated: Option<Update>,
}

impl Engine {
    /// An engine with a blank screen, at time `now`. A period of zero counts as one nanosecond.
    pub fn new(period: Duration, now: Duration) -> Self {
        Self::variable(period, period, now)
    }

    /// The same with a variable rate, whose refreshes last from `shortest` to `longest`.
    pub fn variable(shortest: Duration, longest: Duration, now: Duration) -> Self {
        let shortest = nanoseconds(shortest).max(1);
        let refreshes =
            Refreshes { shortest, longest: nanoseconds(longest).max(shortest), anchor: 0 };
        Self { refreshes, now: nanoseconds(now), queue: VecDeque::new(), updated: None }
    }

    /// Takes a request at the current time. Modes that wait hold it until `target`, if it has one.
    pub fn present(&mut self, frame: u64, mode: Mode, target: Option<Duration>) -> Vec<Outcome> {
        self.present_with_target(frame, mode, target.map(Target::At))
    }

    pub(crate) fn present_with_target(
        &mut self,
        frame: u64,
        mode: Mode,
        target: Option<Target>,
    ) -> Vec<Outcome> {
        let mut outcomes = Vec::new();
        if let Some(&pending) = self.queue.back().filter(|last| last.mode == Mode::Mailbox) {
            self.queue.pop_back();
            outcomes.push(self.dropped(pending.frame));
        }
        let request = Request { frame, mode, target };
        let late = mode == Mode::FifoRelaxed
            && self.not_before(&request) <= self.now
            && self.updated.is_some_and(|update| update.at < self.refreshes.start_of(self.now));
        if self.queue.is_empty() && (late || !mode.waits_for_blank()) {
            outcomes.push(self.show(request));
        } else {
            self.queue.push_back(request);
        }
        outcomes
    }

    /// Moves on to `time`, through each vertical blank up to and including it.
    pub fn advance(&mut self, time: Duration) -> Vec<Outcome> {
        let (time, mut outcomes) = (nanoseconds(time), Vec::new());
        while let Some(blank) = self.next_update().map(nanoseconds).filter(|&blank| blank <= time) {
            outcomes.extend(self.idle_through(blank - 1));
            (self.now, self.refreshes.anchor) = (blank, blank);
            self.take_at_blank(&mut outcomes);
        }
        outcomes.extend(self.idle_through(time));
        self.now = self.now.max(time);
        outcomes
    }

    /// The vertical blank at which the head of the queue will be taken.
    pub fn next_update(&self) -> Option<Duration> {
        let not_before = self.not_before(self.queue.front()?);
        Some(Duration::from_nanos(self.refreshes.first_for(self.now, not_before)))
    }

    /// The waiting frames, oldest first.
    pub fn queued(&self) -> impl Iterator<Item = u64> {
        self.queue.iter().map(|request| request.frame)
    }

    /// Drops the waiting frames that `chosen` picks, as when their swapchain is destroyed.
    pub fn discard(&mut self, chosen: impl Fn(u64) -> bool) -> Vec<Outcome> {
        let dropped = self.queued().filter(|&frame| chosen(frame));
        let outcomes = dropped.map(|frame| self.dropped(frame)).collect();
        self.queue.retain(|request| !chosen(request.frame));
        outcomes
    }

    fn not_before(&self, request: &Request) -> u64 {
        match (request.target, self.updated) {
            (Some(Target::At(time)), _) => nanoseconds(time),
            (Some(Target::AfterPrevious(time)), Some(last)) => {
                last.at.saturating_add(nanoseconds(time))
            }
            _ => 0,
        }
    }

    fn take_at_blank(&mut self, outcomes: &mut Vec<Outcome>) {
        let Some(mut taken) = self.queue.pop_front() else { return };
        let now = Duration::from_nanos(self.now);
        // A relative target counts from the frame before, so that frame must be shown.
        let is_due =
            |next: &Request| next.target.is_none_or(|it| matches!(it, Target::At(at) if at <= now));
        while taken.mode == Mode::FifoLatestReady
            && let Some(newer) = self.take_if(|next| next.mode == taken.mode && is_due(next))
        {
            outcomes.push(self.dropped(taken.frame));
            taken = newer;
        }
        outcomes.push(self.show(taken));
        // These waited only for the requests of an earlier mode to drain.
        while let Some(request) = self.take_if(|next| !next.mode.waits_for_blank()) {
            outcomes.push(self.show(request));
        }
    }

    fn take_if(&mut self, wanted: impl Fn(&Request) -> bool) -> Option<Request> {
        if wanted(self.queue.front()?) { self.queue.pop_front() } else { None }
    }

    fn dropped(&self, frame: u64) -> Outcome {
        Outcome::Dropped { frame, at: Duration::from_nanos(self.now) }
    }

    fn show(&mut self, request: Request) -> Outcome {
        let scanned = self.refreshes.scanned(self.now);
        let whole_from = if scanned.is_some() {
            self.refreshes.start_of(self.now).saturating_add(self.refreshes.longest)
        } else {
            self.refreshes.anchor = self.now;
            self.now
        };
        let before = self.updated.replace(Update { at: self.now, mode: request.mode, whole_from });
        Outcome::Shown {
            frame: request.frame,
            at: Duration::from_nanos(self.now),
            tear: before.and(scanned),
        }
    }

    /// Accounts for the refreshes that begin after now and by `time`, at which no request is taken.
    fn idle_through(&self, time: u64) -> Option<Outcome> {
        let (Update { mode, whole_from, .. }, period) = (self.updated?, self.refreshes.longest);
        let mut last_busy = self.refreshes.start_of(self.now);
        if !mode.is_shared() {
            last_busy = last_busy.max(whole_from);
        }
        let first = last_busy.checked_add(period)?;
        let (at, count) = (Duration::from_nanos(first), time.checked_sub(first)? / period + 1);
        match mode {
            Mode::SharedDemand => None,
            Mode::SharedContinuous => Some(Outcome::Rescanned { at, count }),
            _ => Some(Outcome::Repeated { at, count }),
        }
    }
}
