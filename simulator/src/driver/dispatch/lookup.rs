//! Which commands the simulator answers, by name.

use crate::driver::command::{Commands, Level, guard};
use crate::driver::owners::Driver;
use crate::driver::passthrough;
use crate::driver::prelude::*;
use crate::extension::is_hidden;

commands! { own_commands;
    Device PFN_vkGetDeviceProcAddr => get_device_proc_addr(a b);
}

/// An extension's command is ours if the extension is `available`. A core command that the simulator
/// wraps exists only if the next driver's does. All others are that driver's alone.
///
/// # Safety
/// `name` must be a string.
unsafe fn choose(
    driver: &Driver,
    name: *const c_char,
    level: Option<Level>,
    available: impl Fn(Extension) -> bool,
    next: impl Fn() -> vk::PFN_vkVoidFunction,
) -> vk::PFN_vkVoidFunction {
    let name = CStr::from_ptr(name).to_str().ok()?;
    let find = |commands: Commands, name| {
        commands(name).filter(|it| level.is_none_or(|level| level == it.0)).map(|it| it.1)
    };
    for &(extension, Implementation { commands, .. }) in &driver.implementations {
        match find(commands, name) {
            Some(ours) if available(extension) => return ours,
            Some(_) if is_hidden(extension.name()) => return None,
            _ => {}
        }
    }
    let promoted = name.strip_suffix("KHR").unwrap_or(name);
    let mut wrappers = passthrough::COMMANDS.into_iter().chain([own_commands as Commands]);
    wrappers
        .find_map(|commands| find(commands, promoted))
        .map_or_else(&next, |ours| next().and(ours))
}

/// Whether this extension's commands can be asked of the instance.
fn reaches(instance: &Instance, extension: Extension) -> bool {
    instance.extensions.contains(&extension) || instance.driver.offered(true).contains(&extension)
}

/// # Safety
/// The call must be a valid `vkGetInstanceProcAddr`.
pub unsafe fn get_instance_proc_addr(
    handle: vk::Instance,
    name: *const c_char,
) -> vk::PFN_vkVoidFunction {
    let instance = INSTANCES.get(handle).ok()?;
    let next = || (instance.driver.next.get_instance_proc_addr)(handle, name);
    choose(&instance.driver, name, None, |it| reaches(&instance, it), next)
}

/// # Safety
/// The call must be a valid `vk_icdGetPhysicalDeviceProcAddr`.
pub unsafe fn get_physical_device_proc_addr(
    handle: vk::Instance,
    name: *const c_char,
) -> vk::PFN_vkVoidFunction {
    guard("vk_icdGetPhysicalDeviceProcAddr", || {
        let instance = INSTANCES.get(handle).ok()?;
        let next = || instance.driver.next.get_physical_device_proc_addr?(handle, name);
        choose(
            &instance.driver,
            name,
            Some(Level::PhysicalDevice),
            |it| reaches(&instance, it),
            next,
        )
    })
}

/// # Safety
/// The call must be a valid `vkGetDeviceProcAddr`.
unsafe fn get_device_proc_addr(handle: vk::Device, name: *const c_char) -> vk::PFN_vkVoidFunction {
    let device = DEVICES.get(handle).ok()?;
    let next = || (device.instance.next.get_device_proc_addr)(handle, name);
    choose(
        &device.instance.driver,
        name,
        Some(Level::Device),
        |it| device.extensions.contains(&it),
        next,
    )
}
