//! A report's frames, grouped for drawing.

use std::collections::BTreeMap;
use std::time::Duration;

use super::Report;
use crate::{EventKind, Mode};

pub struct Frame {
    pub number: u64,
    pub presented: Duration,
    pub has_target: bool,
    pub fate: Fate,
}

#[derive(Clone, Copy)]
pub enum Fate {
    Failed,
    Queued,
    Dropped,
    /// `until` is unknown for the last.
    Shown {
        at: Duration,
        until: Option<Duration>,
        torn: bool,
    },
}

/// Refreshes in a row that took no new frame.
pub struct Idle {
    pub from: Duration,
    pub count: u64,
    pub rescanned: bool,
}

/// Presents in a row, to one surface and in one mode.
pub struct Run {
    pub mode: Mode,
    pub start: Duration,
    pub end: Duration,
    pub frames: Vec<Frame>,
    pub idle: Vec<Idle>,
    /// Faults and misuse.
    pub alarms: Vec<(Duration, &'static str)>,
}

impl Run {
    pub fn count(&self, chosen: impl Fn(Fate) -> bool) -> usize {
        self.frames.iter().filter(|frame| chosen(frame.fate)).count()
    }

    /// From present to screen, on average.
    pub fn latency(&self) -> Duration {
        let each = self.frames.iter().filter_map(|frame| match frame.fate {
            Fate::Shown { at, .. } => Some(at - frame.presented),
            _ => None,
        });
        each.clone().sum::<Duration>() / each.count().max(1) as u32
    }
}

impl Report {
    /// The runs of each process in turn.
    pub(super) fn runs(&self) -> Vec<Run> {
        let mut events: Vec<_> = self.events.iter().collect();
        events.sort_by_key(|event| event.process);
        let processes = events.chunk_by(|one, other| one.process == other.process);
        processes.flat_map(runs_of).collect()
    }
}

fn runs_of(events: &[&crate::Event]) -> Vec<Run> {
    let mut runs = Vec::<Run>::new();
    let mut surface_of = BTreeMap::new();
    // By surface: its latest run, and the place of the frame on its screen.
    let (mut latest, mut on_screen) = (BTreeMap::<_, usize>::new(), BTreeMap::new());
    // By frame: its run, and its place in that.
    let mut places = BTreeMap::new();
    let mut early_alarms = Vec::new();
    for event in events {
        let time = event.time;
        match event.kind {
            EventKind::SwapchainCreated { swapchain, surface, .. } => {
                surface_of.insert(swapchain, surface);
            }
            EventKind::Presented { frame, swapchain, mode, target, result, .. } => {
                let surface = surface_of.get(&swapchain).copied().unwrap_or_default();
                if latest.get(&surface).is_none_or(|&run| runs[run].mode != mode) {
                    latest.insert(surface, runs.len());
                    let alarms = early_alarms.drain(..).map(|name| (time, name)).collect();
                    let (frames, idle) = Default::default();
                    runs.push(Run { mode, start: time, end: time, frames, idle, alarms });
                }
                let run = &mut runs[latest[&surface]];
                places.insert(frame, (latest[&surface], run.frames.len()));
                let fate = if result.is_error() { Fate::Failed } else { Fate::Queued };
                let has_target = target.is_some();
                run.frames.push(Frame { number: frame, presented: time, has_target, fate });
                run.end = time;
            }
            EventKind::Dropped { frame, .. } => {
                if let Some(&(run, place)) = places.get(&frame) {
                    runs[run].frames[place].fate = Fate::Dropped;
                }
            }
            EventKind::Shown { frame, swapchain, tear, .. } => {
                let Some(&(run, place)) = places.get(&frame) else { continue };
                runs[run].frames[place].fate =
                    Fate::Shown { at: time, until: None, torn: tear.is_some() };
                runs[run].end = time;
                let surface = surface_of.get(&swapchain).copied().unwrap_or_default();
                if let Some((run, place)) = on_screen.insert(surface, (run, place))
                    && let Fate::Shown { until, .. } = &mut runs[run].frames[place].fate
                {
                    *until = Some(time);
                }
            }
            EventKind::Repeated { surface, count } | EventKind::Rescanned { surface, count } => {
                let rescanned = matches!(event.kind, EventKind::Rescanned { .. });
                if let Some(&(run, _)) = on_screen.get(&surface) {
                    runs[run].idle.push(Idle { from: time, count, rescanned });
                }
            }
            EventKind::Fault { .. } | EventKind::Misuse { .. } => {
                let name = match event.kind {
                    EventKind::Fault { fault, .. } => fault.name(),
                    EventKind::Misuse { rule, .. } => rule.name(),
                    _ => continue,
                };
                match runs.last_mut() {
                    Some(run) => run.alarms.push((time, name)),
                    None => early_alarms.push(name),
                }
            }
            _ => {}
        }
    }
    runs
}
