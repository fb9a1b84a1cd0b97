//! One run of one loop, through the runtime, on the simulator's virtual clock.

use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use vblank::{Config, Context, Features, Pacing, Presenter};
use vblank_sim::{Clock, EventKind, Profile, Simulator};
use vblank_testbed::Driver;

use crate::rivals::{Oracle, Timer};
use crate::workload::{PHASE, Workload};
use crate::{common, virtual_clock};

pub const FRAMES: usize = 3 * PHASE;
const LEAD: Duration = Duration::from_millis(1);

#[derive(Clone, Copy, PartialEq)]
pub enum Loop {
    Unpaced,
    Pace,
    Timer,
    Oracle,
    Paced(Pacing, Source),
}

/// What is left switched on of the display's timing.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    PresentTiming,
    NoTargets,
    Google,
    PresentWait,
    None,
}

impl Loop {
    pub const LOW_LATENCY: Self = Self::Paced(Pacing::LowLatency, Source::PresentTiming);
    pub const SMOOTH: Self = Self::Paced(Pacing::Smooth, Source::PresentTiming);

    pub fn name(self) -> &'static str {
        match self {
            Self::Unpaced => "no pacing",
            Self::Pace => "pace",
            Self::Timer => "timer",
            Self::Oracle => "oracle",
            Self::Paced(Pacing::Smooth, _) => "smooth",
            Self::Paced(_, Source::PresentTiming) => "low latency",
            Self::Paced(_, Source::NoTargets) => "no targets",
            Self::Paced(_, Source::Google) => "GOOGLE timing",
            Self::Paced(_, Source::PresentWait) => "present wait",
            Self::Paced(_, Source::None) => "no source",
        }
    }

    fn features(self) -> Features {
        let source = if let Self::Paced(_, source) = self { source } else { Source::PresentTiming };
        let mut features = Features::all();
        features.present_timing = matches!(source, Source::PresentTiming | Source::NoTargets);
        features.present_at_absolute_time = source == Source::PresentTiming;
        features.present_at_relative_time = source == Source::PresentTiming;
        features.display_timing = source == Source::Google;
        features.present_wait = source != Source::None;
        features.present_wait2 = source != Source::None;
        features
    }
}

/// A frame's times in seconds. `shown` is the simulator's account, not the runtime's.
#[derive(Clone, Copy)]
pub struct Frame {
    pub start: f64,
    pub predicted: Option<f64>,
    pub shown: f64,
    pub cpu: f64,
    pub gpu: f64,
}

pub fn run(kind: Loop, workload: Workload, refresh_rate: f64, seed: u64) -> Vec<Frame> {
    static DRIVER: LazyLock<PathBuf> = LazyLock::new(|| Driver::Mock.install().unwrap());
    let is_variable = workload == Workload::GpuBound;
    let profile = Profile::built_in("everything").unwrap().with_compositor_lead(LEAD).unwrap();
    let profile = match is_variable {
        true => profile.with_variable_refresh(24.0, refresh_rate).unwrap(),
        false => profile.with_refresh(refresh_rate).unwrap(),
    };
    let refresh = (!is_variable).then(|| profile.refresh_period());
    let builder = Simulator::builder().profile(profile).clock(Clock::Virtual).pixels(false);
    // SAFETY: the test bed's driver is a real one.
    let display = unsafe { builder.frame_time(Duration::ZERO).start_on_driver(&*DRIVER) }.unwrap();
    let builder = Context::builder().entry(display.entry()).clock(virtual_clock::of(&display));
    let context = builder.features(kind.features()).build_headless().unwrap();
    let mut presenter = Presenter::headless(&context, [16, 16], config(kind, workload)).unwrap();

    let mut random = fastrand::Rng::with_seed(seed);
    let mut timer = Timer::new(workload.cap(), refresh_rate);
    let mut oracle = Oracle::new(refresh, LEAD, workload.cap());
    // The display's phase is a matter of chance.
    display.spend(Duration::from_micros(random.u64(..20_000)));
    let mut frames = Vec::new();
    for frame in 0..FRAMES + 8 {
        let (cost, mut predicted) = (workload.cost(frame, &mut random), None);
        match kind {
            Loop::Unpaced => {}
            Loop::Pace => drop(presenter.pace().unwrap()),
            Loop::Timer => display.sleep_until(timer.start(display.now())),
            Loop::Oracle => display.sleep_until(oracle.start(display.now(), cost)),
            Loop::Paced(..) => {
                let time = presenter.wait_for_frame().unwrap().predicted_display_time();
                predicted = Some(time.as_nanos() as f64 / 1e9);
            }
        }
        let [start, cpu, gpu] = [display.now(), cost.cpu, cost.gpu].map(|it| it.as_secs_f64());
        frames.push(Frame { start, predicted, shown: f64::NAN, cpu, gpu });
        display.spend(cost.cpu);
        display.set_gpu_time(cost.gpu);
        common::show(&mut presenter, [0; 3], 1);
    }

    for event in display.report().events() {
        match &event.kind {
            EventKind::Shown { frame, .. } => {
                frames[*frame as usize - 1].shown = event.time.as_secs_f64()
            }
            misuse @ EventKind::Misuse { .. } => panic!("{misuse:?}"),
            _ => {}
        }
    }
    frames.truncate(FRAMES);
    assert!(frames.iter().all(|frame| frame.shown.is_finite()), "FIFO dropped a frame");
    frames
}

fn config(kind: Loop, workload: Workload) -> Config {
    let Loop::Paced(pacing, source) = kind else { return common::clearable() };
    // Only present timing reports a variable refresh rate, so an application declares it.
    let is_reported = matches!(source, Source::PresentTiming | Source::NoTargets);
    (common::clearable().pacing(pacing).max_frame_rate(workload.cap()))
        .variable_refresh(workload == Workload::GpuBound && !is_reported)
}
