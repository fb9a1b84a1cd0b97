extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// A selection uses only some of it.
#[allow(dead_code, unused_imports, unused_macros)]
#[macro_use]
mod support;

mod macros;
pub mod prelude;
pub mod util;

#[cfg(feature = "loaded")]
pub use self::support::LoadingError;
pub use self::support::{EntryFnV1_2, EntryFnV1_3, InstanceFnV1_2, RawPtr, StaticFn};

// C's names are kept where Rust has no form of its own for them.
#[allow(dead_code, unused_imports, non_camel_case_types, clippy::upper_case_acronyms)]
pub mod vk;
