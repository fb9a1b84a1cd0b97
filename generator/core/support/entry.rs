//! The way into Vulkan.

use super::super::v1_0;
use super::Instance;
use super::enabled::{Enabled, Provider, extension_names};
use super::load::{Commands, load};
use super::prelude::*;

/// The Vulkan loader, or anything else that has a `vkGetInstanceProcAddr`.
///
/// It dereferences to the global commands of Vulkan 1.0.
#[derive(Clone, Debug)]
pub struct Entry {
    get_instance_proc_addr: vk::PFN_vkGetInstanceProcAddr,
    enabled: Enabled,
    core: v1_0::Entry,
}

impl Entry {
    /// Starts from a loader that is already open, such as ash's, SDL's or one that is linked in.
    ///
    /// # Errors
    /// If it lacks a global command of Vulkan 1.0.
    ///
    /// # Safety
    /// The function must behave as `vkGetInstanceProcAddr` does, and its library must stay loaded
    /// for as long as anything that comes from this entry is used.
    #[inline]
    pub unsafe fn from_raw(
        get_instance_proc_addr: vk::PFN_vkGetInstanceProcAddr,
    ) -> Result<Self, LoadError> {
        type EnumerateVersion = unsafe extern "system" fn(*mut u32) -> vk::Result;
        // SAFETY: the caller vouches for the function, and global commands need no instance.
        let find =
            |name: &CStr| unsafe { get_instance_proc_addr(vk::Instance::null(), name.as_ptr()) };
        let mut version = 0;
        if let Some(function) = find(c"vkEnumerateInstanceVersion") {
            // SAFETY: that is this command's type.
            unsafe {
                core::mem::transmute::<unsafe extern "system" fn(), EnumerateVersion>(function)(
                    &mut version,
                )
            }
            .result()?;
        }
        let enabled = Enabled::new(version, &[]);
        // SAFETY: `find` looks up commands by name.
        let core = v1_0::Entry::from_fp(unsafe { load(&enabled, Provider::VULKAN_1_0, &find) }?);
        Ok(Self { get_instance_proc_addr, enabled, core })
    }

    /// The function that everything else is loaded through.
    #[inline]
    pub fn get_instance_proc_addr(&self) -> vk::PFN_vkGetInstanceProcAddr {
        self.get_instance_proc_addr
    }

    /// The newest version of Vulkan that an instance can have.
    #[inline]
    pub fn api_version(&self) -> u32 {
        self.enabled.version
    }

    /// Creates an instance that remembers its version and extensions.
    ///
    /// # Errors
    /// If Vulkan refuses, or the instance lacks a command of Vulkan 1.0.
    ///
    /// # Safety
    /// The call must meet the valid usage of `vkCreateInstance`. Once the instance is destroyed,
    /// no clone of it may be used, not even to load a table.
    #[doc(alias = "vkCreateInstance")]
    #[inline]
    pub unsafe fn create_instance(
        &self,
        create_info: &vk::InstanceCreateInfo<'_>,
        allocator: Option<&vk::AllocationCallbacks<'_>>,
    ) -> Result<Instance, LoadError> {
        type Destroy = vk::PFN_vkDestroyInstance;
        // SAFETY: valid usage makes the create info's pointers valid. The handle is new, so it is
        // ours to destroy if it turns out to be of no use.
        unsafe {
            let handle = self.core.create_instance(create_info, allocator)?;
            let version =
                create_info.p_application_info.as_ref().map_or(0, |info| info.api_version);
            let extensions = extension_names(
                create_info.pp_enabled_extension_names,
                create_info.enabled_extension_count,
            );
            Instance::from_raw(self, handle, version, &extensions).inspect_err(|_| {
                if let Some(destroy) =
                    (self.get_instance_proc_addr)(handle, c"vkDestroyInstance".as_ptr())
                {
                    core::mem::transmute::<unsafe extern "system" fn(), Destroy>(destroy)(
                        handle,
                        nullable(allocator),
                    );
                }
            })
        }
    }

    pub(crate) fn commands<T: Commands>(&self, provider: Provider) -> Result<T, LoadError> {
        // SAFETY: the function was vouched for when the entry was made.
        unsafe {
            load(&self.enabled, provider, &|name| {
                (self.get_instance_proc_addr)(vk::Instance::null(), name.as_ptr())
            })
        }
    }
}

impl core::ops::Deref for Entry {
    type Target = v1_0::Entry;

    #[inline]
    fn deref(&self) -> &v1_0::Entry {
        &self.core
    }
}
