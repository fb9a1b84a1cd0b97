//! A simulator's settings.

use std::time::Duration;

use crate::{Clock, Fault, PlannedFault, Profile, Rule};

/// The settings of a simulator, which then starts in this process or is launched with a program.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    pub(crate) profile: Profile,
    pub(crate) clock: Clock,
    pub(crate) seed: u64,
    pub(crate) faults: Vec<PlannedFault>,
    pub(crate) frame_time: Duration,
    pub(crate) pixels: bool,
    pub(crate) allowed: Vec<Rule>,
    pub(crate) frame_limit: Option<u64>,
    pub(crate) capture: bool,
    pub(crate) gpu_times: Vec<Duration>,
    pub(crate) real_windows: bool,
}

impl Default for Builder {
    fn default() -> Self {
        Self {
            profile: Profile::default(),
            clock: Clock::Real,
            seed: 0,
            faults: Vec::new(),
            frame_time: Duration::from_millis(1),
            pixels: true,
            allowed: Vec::new(),
            frame_limit: None,
            capture: false,
            gpu_times: Vec::new(),
            real_windows: cfg!(windows),
        }
    }
}

impl Builder {
    /// The display. The default offers everything.
    pub fn profile(self, profile: Profile) -> Self {
        Self { profile, ..self }
    }

    /// The clock. The default is the real one.
    pub fn clock(self, clock: Clock) -> Self {
        Self { clock, ..self }
    }

    /// Decides the order of images, random faults and the sizes of resizes. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Adds a fault at the present with this number, counting from 1.
    pub fn fault(self, fault: Fault, frame: u64) -> Self {
        self.faults([PlannedFault::at(fault, frame)])
    }

    /// Adds faults, at chosen presents or acquires, or at random.
    pub fn faults(mut self, faults: impl IntoIterator<Item = PlannedFault>) -> Self {
        self.faults.extend(faults);
        self
    }

    /// The virtual time that each present takes, so that a program that never waits still sees
    /// vertical blanks. The default is a millisecond.
    pub fn frame_time(self, frame_time: Duration) -> Self {
        Self { frame_time, ..self }
    }

    /// Whether each presented image is copied for [`Simulator::screen`](crate::Simulator::screen).
    /// It is by default.
    pub fn pixels(self, pixels: bool) -> Self {
        Self { pixels, ..self }
    }

    /// Lets the program break a rule. Its misuse is still among the events, marked as allowed.
    pub fn allow(mut self, rule: Rule) -> Self {
        self.allowed.push(rule);
        self
    }

    /// Ends a launched process, with status 0, once this many of its presents have succeeded and
    /// left the queue. A simulator in this process only records [`Stopped`](crate::EventKind::Stopped).
    pub fn frame_limit(self, frames: u64) -> Self {
        Self { frame_limit: Some(frames), ..self }
    }

    /// Whether a launched process hands over the pixels of each frame that is shown.
    pub fn capture(self, capture: bool) -> Self {
        Self { capture, ..self }
    }

    /// How long the simulated GPU takes over each frame, while the program goes on. The default is zero.
    pub fn gpu_time(self, time: Duration) -> Self {
        self.gpu_times([time])
    }

    /// The same, with a time for each frame in turn. After the last, it starts again.
    pub fn gpu_times(self, times: impl IntoIterator<Item = Duration>) -> Self {
        Self { gpu_times: times.into_iter().collect(), ..self }
    }

    /// Whether the windows behind surfaces are measured, resized, minimized and drawn in.
    ///
    /// In a launch and on Windows they are. Otherwise the default is not to touch them, so that a
    /// test can make up its window handles.
    pub fn real_windows(self, real_windows: bool) -> Self {
        Self { real_windows, ..self }
    }
}
