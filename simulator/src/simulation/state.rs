//! The parts of one simulator, and the few steps that every command shares.

use std::time::Duration;

use vblank_vk::{VkResult, vk};

use crate::display::{Gpu, Time};
use crate::event::{Recorder, Sink};
use crate::faults::{self, Due, Schedule, Traps, WindowChange};
use crate::random::Random;
use crate::rules::Judge;
use crate::wsi::{self, Swapchain, Wsi};
use crate::{Builder, EventKind, Exclusivity, Object};

pub struct State {
    pub settings: Builder,
    pub time: Time,
    pub gpu: Gpu,
    pub wsi: Wsi,
    pub judge: Judge,
    pub schedule: Schedule,
    pub traps: Traps,
    pub recorder: Recorder,
    /// Two generators, so that the order of images does not move the faults.
    pub image_order: Random,
    pub fault_choices: Random,
    /// What faults have asked of real windows. It is done once the lock is free.
    pub window_changes: Vec<(vk::SurfaceKHR, WindowChange)>,
    pub successful_presents: u64,
}

impl State {
    pub fn new(settings: &Builder, sink: Option<Box<dyn Sink>>) -> Self {
        let mut state = Self {
            settings: settings.clone(),
            time: Time::new(settings.clock, settings.profile.period),
            gpu: Gpu::new(settings.gpu_times.clone()),
            wsi: Wsi::new(settings.profile.clone()),
            judge: Judge::default(),
            schedule: Schedule::new(settings.faults.clone()),
            traps: Traps::default(),
            recorder: Recorder::new(settings, sink),
            image_order: Random(settings.seed),
            fault_choices: Random(!settings.seed),
            window_changes: Vec::new(),
            successful_presents: 0,
        };
        let due = state.schedule.at_start();
        state.trigger(due);
        state
    }

    pub fn now(&self) -> Duration {
        self.time.now()
    }

    /// Lets virtual time pass, or catches up with real time, and runs the displays up to then.
    pub fn pass(&mut self, time: Duration) {
        self.record_findings();
        self.time.pass(time);
        for (time, update) in wsi::advance(&mut self.wsi, self.time.now()) {
            self.recorder.record_update(time, update);
        }
    }

    /// Charges for a poll that found nothing.
    pub fn poll(&mut self) {
        let cost = self.time.next_poll_cost();
        self.pass(cost);
    }

    /// When something will next change without the program's doing.
    pub fn next_change(&self) -> Option<Duration> {
        let now = self.now();
        [self.wsi.next_change(now), self.gpu.next_change(now), self.traps.next_change(now)]
            .into_iter()
            .flatten()
            .min()
    }

    /// The swapchain that a command names, which must exist.
    pub fn swapchain(&mut self, handle: vk::SwapchainKHR) -> VkResult<&mut Swapchain> {
        self.judge.existing(&self.wsi, handle);
        self.wsi.swapchain(handle)
    }

    pub fn trigger(&mut self, all: impl IntoIterator<Item = Due>) {
        for due @ Due { fault, planned } in all {
            let now = self.now();
            let Some(effects) =
                faults::apply(fault, &mut self.wsi, &mut self.traps, &mut self.fault_choices, now)
            else {
                self.schedule.postpone(due);
                continue;
            };
            if let Some(swapchain) = effects.lost_exclusivity {
                self.record(EventKind::Exclusivity { swapchain, change: Exclusivity::Lost });
            }
            self.window_changes.extend(effects.window_changes);
            self.judge.note_losses(&self.wsi);
            self.record(EventKind::Fault { fault, planned });
        }
    }

    pub fn record(&mut self, kind: EventKind) {
        self.record_findings();
        self.recorder.record(self.time.now(), kind);
    }

    pub fn count(&mut self, object: Object, change: i32) {
        self.record(EventKind::Counted { object, change });
    }

    /// Notes what a command is about to return.
    pub fn record_result(&mut self, result: vk::Result) {
        self.record_findings();
        self.recorder.record_result(self.time.now(), result);
    }

    pub fn record_findings(&mut self) {
        for violation in self.judge.findings.violations.drain(..) {
            self.recorder.record_misuse(self.time.now(), violation);
        }
    }
}
