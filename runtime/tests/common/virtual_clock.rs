//! Runs the runtime on a simulator's clock.

use std::sync::Arc;
use std::time::Duration;

use vblank::{Clock, Timestamp};
use vblank_sim::{DisplayClock, Simulator};

struct VirtualClock(DisplayClock);

impl Clock for VirtualClock {
    fn now(&self) -> Timestamp {
        Timestamp::from_nanos(self.0.now().as_nanos() as u64)
    }

    fn sleep_until(&self, deadline: Timestamp) {
        self.0.sleep_until(Duration::from_nanos(deadline.as_nanos()));
    }
}

pub fn of(display: &Simulator) -> Arc<dyn Clock> {
    Arc::new(VirtualClock(display.clock()))
}
