//! The part of the bindings that is the same for every registry.
//!
//! Functions are `#[inline]` or generic throughout, so that machine code is made only for those
//! that a program calls.

#[macro_use]
mod chain;
#[macro_use]
mod flags;
#[macro_use]
mod handle;
#[macro_use]
mod names;
#[macro_use]
mod structs;
#[macro_use]
mod tables;

mod call;
mod device;
mod enabled;
mod entry;
mod enumerate;
mod error;
mod fields;
mod geometry;
mod instance;
#[cfg(feature = "loaded")]
mod library;
mod load;
pub mod prelude;
mod status;
mod version;

pub use self::call::*;
pub use self::chain::*;
pub use self::device::Device;
pub use self::entry::Entry;
pub use self::enumerate::*;
pub use self::error::*;
pub use self::fields::*;
pub use self::flags::{FlagSet, FlagSet64};
pub use self::handle::*;
pub use self::instance::Instance;
pub use self::load::{Command, Commands};
pub use self::names::*;
pub use self::status::*;
pub use self::version::*;
