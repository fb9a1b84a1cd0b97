//! How long rendering takes.

use std::collections::VecDeque;
use std::time::Duration;

/// One GPU, which runs the batches of all queues in the order of their submission.
pub struct Gpu {
    /// The time of each frame in turn.
    script: Vec<Duration>,
    frame: usize,
    /// A frame's whole time goes to its first batch that has commands.
    frame_is_charged: bool,
    /// When each batch that takes time will end.
    ends: VecDeque<Duration>,
}

impl Gpu {
    pub fn new(script: Vec<Duration>) -> Self {
        Self { script, frame: 0, frame_is_charged: false, ends: VecDeque::new() }
    }

    pub fn set_frame_time(&mut self, time: Duration) {
        self.script = vec![time];
    }

    /// Takes a batch, and says when it will end.
    pub fn run(&mut self, now: Duration, has_commands: bool) -> Duration {
        self.ends.retain(|&end| end > now);
        if has_commands && !self.script.is_empty() && !self.frame_is_charged {
            let time = self.script[self.frame % self.script.len()];
            self.ends.push_back(self.idle_at(now).saturating_add(time));
            self.frame_is_charged = true;
        }
        self.idle_at(now)
    }

    pub fn end_frame(&mut self) {
        self.frame = self.frame.wrapping_add(1);
        self.frame_is_charged = false;
    }

    /// When all that has been submitted will have ended.
    pub fn idle_at(&self, now: Duration) -> Duration {
        self.ends.back().map_or(now, |&end| end.max(now))
    }

    /// When a batch will next end.
    pub fn next_change(&self, now: Duration) -> Option<Duration> {
        self.ends.iter().copied().find(|&end| end > now)
    }
}
