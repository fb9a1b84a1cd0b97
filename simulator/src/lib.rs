#![doc = include_str!("../README.md")]
// The driver library has no use for what only the tools call.
#![cfg_attr(not(all(feature = "tools", unix)), allow(dead_code))]

#[macro_use]
mod words;

mod builder;
#[cfg(unix)]
mod channel;
mod clock;
mod display;
mod driver;
mod encoding;
mod error;
mod event;
mod extension;
mod faults;
#[cfg(unix)]
#[doc(hidden)]
pub mod icd;
#[cfg(all(feature = "tools", unix))]
mod launch;
mod mode;
mod profile;
mod random;
#[cfg(feature = "tools")]
mod report;
mod rules;
mod simulation;
mod simulator;
mod window;
mod wsi;

pub use self::builder::Builder;
pub use self::clock::Clock;
pub use self::display::Screen;
// Public for the crate's own tests, and no part of its API.
#[doc(hidden)]
pub use self::display::engine;
pub use self::error::Error;
pub use self::event::{Event, EventKind};
pub use self::faults::{Fault, PlannedFault};
#[cfg(all(feature = "tools", unix))]
pub use self::launch::Launch;
pub use self::mode::{Mode, Policy};
pub use self::profile::Profile;
#[cfg(feature = "tools")]
pub use self::report::{Latency, Misuse, Report, Summary};
pub use self::rules::{Object, Rule};
pub use self::simulator::{DisplayClock, Simulator};
pub use self::wsi::{Exclusivity, HdrMetadata, Query};

/// Supervises and judges a program for `vblank sim` and `vblank check`. It is no part of the API.
#[cfg(all(feature = "tools", target_os = "linux"))]
#[doc(hidden)]
pub mod harness {
    pub use crate::launch::supervisor::{Limits, Observer, Pace, Run, end_with_parent};
    pub use crate::report::verdict::{
        Cause, Ending, Evidence, Expectation, Finding, MayIdle, Verdict,
    };
    pub use crate::report::{Timeline, TraceWriter};
}
