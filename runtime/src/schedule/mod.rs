//! The timed steps of a frame: it is started, acquired, submitted and presented.
//!
//! This is where the pure [`pacer`](crate::pacer) meets the clock and the
//! [`timing`](crate::timing) sources. Without timing or pacing, each step returns at once.

mod observer;
mod waiter;

use std::sync::Arc;
use std::time::Duration;

use self::observer::Observer;
pub use self::waiter::{FrameStart, FrameWaiter};
use crate::clock::Timestamp;
use crate::managed::ManagedSwapchain;
use crate::measures::{Measures, Pending};
use crate::pacer::{Feedback, LONGEST_DELAY, Queueing};
use crate::timing::{Delivery, TimingSource};
use crate::{Context, PresentMode, Result};

/// An acquire that takes this long has waited for the display.
const BLOCKED: Duration = Duration::from_micros(500);

/// The times of the frame in progress.
#[derive(Clone, Copy, Default)]
struct Progress {
    /// When it was due, as of a wait that ended before then.
    due: Option<Timestamp>,
    start: Option<FrameStart>,
    /// When the thread turned to it, for a frame that the pacer does not start.
    began: Option<Timestamp>,
    acquiring_since: Option<Timestamp>,
    blocked: Duration,
}

pub(crate) struct Schedule {
    observer: Observer,
    /// Whether frames are observed at all.
    is_active: bool,
    is_paced: bool,
    frame: Progress,
    /// The frame that is being presented.
    presenting: Option<Pending>,
    /// When the last frame started, moved on by the time it has since spent waiting.
    busy_since: Option<Timestamp>,
    busy: Option<Duration>,
}

impl Schedule {
    pub fn new(context: &Context) -> Self {
        Self {
            observer: Observer::new(context.clock()),
            is_active: false,
            is_paced: false,
            frame: Progress::default(),
            presenting: None,
            busy_since: None,
            busy: None,
        }
    }

    pub fn source(&self) -> TimingSource {
        self.observer.source()
    }

    pub fn measures(&self) -> &Measures {
        &self.observer.measures
    }

    pub fn measures_mut(&mut self) -> &mut Measures {
        &mut self.observer.measures
    }

    pub fn waiter(&self) -> FrameWaiter {
        FrameWaiter::new(&self.observer.pacer, &self.observer.clock)
    }

    /// Follows a swapchain that is new, or has a new plan.
    pub fn follow_swapchain(&mut self, managed: &mut ManagedSwapchain) {
        self.observer.follow(managed);
        self.follow_config(managed);
        if self.is_active {
            // It learns the refresh. An error will show again in the acquire.
            let _ = self.observer.poll(managed, false);
        }
    }

    pub fn follow_config(&mut self, managed: &ManagedSwapchain) {
        let policy = managed.config.pacing;
        (self.is_active, self.is_paced) = (managed.config.needs_timing(), policy.is_paced());
        let queueing = match managed.current().map_or(PresentMode::Fifo, |it| it.granted.mode) {
            PresentMode::Fifo => Queueing::Fifo,
            PresentMode::FifoRelaxed => Queueing::Relaxed,
            PresentMode::FifoLatestReady => Queueing::LatestReady,
            PresentMode::Mailbox => Queueing::Mailbox,
            _ => Queueing::Immediate,
        };
        let feedback = match self.source() {
            TimingSource::PresentTiming | TimingSource::GoogleDisplayTiming => Feedback::Timestamps,
            TimingSource::PresentWait => Feedback::Waiting,
            TimingSource::None => Feedback::None,
        };
        self.observer.pacer.lock().configure(policy, queueing, feedback);
    }

    /// No frames are shown for a while.
    pub fn interrupt(&mut self) {
        self.observer.measures.interrupt();
        self.observer.pacer.lock().interrupt();
        (self.frame, self.busy_since) = (Progress::default(), None);
    }

    /// Waits for the newest frame to appear, and says whether it did; `None` if that cannot be done.
    pub fn wait_for_newest(
        &mut self,
        managed: &mut ManagedSwapchain,
        timeout: Duration,
    ) -> Result<Option<bool>> {
        if self.is_active {
            self.observer.poll(managed, false)?;
        }
        self.observer.wait_for_newest(managed, timeout)
    }

    /// The thread has turned to the next frame.
    #[inline]
    pub fn note_beginning(&mut self) {
        if self.is_active {
            self.frame.began = Some(self.observer.clock.now());
        }
    }

