//! Watches frames leave the GPU and reach the screen, and tells the pacer and the measures.
//!
//! Waiting is how most of this is learnt. Whenever the presenter has to sleep, it sleeps on the
//! oldest frame's fence or present, so that the time at which the wait ends is a measurement.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use vblank_vk::vk;

use super::waiter::SharedPacer;
use crate::clock::{Clock, Timestamp};
use crate::lifetimes::Serial;
use crate::managed::ManagedSwapchain;
use crate::measures::Measures;
use crate::pacer::{Displayed, Report, Target};
use crate::recovery::{Call, Pending};
use crate::timing::{Delivery, Link, PresentWait, Timestamps, TimingSource, Waited};
use crate::{Error, Result};

/// More than there can be frames in flight.
const MOST_RENDERING: usize = 32;
/// A wait for a fence ends this long before a deadline, since the clock's sleep is more precise.
const TIMER_SLACK: Duration = Duration::from_micros(500);
/// While a fence and a present are both awaited, they take turns of this length.
const TURN: Duration = Duration::from_millis(1);

pub struct Observer {
    pub pacer: Arc<SharedPacer>,
    pub clock: Arc<dyn Clock>,
    pub measures: Measures,
    pub present_wait: PresentWait,
    timestamps: Timestamps,
    source: TimingSource,
    /// The swapchain that the sources belong to, and whether timing was wanted of it.
    following: (u64, bool),
    /// The frames that the GPU has not been seen to finish.
    rendering: VecDeque<(u64, Serial)>,
    newest: u64,
}

/// The swapchain of this generation, if it is still current and sound.
fn link(managed: &ManagedSwapchain, generation: u64) -> Option<Link<'_>> {
    let swapchain = managed.current().filter(|current| current.granted.generation == generation)?;
    let is_sound = managed.recovery.pending() < Pending::Swapchain;
    is_sound.then_some(Link { context: &managed.context, swapchain })
}

fn can_wait(link: &Link<'_>) -> bool {
    link.swapchain.plan.fixed.present_wait && link.swapchain.granted.mode.is_fifo()
}

impl Observer {
    pub fn new(clock: &Arc<dyn Clock>) -> Self {
        Self {
            pacer: Arc::default(),
            clock: Arc::clone(clock),
            measures: Measures::default(),
            present_wait: PresentWait::default(),
            timestamps: Timestamps::None,
            source: TimingSource::None,
            following: (0, false),
            rendering: VecDeque::with_capacity(MOST_RENDERING),
            newest: 0,
        }
    }

    pub fn source(&self) -> TimingSource {
        self.source
    }

    /// Chooses the source for the current swapchain and its present mode.
    pub fn follow(&mut self, managed: &ManagedSwapchain) {
        let Some(swapchain) = managed.current() else { return };
        let link = Link { context: &managed.context, swapchain };
        let (generation, is_wanted) = (swapchain.granted.generation, managed.config.needs_timing());
        if generation != self.following.0 {
            self.present_wait = PresentWait::default();
        }
        let is_new = (generation, is_wanted) != self.following;
        if is_new {
            self.following = (generation, is_wanted);
            self.timestamps = if is_wanted { Timestamps::new(link) } else { Timestamps::None };
        }
        let can_wait = is_wanted && can_wait(&link) && !self.present_wait.is_disabled();
        let source = match self.timestamps.source() {
            TimingSource::None if can_wait => TimingSource::PresentWait,
            source => source,
        };
        if is_new || source != self.source {
            self.source = source;
            self.present_wait.forget_unseen();
            self.measures.give_up_reports();
            self.pacer.lock().interrupt();
        }
    }

    /// Whether the source was given up after an error, so that another must be chosen.
    pub fn has_lost_source(&self) -> bool {
        match self.source {
            TimingSource::PresentWait => self.present_wait.is_disabled(),
            source => source != self.timestamps.source(),
        }
    }

    pub fn prepare(&mut self, managed: &ManagedSwapchain, target: Option<Target>) -> Delivery {
        let current = managed.current().filter(|it| it.granted.generation == self.following.0);
        let Some(swapchain) = current else { return Delivery::default() };
        self.timestamps.prepare(Link { context: &managed.context, swapchain }, target)
    }

