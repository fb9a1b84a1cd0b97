//! Suiting each scenario to how the program behaves when nothing goes wrong.

use std::time::Duration;

use vblank_sim::harness::{Ending, Expectation, Limits, MayIdle, Pace};
use vblank_sim::{Fault, PlannedFault};

use super::scenario::{Call, Scenario};
use super::trial::Trial;

const FRAMES: u64 = 40;
/// A slow program gets as many frames as it draws in this time, but at least a few.
const LONGEST_RUN: Duration = seconds(5);
const FEWEST_FRAMES: u64 = 6;
/// Some mistakes show only in a second recreation, or in one of the frames in flight.
const FAULTS_AT: [u64; 3] = [5, 15, 24];

/// The shutdown scenario runs fast, to reach the end of a program that counts its frames.
const SHUTDOWN_HERTZ: u32 = 500;
const SHUTDOWN_FRAMES: u64 = 2000;

const fn seconds(count: u64) -> Duration {
    Duration::from_secs(count)
}

/// How long a program of which nothing is known may take to present, at first and then again.
const UNKNOWN_STARTUP: Duration = seconds(30);
const UNKNOWN_STALL: Duration = seconds(15);
/// The same for a known program, on top of the time that its pace suggests.
const KNOWN: Duration = seconds(10);
/// A program that has failed already, or that passes either way, is not waited for as long.
const BRIEF: Duration = seconds(2);

/// What is known of the program.
#[derive(Default)]
pub struct Baseline {
    /// `--timeout`, which overrides all that is learnt.
    timeout: Option<Duration>,
    undisturbed: Option<(Ending, Pace)>,
    has_hung: bool,
}

impl Baseline {
    pub fn new(timeout: Option<Duration>) -> Self {
        Self { timeout, ..Self::default() }
    }

    /// Learns from the run of [`Scenario::BASELINE`].
    pub fn learn(&mut self, ending: Ending, pace: Pace) {
        self.undisturbed = Some((ending, pace));
    }

    pub fn note_hang(&mut self) {
        self.has_hung = true;
    }

    pub fn trial(&self, scenario: Scenario) -> Trial {
        let may_idle = self.undisturbed.is_none() || self.idles() || scenario == Scenario::Shutdown;
        let expected = Expectation {
            frames: self.undisturbed.map(|(_, pace)| pace.presents),
            must_present: true,
            may_idle: if may_idle { MayIdle::Always } else { MayIdle::Recovered },
            may_refuse: matches!(scenario, Scenario::Display(_)) && self.pace().presents > 0,
        };
        let limits = self.limits(may_idle);
        let plain = Trial { frames: self.frames(), limits, expected, ..Trial::default() };
        match scenario {
            Scenario::Display(profile) => Trial { profile: Some(profile), ..plain },
            Scenario::Fault(fault, call) => Trial { faults: self.faults(fault, call), ..plain },
            Scenario::Shutdown => Trial {
                hertz: Some(SHUTDOWN_HERTZ),
                frames: SHUTDOWN_FRAMES,
                faults: Vec::from_iter(self.fault_before_shutdown()),
                limits: Limits {
                    duration: Some(seconds(4) + self.pace().longest_gap * 4),
                    close_after: Some(self.frames() / 2),
                    ..limits
                },
                ..plain
            },
        }
    }

    fn pace(&self) -> Pace {
        self.undisturbed.map(|(_, pace)| pace).unwrap_or_default()
    }

    fn frames(&self) -> u64 {
        match self.undisturbed {
            Some((Ending::Limit, pace)) => pace.presents.clamp(FEWEST_FRAMES, FRAMES),
            _ => FRAMES,
        }
    }

    fn idles(&self) -> bool {
        matches!(self.undisturbed, Some((Ending::Stalled { .. }, _)))
    }

    /// A program that stops early gets its faults while it still has frames to draw.
    fn faults(&self, fault: Fault, call: Call) -> Vec<PlannedFault> {
        let frames = self.pace().presents;
        let mut times: Vec<_> = FAULTS_AT.into_iter().filter(|at| at + 5 <= frames).collect();
        if times.is_empty() {
            times.push(frames.div_ceil(2).max(1));
        }
        let plan = match call {
            Call::Present => PlannedFault::at,
            Call::Acquire => PlannedFault::at_acquire,
        };
        times.into_iter().map(|at| plan(fault, at)).collect()
    }

    /// What a recreation leaks shows only in the teardown. The program must have time to recover.
    fn fault_before_shutdown(&self) -> Option<PlannedFault> {
        let frames = self.pace().presents.min(self.frames() / 2);
        (FAULTS_AT[0] + 5 <= frames).then(|| PlannedFault::at(Fault::OutOfDate, FAULTS_AT[0]))
    }

    fn limits(&self, may_idle: bool) -> Limits {
        let Pace { startup, longest_gap, .. } = self.pace();
        // Recovery may repeat much of the start, such as compiling pipelines.
        let usual = startup + longest_gap * 4;
        let (first, later) = match self.undisturbed {
            None => (UNKNOWN_STARTUP, UNKNOWN_STALL),
            Some(_) if self.has_hung => (BRIEF + usual * 2, BRIEF + usual),
            Some(_) => (KNOWN + usual * 2, KNOWN + usual),
        };
        let idle = if self.idles() { BRIEF / 4 + longest_gap * 2 } else { BRIEF + longest_gap * 4 };
        let background = match self.undisturbed {
            None => KNOWN,
            Some((_, pace)) if pace.in_background => BRIEF + usual * 2,
            Some(_) => Duration::ZERO,
        };
        Limits {
            startup: self.timeout.or(Some(first)),
            stall: self.timeout.or(Some(later)),
            idle: may_idle.then(|| self.timeout.unwrap_or(idle)),
            after_misuse: Some(BRIEF + usual).filter(|_| self.undisturbed.is_some()),
            background: self.timeout.filter(|_| !background.is_zero()).unwrap_or(background),
            duration: self.undisturbed.is_none().then_some(LONGEST_RUN),
            expose: true,
            ..Limits::default()
        }
    }
}
