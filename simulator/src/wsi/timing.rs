//! `VK_EXT_present_timing`: time domains, targets, and a swapchain's queue of results.

use std::collections::VecDeque;
use std::time::Duration;

use vblank_vk::vk::{self, PresentStageFlagsEXT as Stages, PresentTimingInfoFlagsEXT as Flags};

use crate::Profile;
use crate::clock::nanoseconds;
use crate::display::engine::Target;

/// A swapchain's time domain. Its value is its id: none is 0, so a program that does not ask is found out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TimeDomain {
    StageLocal = 1,
    Monotonic = 2,
}

impl TimeDomain {
    pub fn offered(profile: &Profile) -> &'static [Self] {
        if profile.timing.monotonic_domain {
            &[Self::StageLocal, Self::Monotonic]
        } else {
            &[Self::StageLocal]
        }
    }

    pub fn with_id(profile: &Profile, id: u64) -> Option<Self> {
        Self::offered(profile).iter().copied().find(|&domain| domain as u64 == id)
    }

    pub fn to_vk(self) -> vk::TimeDomainKHR {
        match self {
            Self::StageLocal => vk::TimeDomainKHR::PRESENT_STAGE_LOCAL_EXT,
            Self::Monotonic => vk::TimeDomainKHR::CLOCK_MONOTONIC,
        }
    }

    /// How far a stage's clock is ahead of the display's. Each differs, so a program must calibrate.
    pub fn offset(self, stage: Stages) -> Duration {
        match self {
            Self::StageLocal => Duration::from_secs(1000) * stage.as_raw().min(8),
            Self::Monotonic => Duration::ZERO,
        }
    }
}

/// A `VkPresentTimingInfoEXT`.
#[derive(Clone, Copy)]
pub struct TimingRequest {
    pub flags: Flags,
    pub target_time: u64,
    pub domain_id: u64,
    pub stages: Stages,
    pub target_stage: Stages,
}

impl TimingRequest {
    pub fn is_relative(self) -> bool {
        self.flags.contains(Flags::PRESENT_AT_RELATIVE_TIME)
    }

    /// An unknown id falls back to the domain that every swapchain has.
    fn domain(self, profile: &Profile) -> TimeDomain {
        TimeDomain::with_id(profile, self.domain_id).unwrap_or(TimeDomain::StageLocal)
    }

    /// The target on the display's clock, if it has one of a kind that the display supports.
    pub fn target(self, profile: &Profile) -> Option<Target> {
        let mut time = Some(Duration::from_nanos(self.target_time)).filter(|it| !it.is_zero())?;
        if self.flags.contains(Flags::PRESENT_AT_NEAREST_REFRESH_CYCLE)
            && profile.longest_period.is_none()
        {
            time = time.saturating_sub(profile.period / 2);
        }
        if self.is_relative() {
            return profile.timing.relative_targets.then_some(Target::AfterPrevious(time));
        }
        let time = time.saturating_sub(self.domain(profile).offset(self.target_stage));
        profile.timing.absolute_targets.then_some(Target::At(time))
    }
}

/// A `VkCalibratedTimestampInfoKHR`.
#[derive(Clone, Copy)]
pub struct TimestampRequest {
    pub domain: vk::TimeDomainKHR,
    pub of_swapchain: Option<SwapchainClock>,
}

/// A `VkSwapchainCalibratedTimestampInfoEXT`.
#[derive(Clone, Copy)]
pub struct SwapchainClock {
    pub swapchain: vk::SwapchainKHR,
    pub stage: Stages,
    pub domain_id: u64,
}

impl TimestampRequest {
    /// The timestamp, unless the time domain is one of the next driver's. A stale id gives zero.
    pub fn answer(self, now: Duration) -> Option<u64> {
        let local = TimeDomain::StageLocal;
        match self.domain {
            vk::TimeDomainKHR::CLOCK_MONOTONIC => Some(nanoseconds(now)),
            vk::TimeDomainKHR::PRESENT_STAGE_LOCAL_EXT | vk::TimeDomainKHR::SWAPCHAIN_LOCAL_EXT => {
                let clock = self.of_swapchain.filter(|clock| clock.domain_id == local as u64);
                Some(clock.map_or(0, |clock| nanoseconds(now + local.offset(clock.stage))))
            }
            _ => None,
        }
    }
}

