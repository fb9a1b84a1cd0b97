//! `VK_KHR_surface`, and the queries that device groups add to it.

use crate::driver::prelude::*;
use crate::simulation::surface;
use crate::wsi::SurfaceInfo;
use crate::{Mode, Query};

pub const KHR: Implementation = Implementation { commands, ..Implementation::NONE };

commands! { commands;
    Instance PFN_vkDestroySurfaceKHR => destroy(a b c);
    PhysicalDevice PFN_vkGetPhysicalDeviceSurfaceSupportKHR => support(a b c d);
    PhysicalDevice PFN_vkGetPhysicalDeviceSurfaceCapabilitiesKHR => get_capabilities(a b c);
    PhysicalDevice PFN_vkGetPhysicalDeviceSurfaceFormatsKHR => get_formats(a b c d);
    PhysicalDevice PFN_vkGetPhysicalDeviceSurfacePresentModesKHR => get_modes(a b c d);
    PhysicalDevice PFN_vkGetPhysicalDevicePresentRectanglesKHR => get_rectangles(a b c d);
    Device PFN_vkGetDeviceGroupPresentCapabilitiesKHR => get_group_capabilities(a b);
    Device PFN_vkGetDeviceGroupSurfacePresentModesKHR => get_group_modes(a b c);
}

pub fn is_surfaceless(instance: &Instance) -> bool {
    instance.extensions.contains(&Extension::Surfaceless)
}

/// The profile's formats that this instance may see and this GPU can draw to.
///
/// # Safety
/// `physical` must be of this instance.
pub unsafe fn drawable_formats(
    instance: &Instance,
    physical: vk::PhysicalDevice,
) -> Vec<vk::SurfaceFormatKHR> {
    let mut formats = instance.shared().lock().wsi.profile.formats.clone();
    let any_space = instance.extensions.contains(&Extension::ColorSpace);
    formats.retain(|pair| {
        let mut properties = vk::FormatProperties::default();
        (instance.next.format_properties)(physical, pair.format, &mut properties);
        properties.optimal_tiling_features.contains(vk::FormatFeatureFlags::COLOR_ATTACHMENT)
            && (any_space || pair.color_space == vk::ColorSpaceKHR::SRGB_NONLINEAR)
    });
    formats
}

/// # Safety
/// `physical` must be of this instance.
pub unsafe fn formats(
    instance: &Instance,
    physical: vk::PhysicalDevice,
    info: SurfaceInfo,
) -> VkResult<Vec<vk::SurfaceFormatKHR>> {
    let formats = drawable_formats(instance, physical);
    let state = surface::query(instance.shared(), Query::Formats, info, is_surfaceless(instance))?;
    Ok(if state.wsi.offer(info, state.now()).has_formats() { formats } else { Vec::new() })
}

pub fn modes(instance: &Instance, info: SurfaceInfo) -> VkResult<Vec<vk::PresentModeKHR>> {
    let state =
        surface::query(instance.shared(), Query::PresentModes, info, is_surfaceless(instance))?;
    Ok(state.wsi.offer(info, state.now()).modes().into_iter().map(Mode::to_vk).collect())
}

pub fn group_modes(
    instance: &Instance,
    info: SurfaceInfo,
) -> VkResult<vk::DeviceGroupPresentModeFlagsKHR> {
    Ok(surface::query(instance.shared(), Query::GroupModes, info, false)?.wsi.profile.group_modes)
}

/// # Safety
/// `physical` must be a physical device.
pub unsafe fn family_support(physical: vk::PhysicalDevice, family: u32) -> vk::Bool32 {
    let families = INSTANCES.get(physical).and_then(|instance| {
        listed(|count, out| {
            (instance.next.queue_families)(physical, count, out);
            vk::Result::SUCCESS
        })
    });
    // These can copy, which is how pixels reach the screen.
    let able = vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE;
    let flags = families.ok().and_then(|all| Some(all.get(family as usize)?.queue_flags));
    flags.is_some_and(|flags| flags.intersects(able)).into()
}

fn destroy(
    instance: vk::Instance,
    handle: vk::SurfaceKHR,
    _: *const vk::AllocationCallbacks<'_>,
) -> VkResult<()> {
    surface::destroy(INSTANCES.get(instance)?.shared(), handle);
    Ok(())
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceSurfaceSupportKHR`.
unsafe fn support(
    physical: vk::PhysicalDevice,
    family: u32,
    handle: vk::SurfaceKHR,
    out: *mut vk::Bool32,
) -> Status {
    surface::check_support(&mut INSTANCES.get(physical)?.shared().lock(), handle)?;
    *out = family_support(physical, family);
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceSurfaceCapabilitiesKHR`.
unsafe fn get_capabilities(
    physical: vk::PhysicalDevice,
    handle: vk::SurfaceKHR,
    out: *mut vk::SurfaceCapabilitiesKHR,
) -> Status {
    let (instance, info) = (INSTANCES.get(physical)?, SurfaceInfo::plain(handle));
    let state = surface::query(instance.shared(), Query::Capabilities, info, false)?;
    *out = state.wsi.offer(info, state.now()).capabilities();
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceSurfaceFormatsKHR`.
unsafe fn get_formats(
    physical: vk::PhysicalDevice,
    handle: vk::SurfaceKHR,
    count: *mut u32,
    out: *mut vk::SurfaceFormatKHR,
) -> Status {
    write_list(
        &formats(&*INSTANCES.get(physical)?, physical, SurfaceInfo::plain(handle))?,
        count,
        out,
    )
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceSurfacePresentModesKHR`.
unsafe fn get_modes(
    physical: vk::PhysicalDevice,
    handle: vk::SurfaceKHR,
    count: *mut u32,
    out: *mut vk::PresentModeKHR,
) -> Status {
    write_list(&modes(&*INSTANCES.get(physical)?, SurfaceInfo::plain(handle))?, count, out)
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDevicePresentRectanglesKHR`.
unsafe fn get_rectangles(
    physical: vk::PhysicalDevice,
    handle: vk::SurfaceKHR,
    count: *mut u32,
    out: *mut vk::Rect2D,
) -> Status {
    write_list(&[surface::rectangle(INSTANCES.get(physical)?.shared(), handle)], count, out)
}

/// # Safety
/// The call must be a valid `vkGetDeviceGroupPresentCapabilitiesKHR`.
unsafe fn get_group_capabilities(
    device: vk::Device,
    out: *mut vk::DeviceGroupPresentCapabilitiesKHR<'_>,
) -> Status {
    (*out).modes = DEVICES.get(device)?.shared().lock().wsi.profile.group_modes;
    (*out).present_mask = std::array::from_fn(|index| (index == 0).into());
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkGetDeviceGroupSurfacePresentModesKHR`.
unsafe fn get_group_modes(
    device: vk::Device,
    handle: vk::SurfaceKHR,
    out: *mut vk::DeviceGroupPresentModeFlagsKHR,
) -> Status {
    *out = group_modes(&DEVICES.get(device)?.instance, SurfaceInfo::plain(handle))?;
    SUCCESS
}
