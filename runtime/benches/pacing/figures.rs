//! The figures that runs are judged by, and their targets.

use std::fmt;

use crate::run::Frame;
use crate::workload::{PHASE, Workload};

/// The first seconds of a run are left out.
const WARM_UP: f64 = 2.0;
/// After a step, the loop is on target once this many frames in a row are.
const WINDOW: usize = 30;

pub struct Figures {
    workload: Workload,
    /// The median from start to display, in refreshes.
    pub latency: f64,
    /// The share of refreshes that were due a new frame and had none.
    pub missed: f64,
    /// The median from start to display, as a multiple of the frame's work.
    latency_over_work: f64,
    gpu_use: f64,
    /// The longest time, in seconds, to get back on target after a step.
    recovery: f64,
    /// The share of frames that kept to the cap's cadence.
    cadence: f64,
    /// The share of frames that appeared within a millisecond of their prediction.
    predicted: Option<f64>,
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut sorted = Vec::from_iter(values);
    sorted.sort_by(f64::total_cmp);
    sorted[sorted.len() / 2]
}

fn share(all: impl Iterator<Item = bool>) -> f64 {
    let (passed, count) =
        all.fold((0, 0), |(passed, count), it| (passed + u32::from(it), count + 1));
    f64::from(passed) / f64::from(count)
}

fn span(frames: &[Frame]) -> f64 {
    frames[frames.len() - 1].shown - frames[0].shown
}

impl Figures {
    pub fn new(workload: Workload, refresh_rate: f64, runs: &[Vec<Frame>]) -> Self {
        let settled: Vec<_> = (runs.iter())
            .map(|run| &run[run.partition_point(|frame| frame.start < run[0].start + WARM_UP)..])
            .collect();
        let frames = || settled.iter().copied().flatten();
        let seconds: f64 = settled.iter().map(|run| span(run)).sum();
        let due = seconds * workload.cap().unwrap_or(refresh_rate);
        // Any five frames in a row must span what the cap says, to the nearest refresh, and each
        // must stay for one of the two nearest counts.
        let ratio = refresh_rate / workload.cap().unwrap_or(refresh_rate);
        let keeps_cadence = |frames: &[Frame]| {
            let is_near = |count: usize| {
                ((span(&frames[..=count]) * refresh_rate).round() - ratio * count as f64).abs()
                    < 0.99
            };
            (1..frames.len()).all(is_near)
        };
        let error = |frame: &Frame| Some((frame.shown - frame.predicted?).abs());
        Self {
            workload,
            latency: median(frames().map(|it| it.shown - it.start)) * refresh_rate,
            missed: (1.0 - (frames().count() - runs.len()) as f64 / due).max(0.0),
            latency_over_work: median(frames().map(|it| (it.shown - it.start) / (it.cpu + it.gpu))),
            gpu_use: settled.iter().flat_map(|run| &run[1..]).map(|it| it.gpu).sum::<f64>()
                / seconds,
            recovery: runs.iter().map(|run| recovery(run, refresh_rate)).fold(0.0, f64::max),
            cadence: share(settled.iter().flat_map(|run| run.windows(6)).map(keeps_cadence)),
            predicted: error(&runs[0][0])
                .map(|_| share(frames().map(|it| error(it) <= Some(1e-3)))),
        }
    }

    /// The target for low latency with present timing at 60 Hz, and whether these figures meet it.
    pub fn target(&self) -> Option<(&'static str, bool)> {
        let within = |latency, missed| self.latency <= latency && self.missed <= missed;
        Some(match self.workload {
            Workload::Light => ("0.45, 0.5%", within(0.45, 0.005)),
            Workload::Uneven => ("0.8, 1%", within(0.8, 0.01)),
            Workload::Overlapped => ("1.6, 60 fps", within(1.6, 0.5 / 60.0)),
            Workload::GpuBound => {
                ("1.15×, 95%", self.latency_over_work <= 1.15 && self.gpu_use >= 0.95)
            }
            Workload::Steps => ("2 s", self.recovery <= 2.0),
            Workload::Capped(_) => (
                "0.45, 100%, 99%",
                self.latency <= 0.45 && self.cadence == 1.0 && self.predicted >= Some(0.99),
            ),
            Workload::Spiky => return None,
        })
    }
}

/// On target is the latency that 60 Hz has as its target, in seconds, at the full frame rate.
fn recovery(run: &[Frame], refresh_rate: f64) -> f64 {
    let after_step = |phase: &[Frame], latency: f64| {
        let is_on_target = |frames: &&[Frame]| {
            let work: f64 = frames[1..].iter().map(|frame| frame.gpu).sum();
            let shortest = ((WINDOW - 1) as f64 / refresh_rate).max(work / 0.95);
            median(frames.iter().map(|it| it.shown - it.start)) <= latency / 60.0
                && span(frames) < shortest + 0.5 / refresh_rate
        };
        // A median holds from the middle of its window.
        let found = phase.windows(WINDOW).find(is_on_target);
        found.map_or(f64::INFINITY, |frames| frames[WINDOW / 2].start - phase[0].start)
    };
    after_step(&run[PHASE..2 * PHASE], 1.6).max(after_step(&run[2 * PHASE..], 0.45))
}

impl fmt::Display for Figures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let percent = |share: f64| format!("{:.1}%", share * 100.0).replace(".0%", "%");
        match self.workload {
            Workload::GpuBound => {
                write!(f, "{:.2}×, {}", self.latency_over_work, percent(self.gpu_use))
            }
            Workload::Steps if self.recovery.is_infinite() => write!(f, "never"),
            Workload::Steps => write!(f, "{:.1} s", self.recovery),
            Workload::Capped(_) => {
                write!(f, "{:.2}, {}", self.latency, percent(self.cadence))?;
                self.predicted.map_or(Ok(()), |share| write!(f, ", {}", percent(share)))
            }
            _ => write!(f, "{:.2}, {}", self.latency, percent(self.missed)),
        }
    }
}
