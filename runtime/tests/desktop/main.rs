//! What only today's drivers and compositors can show, under the validation layer.

#![cfg(target_os = "linux")]

#[path = "../common/mod.rs"]
mod common;
#[path = "../drivers/desk.rs"]
#[allow(dead_code, reason = "the driver tests use the rest")]
mod desk;
mod hazards;
mod modes;
