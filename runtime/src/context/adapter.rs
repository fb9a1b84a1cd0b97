//! Physical devices.

use std::ffi::CStr;

use vblank_vk::{Instance, v1_1, vk};

use super::lists;
use crate::error::During;
use crate::quirks::Driver;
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
    pub(crate) driver: Driver,
    /// The longest side of an image that can be rendered to.
    pub(crate) max_image_dimension: u32,
}

impl Adapter {
    /// # Safety
    /// `handle` must come from `instance`.
    pub(crate) unsafe fn describe(instance: &Instance, handle: vk::PhysicalDevice) -> Self {
        // SAFETY: the caller's promise is the same.
        let properties = unsafe { instance.get_physical_device_properties(handle) };
        let name = properties
            .device_name_as_c_str()
            .map(CStr::to_string_lossy)
            .unwrap_or_default()
            .into_owned();
        let limits = &properties.limits;
        let framebuffer = limits.max_framebuffer_width.max(limits.max_framebuffer_height);
        Self {
            handle,
            name,
            kind: properties.device_type,
            api_version: properties.api_version,
            // SAFETY: the caller's promise is the same.
            driver: unsafe { identify_driver(instance, handle, &properties) },
            max_image_dimension: limits.max_image_dimension2_d.min(framebuffer),
        }
    }

    pub(crate) fn list(instance: &Instance) -> Result<Vec<Self>> {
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
    pub(crate) fn rank(&self, low_power: bool) -> u8 {
        match self.kind {
            vk::PhysicalDeviceType::DISCRETE_GPU => u8::from(low_power),
            vk::PhysicalDeviceType::INTEGRATED_GPU => u8::from(!low_power),
            vk::PhysicalDeviceType::CPU => 3,
            _ => 2,
        }
    }
}

/// # Safety
/// `handle` must come from `instance`.
unsafe fn identify_driver(
    instance: &Instance,
    handle: vk::PhysicalDevice,
    properties: &vk::PhysicalDeviceProperties,
) -> Driver {
    // SAFETY: the caller vouches for the handle.
    let listed = || unsafe { instance.enumerate_device_extension_properties(handle, None) };
    let can_ask = properties.api_version.min(instance.api_version())
        >= vk::make_api_version(0, 1, 2, 0)
        || listed().is_ok_and(|listed| lists(&listed, c"VK_KHR_driver_properties"));
    let mut driver = vk::PhysicalDeviceDriverProperties::default();
    if can_ask && let Ok(commands) = v1_1::Instance::new(instance) {
        let mut root = vk::PhysicalDeviceProperties2::default().push_next(&mut driver);
        // SAFETY: the device supports the chained struct.
        unsafe { commands.get_physical_device_properties2(handle, &mut root) };
    }
    let info = driver.driver_info_as_c_str().ok().and_then(|info| info.to_str().ok());
    Driver::identify(driver.driver_id, info.unwrap_or_default(), properties.driver_version)
}
