//! The runtime on the simulated display, with lavapipe rendering below it, on the virtual clock.

#![cfg(target_os = "linux")]

mod campaign;
#[path = "../common/mod.rs"]
mod common;
mod exclusive;
mod features;
mod modes;
mod pacing;
mod recovery;
mod rig;
#[path = "../common/virtual_clock.rs"]
mod virtual_clock;
