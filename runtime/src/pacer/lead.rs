//! How long before a vertical blank the compositor needs a frame.
//!
//! No API reports it, so it is probed: the estimate sinks while frames are on time, and rises when
//! one misses its refresh. A frame's *slack* is the time from the end of its rendering to the blank.

use std::time::Duration;

/// Probing lower would risk a miss to gain almost nothing.
const FLOOR: Duration = Duration::from_micros(1500);
const STEP: Duration = Duration::from_micros(500);
/// Android and some desktop compositors queue whole frames of their own.
const MOST_REFRESHES: u32 = 3;
/// Misses this close together, in frames, have one cause.
const BURST: u32 = 6;
/// For how many frames a deadline is trusted before it is probed again, at first and at most.
const FIRST_PATIENCE: u32 = 120;
const LAST_PATIENCE: u32 = 7680;

/// A slack at which a frame missed, while none had succeeded with less.
#[derive(Clone, Copy, Debug)]
struct Deadline {
    slack: Duration,
    patience: u32,
    frames_left: u32,
}

#[derive(Clone, Debug)]
pub struct Lead {
    estimate: Duration,
    limit: Duration,
    deadline: Option<Deadline>,
    /// The least slack that has sufficed lately.
    proven: Option<Duration>,
    frames_since_miss: u32,
    step: Duration,
}

impl Lead {
    pub fn new(refresh: Duration) -> Self {
        Self {
            estimate: (refresh / 2).max(FLOOR),
            limit: (refresh * MOST_REFRESHES).max(FLOOR),
            deadline: None,
            proven: None,
            frames_since_miss: BURST,
            step: STEP,
        }
    }

    /// The slack to plan for.
    pub fn estimate(&self) -> Duration {
        self.estimate
    }

    /// A frame with less slack than this is taken to be late before any report says so.
    pub fn at_least(&self) -> Duration {
        self.trusted_deadline().unwrap_or_default().min(self.estimate)
    }

    fn trusted_deadline(&self) -> Option<Duration> {
        self.deadline.filter(|deadline| deadline.frames_left > 0).map(|deadline| deadline.slack)
    }

    pub fn hit(&mut self, slack: Duration) {
        self.frames_since_miss = self.frames_since_miss.saturating_add(1);
        self.proven = Some(self.proven.map_or(slack, |proven| slack.min(proven + STEP / 256)));
        if let Some(deadline) = &mut self.deadline {
            deadline.frames_left = deadline.frames_left.saturating_sub(1);
            deadline.slack = deadline.slack.min(slack);
        }
        let goal = self.trusted_deadline().map_or(FLOOR, |slack| FLOOR.max(slack + STEP));
        // It sinks no faster than reports can stop it.
        self.estimate -= (self.estimate.saturating_sub(goal) / 32).min(STEP / 2);
    }

    pub fn miss(&mut self, slack: Duration) {
        // Rendering that ends this late is the work's fault.
        if slack + STEP < self.estimate && slack < self.estimate / 2 {
            return;
        }
        let is_burst = self.frames_since_miss < BURST;
        // If less has sufficed, the compositor stumbled, and no lead would have helped.
        let is_deadline = self.proven.is_none_or(|proven| slack < proven);
        let slack = slack.min(if is_deadline { self.estimate + STEP * 4 } else { self.estimate });
        if is_deadline && !is_burst {
            let patience = match self.deadline {
                Some(known) if known.slack.abs_diff(slack) < STEP => {
                    (known.patience * 4).min(LAST_PATIENCE)
                }
                _ => FIRST_PATIENCE,
            };
            self.deadline = Some(Deadline { slack, patience, frames_left: patience });
        }
        self.step = if is_burst { (self.step * 2).min(self.limit / 8) } else { STEP };
        self.estimate = self.estimate.max(slack + self.step).min(self.limit);
        self.frames_since_miss = 0;
        if is_burst {
            self.proven = None;
        }
    }
}
