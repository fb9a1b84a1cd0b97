//! Links to the Vulkan loader at build time.

use super::prelude::*;
use crate::{Entry, StaticFn};

#[cfg_attr(windows, link(name = "vulkan-1"))]
#[cfg_attr(not(windows), link(name = "vulkan"))]
unsafe extern "system" {
    #[link_name = "vkGetInstanceProcAddr"]
    fn get_instance_proc_addr(
        instance: vk::Instance,
        name: *const c_char,
    ) -> vk::PFN_vkVoidFunction;
}

impl Entry {
    /// The Vulkan loader that the program is linked to.
    #[inline]
    pub fn linked() -> Self {
        // SAFETY: it is the loader's own function, and stays loaded as long as the program does.
        unsafe { Self::from_static_fn(StaticFn { get_instance_proc_addr }) }
    }
}

impl Default for Entry {
    #[inline]
    fn default() -> Self {
        Self::linked()
    }
}
