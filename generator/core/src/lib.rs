#![doc = include_str!("../README.md")]
// Items are public only so that `vblank-gen` can reach them.
#![doc(hidden)]
#![allow(missing_docs)]

#[cfg(feature = "ash")]
pub mod ash;
pub mod build_script;
pub mod diagnostic;
pub mod error;
pub mod exceptions;
mod limits;
mod order;
pub mod registry;
pub mod selection;
pub mod source;
mod version;

// The five stages, in order.
pub mod parse;

pub mod resolve;

pub mod select;

pub mod plan;

pub mod emit;

pub use self::selection::Selection;
pub use self::version::{ApiVersion, Release};