/// A `VkPastPresentationTimingEXT`.
pub struct TimingResult {
    pub frame: u64,
    pub id: u64,
    pub request: TimingRequest,
    pub domain: TimeDomain,
    pub stages: Vec<vk::PresentStageTimeEXT>,
    pub is_complete: bool,
}

/// When a frame left the queue.
#[derive(Clone, Copy)]
pub enum Fate {
    Shown { dequeued: Duration, at: Duration },
    Dropped,
}

struct Slot {
    frame: u64,
    id: u64,
    request: TimingRequest,
    rendered: Option<Duration>,
    fate: Option<Fate>,
}

impl Slot {
    /// `None` until the stage is reached, and `Some(None)` if it never will be.
    fn time_of(&self, stage: Stages, now: Duration) -> Option<Option<Duration>> {
        if stage == Stages::QUEUE_OPERATIONS_END
            && let Some(time) = self.rendered.filter(|&it| it <= now)
        {
            return Some(Some(time));
        }
        Some(match self.fate? {
            Fate::Dropped => None,
            Fate::Shown { dequeued, .. } if stage == Stages::REQUEST_DEQUEUED => Some(dequeued),
            Fate::Shown { at, .. } => Some(at),
        })
    }

    fn result(&self, profile: &Profile, now: Duration) -> TimingResult {
        let Self { frame, id, request, .. } = *self;
        let domain = request.domain(profile);
        let reached = |stage| {
            let time = self.time_of(stage, now)?.filter(|_| profile.timing.stages.contains(stage));
            let time = time.map_or(0, |time| nanoseconds(time + domain.offset(stage)));
            Some(vk::PresentStageTimeEXT { stage, time })
        };
        let stages: Vec<_> = request.stages.iter().filter_map(reached).collect();
        let is_complete = stages.len() == request.stages.iter().count();
        TimingResult { frame, id, request, domain, stages, is_complete }
    }
}

/// Each present that asks for stages takes a slot, until its complete result is read.
#[derive(Default)]
pub struct TimingQueue {
    size: usize,
    slots: VecDeque<Slot>,
}

impl TimingQueue {
    /// Fails if more slots than that are taken.
    pub fn resize(&mut self, size: u32) -> bool {
        let fits = self.slots.len() <= size as usize;
        if fits {
            self.size = size as usize;
        }
        fits
    }

    pub fn is_full(&self) -> bool {
        self.slots.len() >= self.size
    }

    pub fn push(&mut self, frame: u64, id: u64, request: TimingRequest) {
        self.slots.push_back(Slot { frame, id, request, rendered: None, fate: None });
    }

    pub fn set_rendered(&mut self, frame: u64, time: Duration) {
        self.slots
            .iter_mut()
            .filter(|it| it.frame == frame)
            .for_each(|it| it.rendered = Some(time));
    }

    pub fn settle(&mut self, frame: u64, fate: Fate) {
        self.slots.iter_mut().filter(|it| it.frame == frame).for_each(|it| it.fate = Some(fate));
    }

    /// How many stages each outstanding present asked for, oldest first.
    pub fn stage_counts(&self) -> impl Iterator<Item = u32> {
        self.slots.iter().map(|slot| slot.request.stages.as_raw().count_ones())
    }

    /// The results that a query with these flags can return.
    pub fn available(
        &self,
        flags: vk::PastPresentationTimingFlagsEXT,
        profile: &Profile,
        now: Duration,
    ) -> Vec<TimingResult> {
        use vk::PastPresentationTimingFlagsEXT as Allow;
        let is_ready = |result: &TimingResult| {
            result.is_complete
                || flags.contains(Allow::ALLOW_PARTIAL_RESULTS) && !result.stages.is_empty()
        };
        let results = self.slots.iter().map(|slot| slot.result(profile, now));
        if flags.contains(Allow::ALLOW_OUT_OF_ORDER_RESULTS) {
            results.filter(is_ready).collect()
        } else {
            results.take_while(is_ready).collect()
        }
    }

    /// Frees the slots of the complete ones among these.
    pub fn mark_read(&mut self, results: &[TimingResult]) {
        self.slots
            .retain(|slot| !results.iter().any(|it| it.is_complete && it.frame == slot.frame));
    }
}
