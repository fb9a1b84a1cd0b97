//! The runtime on lavapipe, SwiftShader and the mock driver, under the validation layer.

#![cfg(target_os = "linux")]

#[macro_use]
mod hook;

mod allocations;
#[path = "../common/mod.rs"]
mod common;
mod desk;
mod endurance;
mod examples;
mod frames;
mod hidden;
mod misbehaviour;
mod odd_answers;
mod ownership;
mod pixels;
mod slips;
mod spy;
mod tamper;
