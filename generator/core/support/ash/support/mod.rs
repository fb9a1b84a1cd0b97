//! The part of the crate that is the same for every registry.

#[macro_use]
mod bitfields;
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
mod entry;
mod enumerate;
mod fields;
mod instance;
#[cfg(feature = "loaded")]
mod library;
#[cfg(feature = "linked")]
mod linked;
mod load;
mod old_version;
mod optional;
mod packed;
pub mod platform;
pub mod prelude;
mod shorthands;
mod status;
mod text;
mod version;

pub use self::bitfields::BitfieldUnit;
pub use self::call::*;
pub use self::chain::*;
pub use self::entry::*;
pub use self::enumerate::*;
pub use self::fields::*;
pub use self::flags::{FlagSet, FlagSet64};
pub use self::handle::*;
#[cfg(feature = "loaded")]
pub use self::library::LoadingError;
pub use self::load::*;
pub use self::names::*;
pub use self::old_version::*;
pub use self::optional::{RawPtr, start};
pub use self::packed::*;
pub use self::status::*;
pub use self::tables::*;
pub use self::text::{CStrTooLargeForStaticArray, copy_text};
pub use self::version::*;
pub use crate::{Device, Entry, Instance};
