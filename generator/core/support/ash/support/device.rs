//! A device's constructors.

use super::prelude::*;
use crate::{Device, DeviceFnV1_0, DeviceFnV1_1, DeviceFnV1_2, DeviceFnV1_3, InstanceFnV1_0};

impl Device {
    /// Loads the core commands of `device`.
    ///
    /// # Safety
    /// It must be a live device of the instance that `instance_fn` was loaded for.
    #[inline]
    pub unsafe fn load(instance_fn: &InstanceFnV1_0, device: vk::Device) -> Self {
        Self::with_tables(device, &mut instance_fn.finder(device))
    }

    /// Asks `find` for each core command.
    ///
    /// # Safety
    /// It must give the device's command of that name, or null.
    pub unsafe fn load_with(
        mut find: impl FnMut(&CStr) -> *const c_void,
        device: vk::Device,
    ) -> Self {
        Self::with_tables(device, &mut find)
    }

    /// A device of tables that are already loaded. Commands after Vulkan 1.3 are missing.
    #[inline]
    #[allow(clippy::needless_update)]
    pub fn from_parts_1_3(
        handle: vk::Device,
        fp_v1_0: DeviceFnV1_0,
        fp_v1_1: DeviceFnV1_1,
        fp_v1_2: DeviceFnV1_2,
        fp_v1_3: DeviceFnV1_3,
    ) -> Self {
        Self {
            fp_v1_0,
            fp_v1_1,
            fp_v1_2,
            fp_v1_3,
            ..Self::with_tables(handle, &mut |_| ptr::null())
        }
    }

    /// The raw handle.
    #[inline]
    pub fn handle(&self) -> vk::Device {
        self.handle
    }
}
