//! A device, and what will signal its fences and semaphores.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::time::Duration;

use vblank_vk::vk;

use crate::extension::{Extension, Feature};

/// One batch of a submission.
#[derive(Default)]
pub struct Batch {
    pub waits: Vec<vk::Semaphore>,
    pub commands: Vec<vk::CommandBuffer>,
    /// Each with its value, which only a timeline semaphore has.
    pub signals: Vec<(vk::Semaphore, u64)>,
}

/// What signals a fence. The next driver knows only of the first.
#[derive(Clone, Copy)]
pub enum FenceSignal {
    Submission {
        ends: Duration,
    },
    /// A present, as late as it can: when its frame leaves the queue.
    Present {
        swapchain: vk::SwapchainKHR,
        frame: u64,
        rendered: Duration,
    },
    Done,
    /// A present, but for a fault.
    Stuck,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FenceStatus {
    /// Nothing has been asked to signal it.
    Unused,
    /// The simulated GPU or the display will signal it.
    Pending,
    /// It is signaled once the next driver says so.
    UpToNextDriver,
    Signaled,
}

#[derive(Default)]
pub struct Device {
    pub instance: vk::Instance,
    /// Its own and its instance's.
    pub extensions: Vec<Extension>,
    pub features: Vec<Feature>,
    pub lost: bool,
    pub fences: BTreeMap<vk::Fence, FenceSignal>,
    /// The binary semaphores whose signal the next driver has been given. It hears of no acquire.
    signaled: BTreeSet<vk::Semaphore>,
    /// For each timeline semaphore, the values that the simulated GPU has yet to reach, and when it will.
    timelines: BTreeMap<vk::Semaphore, VecDeque<(u64, Duration)>>,
}

impl Device {
    pub fn new(
        instance: vk::Instance,
        extensions: &[Extension],
        mut features: Vec<Feature>,
    ) -> Self {
        features.retain(|feature| feature.comes_with(extensions));
        Self { instance, extensions: extensions.into(), features, ..Self::default() }
    }

    pub fn add_timeline(&mut self, semaphore: vk::Semaphore) {
        self.timelines.insert(semaphore, VecDeque::new());
    }

    pub fn is_timeline(&self, semaphore: vk::Semaphore) -> bool {
        self.timelines.contains_key(&semaphore)
    }

    pub fn forget_semaphore(&mut self, semaphore: vk::Semaphore) {
        self.signaled.remove(&semaphore);
        self.timelines.remove(&semaphore);
    }

    /// Enters a batch that ends at `ends`, and returns the semaphores that the next driver must
    /// first be made to signal: those of acquires, and any that would make it hang.
    pub fn submit(&mut self, batch: &Batch, now: Duration, ends: Duration) -> Vec<vk::Semaphore> {
        let mut owed = batch.waits.clone();
        owed.retain(|&semaphore| !self.is_timeline(semaphore) && !self.signaled.remove(&semaphore));
        for &(semaphore, value) in &batch.signals {
            if let Some(pending) = self.timelines.get_mut(&semaphore) {
                pending.push_back((value, ends));
                pending.retain(|&(_, time)| time > now);
            } else {
                self.signaled.insert(semaphore);
            }
        }
        owed
    }

    /// Enters a present's waits, and returns those that the next driver can make.
    pub fn consume(&mut self, waits: &[vk::Semaphore]) -> Vec<vk::Semaphore> {
        waits.iter().copied().filter(|semaphore| self.signaled.remove(semaphore)).collect()
    }

    /// The highest value that the simulated GPU lets a timeline semaphore have.
    pub fn timeline_limit(&self, semaphore: vk::Semaphore, now: Duration) -> u64 {
        let pending = self.timelines.get(&semaphore).into_iter().flatten().filter(|it| it.1 > now);
        pending.map(|&(value, _)| value.saturating_sub(1)).min().unwrap_or(u64::MAX)
    }

    /// Ends the presents' operations, as an idle queue does even while their frames wait to be shown.
    pub fn finish_presents(&mut self, chosen: impl Fn(vk::SwapchainKHR) -> bool) {
        for signal in self.fences.values_mut() {
            if matches!(*signal, FenceSignal::Present { swapchain, .. } if chosen(swapchain)) {
                *signal = FenceSignal::Done;
            }
        }
    }
}
