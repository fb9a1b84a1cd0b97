//! The clock that a context was given, or else the system's.

use std::fmt;
use std::sync::Arc;
use std::time::Instant;

use super::sleep::SystemClock;
use super::{Clock, Timestamp};

#[derive(Clone)]
pub struct Timebase {
    pub clock: Arc<dyn Clock>,
    /// One moment on both clocks, if the clock is not the system's.
    origin: Option<(Instant, Timestamp)>,
}

impl Timebase {
    pub fn new(clock: Arc<dyn Clock>) -> Self {
        Self { origin: Some((Instant::now(), clock.now())), clock }
    }

    /// The time, for measuring timeouts.
    #[inline]
    pub fn instant(&self) -> Instant {
        match self.origin {
            None => Instant::now(),
            Some((instant, time)) => instant + self.clock.now().since(time),
        }
    }
}

impl Default for Timebase {
    fn default() -> Self {
        Self { clock: Arc::new(SystemClock::default()), origin: None }
    }
}

impl fmt::Debug for Timebase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.origin.is_some() { "Custom" } else { "System" })
    }
}
