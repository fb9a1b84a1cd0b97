//! The Vulkan loader as a library that the program is linked to.

use super::Entry;
use super::prelude::*;

#[cfg_attr(not(windows), link(name = "vulkan"))]
// An import by name needs no Vulkan SDK.
#[cfg_attr(all(windows, not(target_arch = "x86")), link(name = "vulkan-1", kind = "raw-dylib"))]
#[cfg_attr(
    all(windows, target_arch = "x86"),
    link(name = "vulkan-1", kind = "raw-dylib", import_name_type = "undecorated")
)]
unsafe extern "system" {
    fn vkGetInstanceProcAddr(instance: vk::Instance, name: *const c_char)
    -> vk::PFN_vkVoidFunction;
}

impl Entry {
    /// Starts from the Vulkan loader that the program is linked to. Needs the Cargo feature `linked`.
    ///
    /// # Errors
    /// If it lacks a global command of Vulkan 1.0.
    #[inline]
    pub fn linked() -> Result<Self, LoadError> {
        // SAFETY: this is the loader's own function, and a linked library is never unloaded.
        unsafe { Self::from_raw(vkGetInstanceProcAddr) }
    }
}
