//! Instances, and lists of extensions.

use std::sync::Arc;

use super::Driver;
use super::prelude::*;
use crate::Object;
use crate::extension::is_hidden;

impl Driver {
    /// The simulator's own extensions, of devices or else of instances.
    pub fn offered(&self, of_device: bool) -> Vec<Extension> {
        let mut offered = self.shared.lock().profile.extensions.clone();
        offered.retain(|&it| it.is_of_device() == of_device);
        offered.retain(|&it| it != Extension::Win32 || !self.below.under_loader);
        offered
    }
}

impl Instance {
    /// Whether this extension's commands can be asked of the instance.
    pub fn reaches(&self, extension: Extension) -> bool {
        self.extensions.contains(&extension) || self.driver.offered(true).contains(&extension)
    }
}

/// The extensions of the driver below, with ours in place of all that it has for presenting.
pub fn merged(
    mut below: Vec<vk::ExtensionProperties>,
    ours: &[Extension],
) -> Vec<vk::ExtensionProperties> {
    below.retain(|extension| {
        let name = extension.extension_name.iter().take_while(|&&letter| letter != 0);
        !is_hidden(&name.map(|&letter| char::from(letter as u8)).collect::<String>())
    });
    for extension in ours {
        let mut listed =
            vk::ExtensionProperties { spec_version: extension.version(), ..Default::default() };
        for (place, letter) in listed.extension_name.iter_mut().zip(extension.name().bytes()) {
            *place = letter as c_char;
        }
        below.push(listed);
    }
    below
}

/// Parts the extensions that a program enables into ours and those of the driver below.
///
/// # Safety
/// Each name must be a string.
pub unsafe fn parted(
    names: &[*const c_char],
    offered: &[Extension],
) -> VkResult<(Vec<Extension>, Vec<*const c_char>)> {
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for &pointer in names {
        let name = CStr::from_ptr(pointer).to_string_lossy();
        match offered.iter().find(|extension| extension.name() == name) {
            Some(&extension) => ours.push(extension),
            None if is_hidden(&name) => {
                return Err(vk::Result::ERROR_EXTENSION_NOT_PRESENT);
            }
            None => theirs.push(pointer),
        }
    }
    Ok((ours, theirs))
}

/// # Safety
/// The call must be a valid `vkEnumerateInstanceExtensionProperties`.
pub unsafe fn enumerate_extensions(
    driver: &Driver,
    layer: *const c_char,
    count: *mut u32,
    out: *mut vk::ExtensionProperties,
) -> Status {
    let enumerate = driver.below.global()?.enumerate_extensions;
    if !layer.is_null() {
        return succeeded(enumerate(layer, count, out));
    }
    let below = listed(|count, out| enumerate(layer, count, out))?;
    write_list(&merged(below, &driver.offered(false)), count, out)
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
    (driver.below.global()?.create_instance)(&info, allocator, out).result()?;
    let handle = *out;
    let below = driver.below.of_instance(handle)?;
    driver.shared.lock().count(Object::Instance, 1);
    INSTANCES.add(&[handle], &Arc::new(Instance { driver, handle, extensions, below }));
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkDestroyInstance`.
pub unsafe fn destroy(
    handle: vk::Instance,
    allocator: *const vk::AllocationCallbacks<'_>,
) -> VkResult<()> {
    let instance = INSTANCES.get(handle)?;
    instance.shared().lock().destroy_instance(handle);
    INSTANCES.remove(&instance);
    (instance.below.destroy_instance)(handle, allocator);
    Ok(())
}

/// # Safety
/// The call must be a valid `vkEnumeratePhysicalDevices`.
pub unsafe fn enumerate_physical_devices(
    handle: vk::Instance,
    count: *mut u32,
    out: *mut vk::PhysicalDevice,
) -> Status {
    let instance = INSTANCES.get(handle)?;
    let code = succeeded((instance.below.enumerate_physical_devices)(handle, count, out))?;
    INSTANCES.add(items(out, *count), &instance);
    Ok(code)
}

/// # Safety
/// The call must be a valid `vkEnumeratePhysicalDeviceGroups`.
pub unsafe fn enumerate_groups(
    handle: vk::Instance,
    count: *mut u32,
    out: *mut vk::PhysicalDeviceGroupProperties<'_>,
) -> Status {
    let instance = INSTANCES.get(handle)?;
    let code = succeeded(instance.below.enumerate_groups.need()?(handle, count, out))?;
    for group in items(out, *count) {
        INSTANCES
            .add(items(group.physical_devices.as_ptr(), group.physical_device_count), &instance);
    }
    Ok(code)
}
