//! Sorting one process's events into runs.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use vblank_vk::vk;

use super::MOST_LANES;
use super::run::{Fate, Frame, Idle, Run};
use crate::{Event, EventKind, Mode, Rule};

/// More would not be drawn.
const MOST_ALARMS: usize = 50 * MOST_LANES;

/// A run, by the number of its first frame.
type RunId = u64;

#[derive(Default)]
pub struct Process {
    period: Duration,
    runs: BTreeMap<RunId, Run>,
    surface_of: BTreeMap<vk::SwapchainKHR, vk::SurfaceKHR>,
    latest: BTreeMap<vk::SurfaceKHR, RunId>,
    on_screen: BTreeMap<vk::SurfaceKHR, (RunId, u64)>,
    queued: BTreeMap<u64, RunId>,
    /// Repeats count only once another frame has followed them.
    repeats: BTreeMap<RunId, u64>,
    early_alarms: Vec<&'static str>,
    alarms: usize,
    /// Each is marked once, or a rule that every frame breaks would bury the faults.
    broken: BTreeSet<Rule>,
}

impl Process {
    pub fn new(period: Duration) -> Self {
        Self { period, ..Self::default() }
    }

    pub fn runs(&self) -> impl Iterator<Item = &Run> {
        self.runs.values()
    }

    pub fn add(&mut self, &Event { time, ref kind, .. }: &Event) {
        match *kind {
            EventKind::SwapchainCreated { swapchain, surface, .. } => {
                self.surface_of.insert(swapchain, surface);
            }
            EventKind::Presented { frame: number, swapchain, mode, target, result, .. } => {
                let fate = if result.is_error() { Fate::Failed } else { Fate::Queued };
                let frame = Frame { number, presented: time, has_target: target.is_some(), fate };
                self.present(self.surface(swapchain), mode, frame);
            }
            EventKind::Dropped { frame, .. } => {
                self.settle(frame, Fate::Dropped);
            }
            EventKind::Shown { frame, swapchain, tear, .. } => {
                let fate = Fate::Shown { at: time, until: None, torn: tear.is_some() };
                if let Some(run) = self.settle(frame, fate)
                    && let Some(before) =
                        self.on_screen.insert(self.surface(swapchain), (run, frame))
                    && let Some(before) =
                        self.runs.get_mut(&before.0).and_then(|it| it.frame(before.1))
                    && let Fate::Shown { until, .. } = &mut before.fate
                {
                    *until = Some(time);
                }
            }
            EventKind::Repeated { surface, count } | EventKind::Rescanned { surface, count } => {
                let rescanned = matches!(kind, EventKind::Rescanned { .. });
                if let Some(&(id, _)) = self.on_screen.get(&surface)
                    && let Some(run) = self.runs.get_mut(&id)
                {
                    run.idle.push(Idle { from: time, count, rescanned });
                    *self.repeats.entry(id).or_default() += if rescanned { 0 } else { count };
                }
            }
            EventKind::Fault { fault, .. } if self.alarms < MOST_ALARMS => {
                self.alarm(time, fault.name());
            }
            EventKind::Misuse { rule, allowed: false, .. } if self.broken.insert(rule) => {
                self.alarm(time, rule.name());
            }
            _ => {}
        }
    }

    fn surface(&self, swapchain: vk::SwapchainKHR) -> vk::SurfaceKHR {
        self.surface_of.get(&swapchain).copied().unwrap_or_default()
    }

    fn present(&mut self, surface: vk::SurfaceKHR, mode: Mode, frame: Frame) {
        let goes_on = |id: &RunId| self.runs.get(id).is_some_and(|run| run.mode == mode);
        let id = self.latest.get(&surface).copied().filter(goes_on).unwrap_or(frame.number);
        if self.latest.insert(surface, id) != Some(id) {
            self.forget_runs();
        }
        let time = frame.presented;
        let run = self.runs.entry(id).or_insert_with(|| Run::new(mode, time, self.period));
        run.alarms.extend(self.early_alarms.drain(..).map(|name| (time, name)));
        self.queued.extend(matches!(frame.fate, Fate::Queued).then_some((frame.number, id)));
        run.push(frame);
    }

    /// Returns the frame's run.
    fn settle(&mut self, number: u64, fate: Fate) -> Option<RunId> {
        let id = self.queued.remove(&number)?;
        let run = self.runs.get_mut(&id)?;
        let frame = run.frame(number)?;
        frame.fate = fate;
        let presented = frame.presented;
        if let Fate::Shown { at, torn, .. } = fate {
            run.end = run.end.max(at);
            run.totals.shown += 1;
            run.totals.torn += u64::from(torn);
            run.totals.latency += at.saturating_sub(presented);
            run.totals.repeated += self.repeats.remove(&id).unwrap_or(0);
        } else {
            run.totals.dropped += 1;
        }
        Some(id)
    }

    fn alarm(&mut self, time: Duration, name: &'static str) {
        self.alarms += 1;
        match self.runs.values_mut().next_back() {
            Some(run) => run.alarms.push((time.max(run.start), name)),
            None => self.early_alarms.push(name),
        }
    }

    /// A program may change its mode with every frame.
    fn forget_runs(&mut self) {
        let recent = self.runs.iter().skip(MOST_LANES).rev().nth(MOST_LANES);
        if let Some((&id, _)) = recent.filter(|(_, run)| run.alarms.is_empty()) {
            self.runs.remove(&id);
            self.repeats.remove(&id);
        }
    }
}
