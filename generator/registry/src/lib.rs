#![doc = include_str!("../README.md")]
// Items are public only so that the generator's other crates can reach them.
#![doc(hidden)]
#![allow(missing_docs)]

pub mod diagnostic;
pub mod error;
pub mod exceptions;
pub mod limits;
pub mod order;
pub mod registry;
pub mod selection;
pub mod source;
mod version;

// The first three stages, in order.
pub mod parse;

pub mod resolve;

pub mod select;

pub use self::selection::Selection;
pub use self::version::{ApiVersion, Release};
