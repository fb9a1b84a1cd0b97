//! A simulator's settings.

use std::time::Duration;

use crate::{Clock, Fault, PlannedFault, Profile};

wire_struct! {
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
    }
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

    /// Adds faults, at chosen frames or at random.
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
}
