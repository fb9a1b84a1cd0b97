//! Starting frames, on the presenter's thread or on another.

use std::fmt;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::clock::{Clock, Timestamp};
use crate::pacer::{LONGEST_DELAY, Pacer, Plan, Ticket};

/// A waiting game thread plans again this long before its time, with the reports since.
const LAST_LOOK: Duration = Duration::from_millis(2);

/// A frame that is due to start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FrameStart {
    pub(crate) ticket: Ticket,
    time: Timestamp,
    predicted: Timestamp,
}

impl FrameStart {
    /// When the wait ended.
    pub fn time(&self) -> Timestamp {
        self.time
    }

    /// When the frame is expected on screen: the time to animate to. It always increases from one
    /// frame to the next.
    pub fn predicted_display_time(&self) -> Timestamp {
        self.predicted
    }
}

/// The pacer, which the presenter and its waiters share. No wait holds its lock.
#[derive(Default)]
pub struct SharedPacer {
    pacer: Mutex<Pacer>,
    /// Signalled when a frame is submitted.
    pub submitted: Condvar,
}

impl SharedPacer {
    pub fn lock(&self) -> MutexGuard<'_, Pacer> {
        self.pacer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn start(&self, plan: Plan, busy: Option<Duration>, now: Timestamp) -> FrameStart {
        let (ticket, predicted) = self.lock().start(plan, busy);
        FrameStart { ticket, time: now, predicted }
    }
}

/// Lets a game thread wait for each frame's start while a render thread has the presenter.
///
/// Get one from [`Presenter::frame_waiter`](crate::Presenter::frame_waiter). Send each
/// [`FrameStart`] to the render thread with the frame's data, for
/// [`Frame::set_start`](crate::Frame::set_start).
pub struct FrameWaiter {
    pacer: Arc<SharedPacer>,
    clock: Arc<dyn Clock>,
    last_start: Option<Timestamp>,
}

impl FrameWaiter {
    pub(crate) fn new(pacer: &Arc<SharedPacer>, clock: &Arc<dyn Clock>) -> Self {
        Self { pacer: Arc::clone(pacer), clock: Arc::clone(clock), last_start: None }
    }

    /// Waits as [`Presenter::wait_for_frame`](crate::Presenter::wait_for_frame) does, and also, for
    /// up to 100 ms, until at most one earlier frame has yet to be presented.
    ///
    /// It makes no Vulkan call, and is safe to call after the presenter is dropped.
    pub fn wait(&mut self) -> FrameStart {
        let clock = &*self.clock;
        let busy = self.last_start.map(|start| clock.now().since(start));
        let is_full = |pacer: &mut Pacer| !pacer.has_room();
        drop(self.pacer.submitted.wait_timeout_while(self.pacer.lock(), LONGEST_DELAY, is_full));

        let now = clock.now();
        let mut plan = self.pacer.lock().plan(now);
        if plan.wake > now + LAST_LOOK {
            clock.sleep_until(plan.wake - LAST_LOOK);
            plan = self.pacer.lock().plan(plan.wake - LAST_LOOK);
        }
        clock.sleep_until(plan.wake);
        let start = self.pacer.start(plan, busy, clock.now());
        self.last_start = Some(start.time);
        start
    }
}

impl fmt::Debug for FrameWaiter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FrameWaiter").finish_non_exhaustive()
    }
}
