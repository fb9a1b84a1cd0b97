//! The runtime on lavapipe, SwiftShader and the mock driver, under the validation layer.

#![cfg(target_os = "linux")]

mod allocations;
#[path = "../common/mod.rs"]
mod common;
mod desk;
mod endurance;
mod examples;
mod frames;
mod ownership;
mod pixels;
mod spy;
