//! `VK_EXT_full_screen_exclusive`.

use super::surface::{group_modes, modes};
use crate::Policy;
use crate::driver::prelude::*;
use crate::simulation::{State, exclusive};
use crate::wsi::SurfaceInfo;

pub const EXT: Implementation =
    Implementation { commands, read_surface_info, write_capabilities, ..Implementation::NONE };

commands! { commands;
    PhysicalDevice PFN_vkGetPhysicalDeviceSurfacePresentModes2EXT => get_modes(a b c d);
    Device PFN_vkGetDeviceGroupSurfacePresentModes2EXT => get_group_modes(a b c);
    Device PFN_vkAcquireFullScreenExclusiveModeEXT => acquire(a b);
    Device PFN_vkReleaseFullScreenExclusiveModeEXT => release(a b);
}

/// # Safety
/// `chain` must be valid.
unsafe fn read_surface_info(chain: *const c_void, info: &mut SurfaceInfo) {
    let policy = find::<vk::SurfaceFullScreenExclusiveInfoEXT<'_>>(chain);
    info.policy = policy.map(|it| Policy::from_vk(it.full_screen_exclusive));
    info.monitor =
        find::<vk::SurfaceFullScreenExclusiveWin32InfoEXT<'_>>(chain).map(|it| it.hmonitor as u64);
}

/// # Safety
/// `chain` must be valid.
unsafe fn write_capabilities(chain: *mut c_void, state: &mut State, info: SurfaceInfo) {
    if let Some(out) = find_mut::<vk::SurfaceCapabilitiesFullScreenExclusiveEXT<'_>>(chain) {
        rules::query::exclusive_support(&mut state.judge, &state.wsi, info);
        out.full_screen_exclusive_supported = state.wsi.profile.exclusive.into();
    }
}

/// A loader that does not know these commands passes its own surface handle to them.
///
/// # Safety
/// `info` must be valid.
unsafe fn surface_info(
    instance: &Instance,
    info: &vk::PhysicalDeviceSurfaceInfo2KHR<'_>,
) -> SurfaceInfo {
    let surface = match instance.driver.next.under_loader {
        true => instance.shared().lock().wsi.surface_behind(instance.handle, info.surface),
        false => info.surface,
    };
    instance.driver.surface_info(surface, info.p_next)
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceSurfacePresentModes2EXT`.
unsafe fn get_modes(
    physical: vk::PhysicalDevice,
    info: *const vk::PhysicalDeviceSurfaceInfo2KHR<'_>,
    count: *mut u32,
    out: *mut vk::PresentModeKHR,
) -> Status {
    let instance = INSTANCES.get(physical)?;
    write_list(&modes(&instance, surface_info(&instance, &*info))?, count, out)
}

/// # Safety
/// The call must be a valid `vkGetDeviceGroupSurfacePresentModes2EXT`.
unsafe fn get_group_modes(
    device: vk::Device,
    info: *const vk::PhysicalDeviceSurfaceInfo2KHR<'_>,
    out: *mut vk::DeviceGroupPresentModeFlagsKHR,
) -> Status {
    let instance = &DEVICES.get(device)?.instance;
    *out = group_modes(instance, surface_info(instance, &*info))?;
    SUCCESS
}

fn acquire(device: vk::Device, swapchain: vk::SwapchainKHR) -> Status {
    exclusive::acquire(&mut DEVICES.get(device)?.shared().lock(), swapchain)
}

fn release(device: vk::Device, swapchain: vk::SwapchainKHR) -> Status {
    exclusive::release(&mut DEVICES.get(device)?.shared().lock(), swapchain)
}
