//! The simulator in this process, under a small program that is made to behave well or badly.

#![cfg(target_os = "linux")]
// The program uses only handles that it made, and its mistakes are ones that the simulator tolerates.
#![allow(clippy::undocumented_unsafe_blocks)]
// Each test checks the success codes that it is about.
#![allow(unused_must_use)]

mod display;
mod driver_bugs;
mod events;
mod faults;
mod misuse;
mod modern;
mod nvk;
mod pass;
mod program;
mod time;
mod timed;
