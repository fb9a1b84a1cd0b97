//! Each page is the doc of an item, so that `cargo test` compiles its examples.

#![cfg(doctest)]

#[doc = include_str!("../../../README.md")]
struct Readme;

#[doc = include_str!("../../../docs/present-modes.md")]
struct PresentModes;

#[doc = include_str!("../../../docs/exclusive-full-screen.md")]
struct ExclusiveFullScreen;

#[doc = include_str!("../../../docs/devices.md")]
struct Devices;

#[doc = include_str!("../../../docs/pacing.md")]
struct Pacing;
