#![doc = include_str!("../README.md")]
// Items are public only so that `vblank-gen` can reach them.
#![doc(hidden)]
#![allow(missing_docs)]

#[cfg(feature = "ash")]
pub mod ash;
pub mod build_script;

// The last two stages, in order.
pub mod plan;

pub mod emit;

pub use vblank_gen_registry::*;
