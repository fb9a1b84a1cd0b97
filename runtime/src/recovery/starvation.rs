//! A swapchain that gives no image may have lost them all, so it is recreated now and then.

use std::time::{Duration, Instant};

const FIRST_PATIENCE: Duration = Duration::from_secs(1);
/// The patience doubles this often while no image comes back, as in a hidden window. Once the
/// window shows again, frames resume within the longest patience.
const DOUBLINGS: u32 = 2;
/// While frames may just be waiting for their target times.
const PATIENCE_WITH_TARGETS: Duration = Duration::from_secs(30);

#[derive(Debug, Default)]
pub struct Starvation {
    since: Option<Instant>,
    recreations: u32,
    /// The last present had a target time.
    pub has_target_time: bool,
}

impl Starvation {
    /// Only elapsed time counts: some drivers return `TIMEOUT` without having waited.
    pub fn is_due(&mut self, start: Instant, now: Instant) -> bool {
        let patience = if self.has_target_time {
            PATIENCE_WITH_TARGETS
        } else {
            FIRST_PATIENCE * (1 << self.recreations)
        };
        let is_due = now.saturating_duration_since(*self.since.get_or_insert(start)) >= patience;
        if is_due {
            self.since = Some(now);
            self.recreations = DOUBLINGS.min(self.recreations + 1);
        }
        is_due
    }

    /// A new swapchain's first images prove nothing, so only one that came back ends the back-off.
    #[inline]
    pub fn end(&mut self, image_came_back: bool) {
        self.since = None;
        if image_came_back {
            self.recreations = 0;
        }
    }
}