    /// Waits until the next frame is due and starts it, unless `timeout` passes first.
    pub fn start_frame(
        &mut self,
        managed: &mut ManagedSwapchain,
        timeout: Duration,
    ) -> Result<Option<FrameStart>> {
        // A frame that got no image is still due.
        if let (Some(start), Some(_)) = (self.frame.start, self.frame.acquiring_since)
            && self.observer.clock.now() < start.predicted_display_time()
        {
            return Ok(Some(start));
        }
        let asked = self.observer.clock.now();
        self.busy = self.busy_since.take().map(|since| asked.since(since)).or(self.busy);
        // A poll that comes late has overslept. To aim at the next refresh would starve it.
        let overslept = self.frame.due.filter(|due| (asked - LONGEST_DELAY..asked).contains(due));
        let (limit, mut planned_at, mut may_wait_for_display) =
            (asked + timeout, overslept.unwrap_or(asked), self.is_paced);
        let mut due_since = None;
        let plan = loop {
            if self.is_active {
                self.observer.poll(managed, false)?;
            }
            let (plan, now) =
                (self.observer.pacer.lock().plan(planned_at), self.observer.clock.now());
            if plan.wake > now {
                if now >= limit {
                    self.frame.due = Some(plan.wake);
                    return Ok(None);
                }
                // Planning as of the time to wake keeps an oversleep from costing the refresh.
                let wake = plan.wake.min(limit);
                let has_learnt = self.observer.wait_until(managed, wake)?;
                planned_at = if has_learnt { self.observer.clock.now() } else { wake };
            } else if let Some(frame) =
                self.observer.overdue_frame().filter(|_| may_wait_for_display)
            {
                // With only present wait, a queue that is any deeper could not be seen.
                let deadline = limit.min(*due_since.get_or_insert(now) + LONGEST_DELAY);
                may_wait_for_display = self.observer.wait_for_overdue(managed, frame, deadline)?;
                planned_at = self.observer.clock.now();
            } else {
                break plan;
            }
        };
        self.observer.pacer.lock().abandon_started();
        let start = self.observer.pacer.start(plan, self.busy.take(), self.observer.clock.now());
        self.frame = Progress { start: Some(start), ..Progress::default() };
        self.busy_since = Some(start.time());
        Ok(Some(start))
    }

    /// Starts the frame if nothing else has, and says whether it is due.
    #[inline]
    pub fn before_acquire(
        &mut self,
        managed: &mut ManagedSwapchain,
        timeout: Duration,
    ) -> Result<bool> {
        if !self.is_active {
            return Ok(true);
        }
        let has_waiter = Arc::strong_count(&self.observer.pacer) > 1;
        let must_start = self.is_paced && self.frame.start.is_none() && !has_waiter;
        if must_start && self.start_frame(managed, timeout)?.is_none() {
            return Ok(false);
        }
        self.frame.acquiring_since.get_or_insert(self.observer.clock.now());
        Ok(true)
    }

    #[inline]
    pub fn after_acquire(&mut self, managed: &mut ManagedSwapchain) {
        let Some(since) = self.frame.acquiring_since.take() else { return };
        let blocked = self.observer.clock.now().since(since);
        self.frame.blocked += blocked;
        self.frame.began.get_or_insert(since);
        self.busy_since = self.busy_since.map(|since| since + blocked);
        // The frame goes ahead, and an error that lasts will show in its present.
        let _ = self.observer.poll(managed, blocked >= BLOCKED);
    }

    pub fn set_start(&mut self, start: FrameStart) {
        self.frame.start = Some(start);
    }

    /// Says what to add to the present of a submitted frame, and holds the frame back if only the
    /// runtime can keep its target.
    #[inline]
    pub fn before_present(
        &mut self,
        managed: &mut ManagedSwapchain,
        id: u64,
        target: Option<Timestamp>,
    ) -> Option<Delivery> {
        (self.is_active || target.is_some() || self.frame.start.is_some())
            .then(|| self.deliver(managed, id, target))
    }

    fn deliver(
        &mut self,
        managed: &mut ManagedSwapchain,
        id: u64,
        target: Option<Timestamp>,
    ) -> Delivery {
        let (Progress { start, began, blocked, .. }, observer) =
            (std::mem::take(&mut self.frame), &mut self.observer);
        let is_fifo = managed.current().is_some_and(|current| current.granted.mode.is_fifo());
        let (submitted, ticket) = (observer.clock.now(), start.map(|start| start.ticket));
        let (interval, for_display) = observer.pacer.lock().submit(
            ticket,
            id,
            blocked,
            target.filter(|_| is_fifo),
            submitted,
        );
        observer.pacer.submitted.notify_all();
        observer.submitted(id, managed.lifetimes.slots.last_submitted());

        let delivery = observer.prepare(managed, for_display);
        if let Some(wanted) = delivery.hold_until {
            let time = wanted.min(submitted + managed.config.timeout.max(interval));
            // The present reports an error that lasts.
            while observer.poll(managed, false).is_ok()
                && matches!(observer.wait_until(managed, time), Ok(true))
            {}
            if time < wanted {
                observer.pacer.lock().drop_target(id, time);
            }
        }
        let presented = observer.clock.now();
        observer.pacer.lock().present(id, delivery.held_for, presented);
        self.busy_since = self.busy_since.map(|since| since + presented.since(submitted));
        self.presenting = Some(Pending {
            frame: id,
            start: start.map(|start| start.time()).or(began).unwrap_or(submitted),
            presented,
            predicted: start.map(|start| start.predicted_display_time()),
            target,
            interval,
            is_unreported: delivery.is_unreported,
        });
        delivery
    }

    /// The driver has accepted the frame.
    #[inline]
    pub fn after_present(&mut self, managed: &mut ManagedSwapchain, id: u64) {
        self.observer.presented(id);
        self.observer.measures.statistics.frames_presented += 1;
        if let Some(frame) = self.presenting.take().filter(|_| self.is_active) {
            self.observer.measures.presented(frame);
            if self.source() == TimingSource::None {
                self.observer.measures.give_up_reports();
            }
            // The frame was presented all the same, and the next acquire reports what lasts.
            let _ = self.observer.poll(managed, false);
            if self.observer.has_lost_source() {
                self.follow_swapchain(managed);
            }
            self.note_beginning();
        }
    }
}
