//! When a run is ended from outside.

use std::time::{Duration, Instant};

use crate::{Event, EventKind};

/// The limits of a run. By default there are none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// The longest wait for the first present.
    pub startup: Option<Duration>,
    /// The longest wait for each later one.
    pub stall: Option<Duration>,
    /// The same, for a program that is waiting for events.
    pub idle: Option<Duration>,
    /// The same, for one that has broken a rule.
    pub after_misuse: Option<Duration>,
    /// The same, for one that is blocked in a Vulkan call.
    pub blocked: Option<Duration>,
    /// The same, once the first process has ended well and left others behind.
    pub background: Duration,
    /// How long it may go on presenting.
    pub duration: Option<Duration>,
    /// Whether its X11 windows are exposed whenever it pauses, as some programs draw only then.
    pub expose: bool,
    /// After how many presents its X11 windows are asked to close.
    pub close_after: Option<u64>,
}

/// How a program has been presenting, in real time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pace {
    /// Successful presents.
    pub presents: u64,
    /// The time until the first.
    pub startup: Duration,
    /// The longest time between two.
    pub longest_gap: Duration,
    /// Whether any came after the first process had ended.
    pub in_background: bool,
}

/// How far a run has come.
pub struct Progress {
    pub pace: Pace,
    pub reached_frame_limit: bool,
    start: Instant,
    last_present: Instant,
    has_misused: bool,
    has_met_fault: bool,
    blocked_threads: u64,
}

impl Progress {
    pub fn start() -> Self {
        let now = Instant::now();
        Self {
            pace: Pace::default(),
            reached_frame_limit: false,
            start: now,
            last_present: now,
            has_misused: false,
            has_met_fault: false,
            blocked_threads: 0,
        }
    }

    pub fn add(&mut self, event: &Event) {
        match event.kind {
            EventKind::Presented { result, .. } if !result.is_error() => {
                match self.pace.presents {
                    0 => self.pace.startup = self.quiet(),
                    _ => self.pace.longest_gap = self.pace.longest_gap.max(self.quiet()),
                }
                self.pace.presents += 1;
                self.last_present = Instant::now();
            }
            EventKind::Misuse { allowed: false, .. } => self.has_misused = true,
            EventKind::Fault { .. } => self.has_met_fault = true,
            EventKind::Blocked { .. } => self.blocked_threads += 1,
            EventKind::Unblocked { .. } => {
                self.blocked_threads = self.blocked_threads.saturating_sub(1);
            }
            EventKind::Stopped { .. } => self.reached_frame_limit = true,
            _ => {}
        }
    }

    /// The time since the last present, or since the start.
    pub fn quiet(&self) -> Duration {
        self.last_present.elapsed()
    }

    pub fn has_stalled(&self, limits: &Limits) -> bool {
        let usual = if self.pace.presents == 0 { limits.startup } else { limits.stall };
        let after_misuse = limits.after_misuse.filter(|_| self.has_misused);
        let blocked = limits.blocked.filter(|_| self.is_blocked());
        [usual, after_misuse, blocked].into_iter().flatten().any(|limit| self.quiet() > limit)
    }

    pub fn may_be_idle(&self, limits: &Limits) -> bool {
        let is_quiet = limits.idle.is_some_and(|limit| self.quiet() > limit);
        is_quiet && (self.pace.presents > 0 || self.has_met_fault) && !self.is_blocked()
    }

    /// Only a present can be late enough, so a hang is never taken for the end of the time.
    pub fn is_out_of_time(&self, limits: &Limits) -> bool {
        limits
            .duration
            .is_some_and(|limit| self.last_present - self.start > self.pace.startup + limit)
    }

    fn is_blocked(&self) -> bool {
        self.blocked_threads > 0
    }
}
