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

mod aligned;
mod call;
mod device;
mod enabled;
mod entry;
mod enumerate;
mod error;
mod fields;
mod flag_extras;
mod instance;
#[cfg(feature = "loaded")]
mod library;
#[cfg(feature = "linked")]
mod linked;
mod links;
mod load;
mod owners;
pub mod prelude;
mod setters;
mod shorthands;
mod spirv;
mod status;
mod version;

pub use self::aligned::*;
pub use self::call::*;
pub use self::chain::*;
pub use self::device::Device;
pub use self::enabled::Provider;
pub use self::entry::Entry;
pub use self::enumerate::*;
pub use self::error::*;
pub use self::fields::*;
pub use self::flags::{FlagSet, FlagSet64};
pub use self::handle::*;
pub use self::instance::Instance;
pub use self::links::*;
pub use self::load::{Command, Commands};
pub use self::names::*;
pub use self::setters::*;
pub use self::spirv::*;
pub use self::status::*;
pub use self::version::*;
