//! Another binding's instance and device, as plain numbers.

use std::ffi::{CStr, c_void};

use raw_window_handle::RawDisplayHandle;
use vblank_vk::vk::{self, Handle};
use vblank_vk::{Device, Entry, Instance};

use super::{Adoption, DeviceRequirements, InstanceRequirements};
use crate::{Features, Result};

/// An instance that was created with ash, wgpu, C or anything else.
#[derive(Clone, Copy, Debug)]
pub struct RawInstance<'a> {
    /// The address of `vkGetInstanceProcAddr`. In ash it is
    /// `entry.static_fn().get_instance_proc_addr as _`.
    pub get_instance_proc_addr: *const c_void,
    /// The `VkInstance`.
    pub handle: u64,
    /// The `apiVersion` that it was created with.
    pub api_version: u32,
    /// The extensions that are enabled on it.
    pub extensions: &'a [&'a CStr],
}

/// A device of a [`RawInstance`], with the queue to render on.
#[derive(Clone, Copy, Debug)]
pub struct RawDevice<'a> {
    /// The `VkPhysicalDevice`.
    pub physical_device: u64,
    /// The `VkDevice`.
    pub handle: u64,
    /// The extensions that are enabled on it.
    pub extensions: &'a [&'a CStr],
    /// The index of the queue's family.
    pub queue_family: u32,
    /// The `VkQueue`.
    pub queue: u64,
}

/// # Safety
/// The address must be that of a `vkGetInstanceProcAddr`, which stays loaded.
unsafe fn entry(address: *const c_void) -> Result<Entry> {
    // SAFETY: the caller vouches for the function's type.
    let function = unsafe {
        std::mem::transmute::<*const c_void, Option<vk::PFN_vkGetInstanceProcAddr>>(address)
    };
    // SAFETY: the caller's promise is the same.
    Ok(unsafe { Entry::from_raw(function.ok_or(crate::Error::NoDriver)?) }?)
}

impl RawInstance<'_> {
    /// # Safety
    /// The fields must be true of a live instance.
    unsafe fn load(&self) -> Result<(Entry, Instance)> {
        // SAFETY: the caller's promise is the same.
        unsafe {
            let (entry, handle) =
                (entry(self.get_instance_proc_addr)?, vk::Instance::from_raw(self.handle));
            let instance = Instance::from_raw(&entry, handle, self.api_version, self.extensions)?;
            Ok((entry, instance))
        }
    }
}

impl InstanceRequirements {
    /// [`query`](Self::query), through the address of `vkGetInstanceProcAddr`.
    ///
    /// # Errors
    /// Those of [`query`](Self::query), and [`Load`](crate::Error::Load).
    ///
    /// # Safety
    /// The address must be that function's.
    pub unsafe fn query_raw(
        get_instance_proc_addr: *const c_void,
        display: Option<RawDisplayHandle>,
    ) -> Result<Self> {
        // SAFETY: the caller's promise is the same.
        Self::query(&unsafe { entry(get_instance_proc_addr) }?, display)
    }
}

impl DeviceRequirements {
    /// [`query`](Self::query), on raw handles.
    ///
    /// # Errors
    /// Those of [`query`](Self::query).
    ///
    /// # Safety
    /// The fields must be true of a live instance, and `physical_device` must come from it.
    pub unsafe fn query_raw(
        instance: RawInstance<'_>,
        physical_device: u64,
        wanted: Features,
    ) -> Result<Self> {
        let physical_device = vk::PhysicalDevice::from_raw(physical_device);
        // SAFETY: the caller's promise is the same.
        unsafe { Self::query(&instance.load()?.1, physical_device, wanted) }
    }
}

impl Adoption {
    /// [`new`](Self::new), on raw handles.
    ///
    /// # Errors
    /// [`Load`](crate::Error::Load) if a command of Vulkan 1.0 is missing, or
    /// [`NoDriver`](crate::Error::NoDriver) if the function's address is null.
    ///
    /// # Safety
    /// The fields must be true of a live instance and one of its devices. Both, and the Vulkan
    /// loader, must outlive the result.
    pub unsafe fn from_raw(instance: RawInstance<'_>, device: RawDevice<'_>) -> Result<Self> {
        let RawDevice { physical_device, handle, extensions, queue_family, queue } = device;
        let physical = vk::PhysicalDevice::from_raw(physical_device);
        // SAFETY: the caller's promise is the same.
        unsafe {
            let (entry, instance) = instance.load()?;
            let device =
                Device::from_raw(&instance, physical, vk::Device::from_raw(handle), extensions)?;
            let queue = vk::Queue::from_raw(queue);
            Ok(Self::new(&entry, &instance, physical, &device, queue_family, queue))
        }
    }
}
