//! Instances and physical devices.

use std::sync::Arc;

use super::extensions::{merged, parted};
use crate::Object;
use crate::driver::owners::Driver;
use crate::driver::prelude::*;

commands! { pub commands;
    Instance PFN_vkDestroyInstance => destroy(a b);
    Instance PFN_vkEnumeratePhysicalDevices => enumerate_physical_devices(a b c);
    Instance PFN_vkEnumeratePhysicalDeviceGroups => enumerate_groups(a b c);
}

/// # Safety
/// The call must be a valid `vkEnumerateInstanceExtensionProperties`.
pub unsafe fn enumerate_extensions(
    driver: &Driver,
    layer: *const c_char,
    count: *mut u32,
    out: *mut vk::ExtensionProperties,
) -> Status {
    let enumerate = driver.next.global()?.enumerate_extensions;
    if !layer.is_null() {
        return succeeded(enumerate(layer, count, out));
    }
    let next = listed(|count, out| enumerate(layer, count, out))?;
    write_list(&merged(next, &driver.offered(false)), count, out)
}

/// # Safety
/// The call must be a valid `vkCreateInstance`.
pub unsafe fn create(
    driver: Arc<Driver>,
    info: *const vk::InstanceCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    out: *mut vk::Instance,
) -> Status {
    let mut info = *info;
    let names = items(info.pp_enabled_extension_names, info.enabled_extension_count);
    let (extensions, theirs) = parted(names, &driver.offered(false))?;
    info.pp_enabled_extension_names = theirs.as_ptr();
    info.enabled_extension_count = theirs.len() as u32;
    (driver.next.global()?.create_instance)(&info, allocator, out).result()?;
    let handle = *out;
    let next = driver.next.of_instance(handle)?;
    driver.shared.lock().count(Object::Instance, 1);
    INSTANCES.add(&[handle], &Arc::new(Instance { driver, handle, extensions, next }));
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkDestroyInstance`.
unsafe fn destroy(
    handle: vk::Instance,
    allocator: *const vk::AllocationCallbacks<'_>,
) -> VkResult<()> {
    let instance = INSTANCES.get(handle)?;
    simulation::device::destroy_instance(instance.shared(), handle);
    INSTANCES.remove(&instance);
    (instance.next.destroy_instance)(handle, allocator);
    Ok(())
}

/// # Safety
/// The call must be a valid `vkEnumeratePhysicalDevices`.
unsafe fn enumerate_physical_devices(
    handle: vk::Instance,
    count: *mut u32,
    out: *mut vk::PhysicalDevice,
) -> Status {
    let instance = INSTANCES.get(handle)?;
    let code = succeeded((instance.next.enumerate_physical_devices)(handle, count, out))?;
    INSTANCES.add(items(out, *count), &instance);
    Ok(code)
}

/// # Safety
/// The call must be a valid `vkEnumeratePhysicalDeviceGroups`.
unsafe fn enumerate_groups(
    handle: vk::Instance,
    count: *mut u32,
    out: *mut vk::PhysicalDeviceGroupProperties<'_>,
) -> Status {
    let instance = INSTANCES.get(handle)?;
    let code = succeeded(instance.next.enumerate_groups.need()?(handle, count, out))?;
    for group in items(out, *count) {
        INSTANCES
            .add(items(group.physical_devices.as_ptr(), group.physical_device_count), &instance);
    }
    Ok(code)
}