    pub fn submitted(&mut self, frame: u64, serial: Serial) {
        if self.rendering.len() == MOST_RENDERING {
            self.rendering.pop_front();
        }
        self.rendering.push_back((frame, serial));
    }

    #[inline]
    pub fn presented(&mut self, frame: u64) {
        self.newest = frame;
        self.present_wait.presented(frame);
    }

    /// Takes in all that has happened, without waiting. `has_just_waited` says that a frame which
    /// has appeared did so a moment ago.
    pub fn poll(&mut self, managed: &mut ManagedSwapchain, has_just_waited: bool) -> Result<()> {
        while self.wait_for_gpu(managed, Duration::ZERO)? {}
        if self.source == TimingSource::PresentWait {
            self.retry_present_wait(managed)?;
            let mut is_fresh = has_just_waited;
            while let Some(frame) = self.awaited_frame()
                && self.wait_for_present(managed, frame, Duration::ZERO)? == Some(true)
            {
                self.note_seen(frame, std::mem::take(&mut is_fresh));
            }
        }
        self.read_timestamps(managed)
    }

    fn read_timestamps(&mut self, managed: &mut ManagedSwapchain) -> Result<()> {
        let Some(link) = link(managed, self.following.0) else { return Ok(()) };
        let (pacer, measures) = (&self.pacer, &mut self.measures);
        let read = self.timestamps.read(link, self.newest, &mut |report| {
            record(pacer, measures, report, link.now());
        });
        let mut pacer = pacer.lock();
        if let Some(refresh) = self.timestamps.refresh() {
            pacer.set_refresh(refresh);
        }
        measures.statistics.refresh_duration = pacer.refresh().map(|refresh| refresh.duration);
        drop(pacer);
        read.or_else(|error| recover(managed, error, || self.timestamps = Timestamps::None))
    }

    /// Sleeps until the deadline or until something is learnt, and says whether something was.
    pub fn wait_until(
        &mut self,
        managed: &mut ManagedSwapchain,
        deadline: Timestamp,
    ) -> Result<bool> {
        loop {
            let began = self.clock.now();
            let (left, on_gpu) =
                (deadline.since(began), self.rendering.front().map(|(frame, _)| *frame));
            let on_its_way =
                self.awaited_frame().filter(|&frame| on_gpu.is_none_or(|it| frame < it));
            let timeout = match (on_its_way, on_gpu) {
                (Some(_), Some(_)) => left.min(TURN),
                (Some(_), None) => left,
                (None, Some(_)) => left.saturating_sub(TIMER_SLACK),
                (None, None) => Duration::ZERO,
            };
            if timeout.is_zero() {
                break;
            }
            let has_learnt = match on_its_way {
                Some(frame) => {
                    self.wait_for_display(managed, frame, timeout)?
                        | self.wait_for_gpu(managed, Duration::ZERO)?
                }
                None => self.wait_for_gpu(managed, timeout)?,
            };
            if has_learnt {
                return Ok(true);
            }
            // Some drivers time out without having waited.
            if self.clock.now().since(began) < timeout / 2 {
                break;
            }
        }
        self.clock.sleep_until(deadline);
        Ok(false)
    }

    /// The oldest frame that only a present wait can tell about.
    fn awaited_frame(&self) -> Option<u64> {
        self.present_wait.oldest_unseen().filter(|_| self.source == TimingSource::PresentWait)
    }

    /// A frame before the newest that only a present wait can tell about.
    pub fn overdue_frame(&self) -> Option<u64> {
        self.awaited_frame().filter(|&frame| frame < self.newest)
    }

    /// Waits for an overdue frame to appear, and says whether that or anything else was learnt.
    pub fn wait_for_overdue(
        &mut self,
        managed: &mut ManagedSwapchain,
        frame: u64,
        deadline: Timestamp,
    ) -> Result<bool> {
        if self.rendering.is_empty() {
            self.wait_for_display(managed, frame, deadline.since(self.clock.now()))
        } else {
            self.wait_until(managed, deadline)
        }
    }

    /// Waits for a frame to appear, and says whether it did.
    fn wait_for_display(
        &mut self,
        managed: &mut ManagedSwapchain,
        frame: u64,
        timeout: Duration,
    ) -> Result<bool> {
        let is_shown = self.wait_for_present(managed, frame, timeout)? == Some(true);
        if is_shown {
            self.note_seen(frame, true);
        }
        Ok(is_shown)
    }

