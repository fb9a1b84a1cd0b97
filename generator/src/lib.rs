#![doc = include_str!("../README.md")]

mod bindings;
mod diagnostic;
mod error;
mod exceptions;
mod generator;
mod limits;
mod output;
mod registry;
mod report;
mod selection;
mod source;
mod version;

// The five stages, in order.
mod parse;

mod resolve;

mod select;

mod plan;

mod emit;

pub use self::bindings::Bindings;
pub use self::error::{Error, Location};
pub use self::generator::Generator;
pub use self::registry::Registry;
pub use self::report::{Change, ChangeKind, Diff, Extension, ItemKind};
pub use self::selection::Selection;
pub use self::version::{ApiVersion, Release};
