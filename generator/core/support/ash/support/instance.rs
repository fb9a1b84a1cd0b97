//! An instance's constructors, and the commands that lead to a device.

use super::prelude::*;
use crate::{Device, Instance, InstanceFnV1_0, InstanceFnV1_1, InstanceFnV1_3, StaticFn};

impl InstanceFnV1_0 {
    #[inline]
    pub(crate) fn finder(&self, device: vk::Device) -> impl FnMut(&CStr) -> *const c_void + use<> {
        let function = self.get_device_proc_addr;
        // SAFETY: the name is a C string. ash's API trusts the function and the handle, so this does.
        move |name| support::address(unsafe { function(device, name.as_ptr()) })
    }
}

impl Instance {
    /// Loads the core commands of `instance`.
    ///
    /// # Safety
    /// It must be a live instance of that loader.
    #[inline]
    pub unsafe fn load(static_fn: &StaticFn, instance: vk::Instance) -> Self {
        Self::with_tables(instance, &mut static_fn.finder(instance))
    }

    /// Asks `find` for each core command.
    ///
    /// # Safety
    /// It must give the instance's command of that name, or null.
    pub unsafe fn load_with(
        mut find: impl FnMut(&CStr) -> *const c_void,
        instance: vk::Instance,
    ) -> Self {
        Self::with_tables(instance, &mut find)
    }

    /// An instance of tables that are already loaded. Commands after Vulkan 1.3 are missing.
    #[inline]
    #[allow(clippy::needless_update)]
    pub fn from_parts_1_3(
        handle: vk::Instance,
        fp_v1_0: InstanceFnV1_0,
        fp_v1_1: InstanceFnV1_1,
        fp_v1_3: InstanceFnV1_3,
    ) -> Self {
        Self { fp_v1_0, fp_v1_1, fp_v1_3, ..Self::with_tables(handle, &mut |_| ptr::null()) }
    }

    /// The raw handle.
    #[inline]
    pub fn handle(&self) -> vk::Instance {
        self.handle
    }

    /// `vkCreateDevice`, with the new device's core commands.
    ///
    /// # Safety
    /// The call must meet the valid usage on its reference page, and the device must not outlive the
    /// instance.
    #[inline]
    pub unsafe fn create_device(
        &self,
        physical_device: vk::PhysicalDevice,
        create_info: &vk::DeviceCreateInfo<'_>,
        allocation_callbacks: Option<&vk::AllocationCallbacks<'_>>,
    ) -> VkResult<Device> {
        let (function, mut handle) = (self.fp_v1_0.create_device, vk::Device::null());
        // SAFETY: the caller keeps the command's contract, and the device is this instance's.
        unsafe {
            function(physical_device, create_info, nullable(allocation_callbacks), &mut handle)
                .result()?;
            Ok(Device::load(&self.fp_v1_0, handle))
        }
    }

    /// `vkGetDeviceProcAddr`
    ///
    /// # Safety
    /// The call must meet the valid usage on its reference page.
    #[inline]
    pub unsafe fn get_device_proc_addr(
        &self,
        device: vk::Device,
        name: *const c_char,
    ) -> vk::PFN_vkVoidFunction {
        // SAFETY: the caller's promise is the same.
        unsafe { (self.fp_v1_0.get_device_proc_addr)(device, name) }
    }
}