    /// Waits for the newest frame to appear, and says whether it did; `None` if that cannot be done.
    pub fn wait_for_newest(
        &mut self,
        managed: &mut ManagedSwapchain,
        timeout: Duration,
    ) -> Result<Option<bool>> {
        self.retry_present_wait(managed)?;
        let Some(frame) = self.present_wait.newest() else { return Ok(None) };
        while let Some(earlier) = self.overdue_frame() {
            if !self.wait_for_display(managed, earlier, timeout)? {
                self.present_wait.give_up_newest();
                return Ok(Some(false));
            }
        }
        let is_unseen = self.awaited_frame().is_some();
        let is_shown = self.wait_for_present(managed, frame, timeout)?;
        match is_shown {
            Some(true) if is_unseen => self.note_seen(frame, true),
            Some(false) => self.present_wait.give_up_newest(),
            _ => {}
        }
        Ok(is_shown)
    }

    fn wait_for_present(
        &mut self,
        managed: &mut ManagedSwapchain,
        frame: u64,
        timeout: Duration,
    ) -> Result<Option<bool>> {
        let Some(link) = link(managed, self.following.0).filter(can_wait) else {
            return Ok(None);
        };
        match self.present_wait.wait(link, frame, timeout) {
            Ok(Waited::Shown { is_suboptimal }) => {
                if is_suboptimal {
                    managed.note_suboptimal();
                }
                Ok(Some(true))
            }
            Ok(Waited::TimedOut) => Ok(Some(false)),
            Err(error) => recover(managed, error, || self.present_wait.disable()).map(|()| None),
        }
    }

    fn retry_present_wait(&mut self, managed: &mut ManagedSwapchain) -> Result<()> {
        let link = link(managed, self.following.0).filter(can_wait);
        let retried = link.map_or(Ok(()), |link| self.present_wait.retry(link));
        retried.or_else(|error| recover(managed, error, || self.present_wait.disable()))
    }

    fn note_seen(&mut self, frame: u64, is_fresh: bool) {
        let now = self.clock.now();
        let displayed = if is_fresh { Displayed::At(now) } else { Displayed::By(now) };
        record(&self.pacer, &mut self.measures, Report { frame, rendered: None, displayed }, now);
    }

    /// Waits for the GPU to finish its oldest frame, and says whether it did.
    fn wait_for_gpu(&mut self, managed: &mut ManagedSwapchain, timeout: Duration) -> Result<bool> {
        let Some(&(frame, serial)) = self.rendering.front() else { return Ok(false) };
        let waited = managed.lifetimes.slots.wait_for(serial, timeout);
        let is_rendered = waited.map_err(|error| managed.pass_on(error))?;
        let (now, mut pacer) = (self.clock.now(), self.pacer.lock());
        // A poll comes before each wait, so a wait that succeeds has ended with the rendering.
        if !is_rendered || !timeout.is_zero() {
            pacer.still_rendering(frame, now);
        }
        if is_rendered {
            pacer.rendered(frame, now);
            self.rendering.pop_front();
        }
        Ok(is_rendered)
    }
}

fn record(pacer: &SharedPacer, measures: &mut Measures, report: Report, now: Timestamp) {
    let mut pacer = pacer.lock();
    measures.record(pacer.report(report, now), pacer.refresh());
}

/// Frames can do without being observed, so only what concerns them too goes to recovery. After any
/// other lasting error, `give_up` stops the call from being made again.
fn recover(managed: &mut ManagedSwapchain, error: Error, give_up: impl FnOnce()) -> Result<()> {
    const OUT_OF_DATE: vk::Result = vk::Result::ERROR_OUT_OF_DATE_KHR;
    const MODE_LOST: vk::Result = vk::Result::ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT;
    match error {
        Error::DeviceLost
        | Error::SurfaceLost
        | Error::Vulkan { result: OUT_OF_DATE | MODE_LOST, .. } => {
            return managed.recover(Call::Swapchain, error);
        }
        Error::OutOfMemory => {}
        error => {
            log::warn!("{error}; this swapchain does without that command");
            give_up();
        }
    }
    Ok(())
}
