//! `VK_KHR_get_surface_capabilities2`.

use super::surface::{formats, is_surfaceless};
use crate::Query;
use crate::driver::prelude::*;

pub const KHR: Implementation = Implementation { commands, ..Implementation::NONE };

commands! { commands;
    PhysicalDevice PFN_vkGetPhysicalDeviceSurfaceCapabilities2KHR => get_capabilities(a b c);
    PhysicalDevice PFN_vkGetPhysicalDeviceSurfaceFormats2KHR => get_formats(a b c d);
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceSurfaceCapabilities2KHR`.
unsafe fn get_capabilities(
    physical: vk::PhysicalDevice,
    info: *const vk::PhysicalDeviceSurfaceInfo2KHR<'_>,
    out: *mut vk::SurfaceCapabilities2KHR<'_>,
) -> Status {
    let instance = INSTANCES.get(physical)?;
    let info = instance.driver.surface_info((*info).surface, (*info).p_next);
    let mut state = simulation::surface::query(
        instance.shared(),
        Query::Capabilities,
        info,
        is_surfaceless(&instance),
    )?;
    (*out).surface_capabilities = state.wsi.offer(info, state.now()).capabilities();
    instance
        .driver
        .implementations()
        .for_each(|it| (it.write_capabilities)((*out).p_next, &mut state, info));
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceSurfaceFormats2KHR`.
unsafe fn get_formats(
    physical: vk::PhysicalDevice,
    info: *const vk::PhysicalDeviceSurfaceInfo2KHR<'_>,
    count: *mut u32,
    out: *mut vk::SurfaceFormat2KHR<'_>,
) -> Status {
    let instance = INSTANCES.get(physical)?;
    let info = instance.driver.surface_info((*info).surface, (*info).p_next);
    fill(&formats(&instance, physical, info)?, count, out, |place, format| {
        (*place).surface_format = *format
    })
}
