//! Sleeping until a deadline, more precisely than the system's timer.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use super::{Clock, Timestamp};
use crate::deadline::nanos;

/// Spinning costs power, so a worse oversleep is left for the pacer to allow for.
const LONGEST_SPIN: Duration = Duration::from_micros(400);
/// No more than this part of a wait is spun, which bounds the cost at any frame rate.
const SPIN_DIVISOR: u32 = 32;

/// The system's clock. It sleeps until the usual oversleep before a deadline, and spins from there.
#[derive(Debug, Default)]
pub struct SystemClock {
    oversleep_nanos: AtomicU64,
}

impl Clock for SystemClock {
    fn now(&self) -> Timestamp {
        Timestamp::now()
    }

    fn sleep_until(&self, deadline: Timestamp) {
        let wait = deadline.since(self.now());
        let oversleep = Duration::from_nanos(self.oversleep_nanos.load(Ordering::Relaxed));
        let spin = oversleep.min(wait / SPIN_DIVISOR);
        if !wait.is_zero() {
            std::thread::sleep(wait - spin);
            let learnt = learn(oversleep, self.now().since(deadline - spin));
            self.oversleep_nanos.store(nanos(learnt), Ordering::Relaxed);
        }
        while self.now() < deadline {
            std::hint::spin_loop();
        }
    }
}

/// Rises fast and falls slowly, and so settles near the top of what is usual.
fn learn(estimate: Duration, observed: Duration) -> Duration {
    let observed = observed.min(LONGEST_SPIN);
    if observed > estimate {
        estimate + (observed - estimate) / 4
    } else {
        estimate - (estimate - observed) / 16
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sleep_never_ends_early() {
        let clock = SystemClock::default();
        for micros in (0..2000).step_by(100) {
            let deadline = clock.now() + Duration::from_micros(micros);
            clock.sleep_until(deadline);
            assert!(clock.now() >= deadline);
        }
    }

    #[test]
    fn the_spin_follows_the_oversleep_up_to_its_limit() {
        let settle = |from, observed| (0..200).fold(from, |estimate, _| learn(estimate, observed));
        let stalled = settle(Duration::ZERO, Duration::from_secs(5));
        assert!((LONGEST_SPIN * 9 / 10..=LONGEST_SPIN).contains(&stalled));
        assert_eq!(settle(stalled, Duration::from_micros(60)).as_micros(), 60);
    }
}
