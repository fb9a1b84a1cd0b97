//! Physical devices.

use std::ffi::CStr;

use vblank_vk::{Entry, Instance, vk};

use crate::error::During;
use crate::{Error, Result};

/// A physical device.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Adapter {
    /// The handle, which belongs to the context's instance.
    pub handle: vk::PhysicalDevice,
    /// The name that its driver gives it.
    pub name: String,
    /// Whether it is a discrete GPU, an integrated one, or software.
    pub kind: vk::PhysicalDeviceType,
    /// The newest version of Vulkan that it has, packed.
    pub api_version: u32,
}

impl Adapter {
    /// # Safety
    /// `handle` must come from `instance`.
    pub(super) unsafe fn describe(instance: &Instance, handle: vk::PhysicalDevice) -> Self {
        // SAFETY: the caller's promise is the same.
        let properties = unsafe { instance.get_physical_device_properties(handle) };
        let name = properties
            .device_name_as_c_str()
            .map(CStr::to_string_lossy)
            .unwrap_or_default()
            .into_owned();
        Self { handle, name, kind: properties.device_type, api_version: properties.api_version }
    }

    pub(super) fn list(instance: &Instance) -> Result<Vec<Self>> {
        // SAFETY: the instance is live, and the handles come from it.
        unsafe {
            match instance.enumerate_physical_devices() {
                // This is how the loader says that each of its drivers found no hardware.
                Err(vk::Result::ERROR_INITIALIZATION_FAILED) => Err(Error::NoDriver),
                Ok(handles) if handles.is_empty() => Err(Error::NoDriver),
                listed => Ok(listed
                    .during("vkEnumeratePhysicalDevices")?
                    .into_iter()
                    .map(|handle| Self::describe(instance, handle))
                    .collect()),
            }
        }
    }

    /// Lower is better.
    pub(super) fn rank(&self, low_power: bool) -> u8 {
        match self.kind {
            vk::PhysicalDeviceType::DISCRETE_GPU => u8::from(low_power),
            vk::PhysicalDeviceType::INTEGRATED_GPU => u8::from(!low_power),
            vk::PhysicalDeviceType::CPU => 3,
            _ => 2,
        }
    }
}

/// Whether an instance can be made at all.
pub(super) fn has_driver(entry: &Entry) -> bool {
    // SAFETY: the create info asks for nothing, and the instance is not used again.
    unsafe {
        entry
            .create_instance(&vk::InstanceCreateInfo::default(), None)
            .map(|instance| instance.destroy_instance(None))
            .is_ok()
    }
}
