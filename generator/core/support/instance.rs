//! An instance that knows what it has enabled.

use core::any::Any;

use super::super::alloc::sync::Arc;
use super::super::v1_0;
use super::enabled::{Enabled, Needs, Provider, extension_names};
use super::load::{Commands, load};
use super::owners::Owners;
use super::prelude::*;
use super::{Device, Entry};

/// What the physical-device commands of any device extension need.
const QUERIES: Needs = &[
    &[Provider::new("VK_VERSION_1_1", Some((1, 1)))],
    &[Provider::new("VK_KHR_get_physical_device_properties2", None)],
];

/// A `VkInstance` with its version and extensions, against which each table of commands is checked.
///
/// It dereferences to the instance commands of Vulkan 1.0. Dropping it destroys nothing.
#[derive(Clone, Debug)]
pub struct Instance {
    get_instance_proc_addr: vk::PFN_vkGetInstanceProcAddr,
    /// The application's `apiVersion`. A device may reach it although the loader does not.
    requested_version: u32,
    pub(super) enabled: Enabled,
    core: v1_0::Instance,
    pub(super) owners: Owners,
}

impl Instance {
    /// Adopts an instance that was created elsewhere.
    ///
    /// # Errors
    /// If it lacks a command of Vulkan 1.0.
    ///
    /// # Safety
    /// `handle` must come from `entry`'s loader, created with this `apiVersion` and at least these
    /// extensions. Once it is destroyed, no clone of the result may be used.
    #[inline]
    pub unsafe fn from_raw(
        entry: &Entry,
        handle: vk::Instance,
        api_version: u32,
        extensions: &[&CStr],
    ) -> Result<Self, LoadError> {
        let get_instance_proc_addr = entry.get_instance_proc_addr();
        let enabled = Enabled::new(api_version.min(entry.api_version()), extensions);
        // SAFETY: the caller vouches for the handle.
        let fp = unsafe {
            load(&enabled, Provider::VULKAN_1_0, &|name| {
                get_instance_proc_addr(handle, name.as_ptr())
            })
        }?;
        Ok(Self {
            get_instance_proc_addr,
            requested_version: api_version,
            enabled,
            core: v1_0::Instance::from_fp(handle, fp),
            owners: Owners::default(),
        })
    }

    /// Makes this instance, its clones and the devices made from them keep `owner` alive, besides
    /// any earlier owners. If dropping `owner` is what destroys the instance, clones can go to safe
    /// code.
    #[inline]
    #[must_use]
    pub fn with_owner(mut self, owner: Arc<dyn Any + Send + Sync>) -> Self {
        self.owners.add(owner);
        self
    }

    /// The version in force: the application's, or the loader's if that is older.
    #[inline]
    pub fn api_version(&self) -> u32 {
        self.enabled.version
    }

    /// Whether this instance extension is enabled.
    #[inline]
    pub fn has_extension(&self, name: &CStr) -> bool {
        self.enabled.has_extension(name.to_bytes())
    }

    /// Creates a device that remembers its version and extensions.
    ///
    /// # Errors
    /// If Vulkan refuses, or the device lacks a command of Vulkan 1.0.
    ///
    /// # Safety
    /// The call must meet the valid usage of `vkCreateDevice`. Once the device is destroyed, no
    /// clone of it may be used, not even to load a table.
    #[doc(alias = "vkCreateDevice")]
    #[inline]
    pub unsafe fn create_device(
        &self,
        physical_device: vk::PhysicalDevice,
        create_info: &vk::DeviceCreateInfo<'_>,
        allocator: Option<&vk::AllocationCallbacks<'_>>,
    ) -> Result<Device, LoadError> {
        type Destroy = vk::PFN_vkDestroyDevice;
        // SAFETY: valid usage makes the create info's pointers valid. The handle is new, so it is
        // ours to destroy if it turns out to be of no use.
        unsafe {
            let handle = self.core.create_device(physical_device, create_info, allocator)?;
            let extensions = extension_names(
                create_info.pp_enabled_extension_names,
                create_info.enabled_extension_count,
            );
            Device::from_raw(self, physical_device, handle, &extensions).inspect_err(|_| {
                if let Some(destroy) = self.get_device_proc_addr(handle, c"vkDestroyDevice") {
                    core::mem::transmute::<unsafe extern "system" fn(), Destroy>(destroy)(
                        handle,
                        nullable(allocator),
                    );
                }
            })
        }
    }

    /// The version that a device on `physical_device` has.
    ///
    /// # Safety
    /// `physical_device` must come from this instance.
    #[inline]
    pub(super) unsafe fn device_version(&self, physical_device: vk::PhysicalDevice) -> u32 {
        // SAFETY: the caller's promise is the same.
        unsafe { self.get_physical_device_properties(physical_device) }
            .api_version
            .min(self.requested_version)
    }

    #[inline]
    pub(crate) fn commands<T: Commands>(&self, provider: Provider) -> Result<T, LoadError> {
        self.commands_if(&self.enabled, provider)
    }

    /// # Safety
    /// `physical_device` must come from this instance.
    pub(crate) unsafe fn physical_device_commands<T: Commands>(
        &self,
        physical_device: vk::PhysicalDevice,
        extension: Provider,
    ) -> Result<T, LoadError> {
        // SAFETY: the caller's promise is the same.
        let (version, listed) = unsafe {
            (
                self.device_version(physical_device),
                self.enumerate_device_extension_properties(physical_device, None)?,
            )
        };
        let names: Vec<_> =
            listed.iter().filter_map(|listed| listed.extension_name_as_c_str().ok()).collect();
        let offered = self.enabled.with(version.min(self.enabled.version), &names);
        if !offered.has(extension) {
            return Err(LoadError::NotSupported(extension.name));
        }
        if !offered.meets(QUERIES) {
            return Err(LoadError::Unavailable {
                command: extension.name,
                needs: "VK_VERSION_1_1, or VK_KHR_get_physical_device_properties2",
            });
        }
        self.commands_if(&offered, extension)
    }

    #[inline]
    fn commands_if<T: Commands>(
        &self,
        enabled: &Enabled,
        provider: Provider,
    ) -> Result<T, LoadError> {
        // SAFETY: whoever made this instance promised not to use it after its destruction.
        unsafe {
            load(enabled, provider, &|name| {
                (self.get_instance_proc_addr)(self.handle(), name.as_ptr())
            })
        }
    }
}

impl core::ops::Deref for Instance {
    type Target = v1_0::Instance;

    #[inline]
    fn deref(&self) -> &v1_0::Instance {
        &self.core
    }
}
