extern crate alloc;

// A crate that includes these bindings privately uses only some of them.
#[allow(dead_code, unused_imports, unused_macros)]
#[macro_use]
pub(crate) mod support;

#[allow(unused_imports)]
pub use self::support::{Device, Entry, Instance, LoadError, VkResult};

/// Helpers that call no Vulkan.
#[allow(unused_imports)]
pub mod util {
    pub use super::support::{SpirvError, read_spv};
}

// C's names are kept where Rust has no form of its own for them.
#[allow(dead_code, unused_imports, non_camel_case_types, clippy::upper_case_acronyms)]
pub mod vk;
