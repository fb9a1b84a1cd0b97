#![doc = include_str!("../README.md")]

mod bindings;
mod compat;
mod error;
mod format;
mod generator;
mod manifest;
mod output;
mod registry;
mod report;
mod selection;
#[cfg(feature = "used-by")]
mod used_by;
mod version;

use vblank_gen_core::{diagnostic, emit, plan, resolve, select};

pub use self::bindings::Bindings;
pub use self::compat::Compat;
pub use self::error::{Error, Location};
pub use self::generator::Generator;
pub use self::registry::Registry;
pub use self::report::{Change, ChangeKind, Diff, Extension, ItemKind};
pub use self::selection::Selection;
pub use self::version::{ApiVersion, Release};
