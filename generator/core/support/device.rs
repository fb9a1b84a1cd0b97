//! A device that knows what it has enabled.

use core::any::Any;

use super::super::alloc::sync::Arc;
use super::super::v1_0;
use super::Instance;
use super::enabled::{Enabled, Provider};
use super::load::{Commands, load};
use super::owners::Owners;
use super::prelude::*;

/// A `VkDevice` with its version and extensions, against which each table of commands is checked.
///
/// It dereferences to the device commands of Vulkan 1.0. Dropping it destroys nothing.
#[derive(Clone, Debug)]
pub struct Device {
    get_device_proc_addr: vk::PFN_vkGetDeviceProcAddr,
    /// It includes the instance's extensions, since some of those have device commands.
    enabled: Enabled,
    core: v1_0::Device,
    owners: Owners,
}

impl Device {
    /// Adopts a device that was created elsewhere.
    ///
    /// # Errors
    /// If it lacks a command of Vulkan 1.0.
    ///
    /// # Safety
    /// `handle` must have been created on this physical device of `instance`, with at least these
    /// extensions. Once it is destroyed, no clone of the result may be used.
    #[inline]
    pub unsafe fn from_raw(
        instance: &Instance,
        physical_device: vk::PhysicalDevice,
        handle: vk::Device,
        extensions: &[&CStr],
    ) -> Result<Self, LoadError> {
        let get_device_proc_addr = instance.fp().get_device_proc_addr;
        // SAFETY: the caller vouches for both handles.
        unsafe {
            let enabled =
                instance.enabled.with(instance.device_version(physical_device), extensions);
            let fp = load(&enabled, Provider::VULKAN_1_0, &|name| {
                get_device_proc_addr(handle, name.as_ptr())
            })?;
            Ok(Self {
                get_device_proc_addr,
                enabled,
                core: v1_0::Device::from_fp(handle, fp),
                owners: instance.owners.clone(),
            })
        }
    }

    /// Makes this device and its clones keep `owner` alive, besides its earlier owners and those of
    /// its instance. If dropping `owner` is what destroys the device, clones can go to safe code.
    #[inline]
    #[must_use]
    pub fn with_owner(mut self, owner: Arc<dyn Any + Send + Sync>) -> Self {
        self.owners.add(owner);
        self
    }

    /// The version in force: the application's, or the physical device's if that is older.
    #[inline]
    pub fn api_version(&self) -> u32 {
        self.enabled.version
    }

    /// Whether this extension is enabled, on the device or on its instance.
    #[inline]
    pub fn has_extension(&self, name: &CStr) -> bool {
        self.enabled.has_extension(name.to_bytes())
    }

    #[inline]
    pub(crate) fn commands<T: Commands>(&self, provider: Provider) -> Result<T, LoadError> {
        // SAFETY: whoever made this device promised not to use it after its destruction.
        unsafe {
            load(&self.enabled, provider, &|name| {
                (self.get_device_proc_addr)(self.handle(), name.as_ptr())
            })
        }
    }
}

impl core::ops::Deref for Device {
    type Target = v1_0::Device;

    #[inline]
    fn deref(&self) -> &v1_0::Device {
        &self.core
    }
}
