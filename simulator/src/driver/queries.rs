//! Questions about a surface.

use super::prelude::*;
use crate::world::Asked;
use crate::{Mode, Policy, Query, Rule};

type SurfaceInfo<'a> = vk::PhysicalDeviceSurfaceInfo2KHR<'a>;

/// Reads the chain that comes with a surface, in a query or a creation.
///
/// # Safety
/// `chain` must be valid.
pub unsafe fn asked(surface: vk::SurfaceKHR, chain: *const c_void) -> Asked {
    let policy = find::<vk::SurfaceFullScreenExclusiveInfoEXT<'_>>(chain);
    let monitor = find::<vk::SurfaceFullScreenExclusiveWin32InfoEXT<'_>>(chain);
    let mode = find::<vk::SurfacePresentModeKHR<'_>>(chain);
    Asked {
        surface,
        policy: policy.map(|it| Policy::from_vk(it.full_screen_exclusive)),
        monitor: monitor.map(|it| it.hmonitor as u64),
        mode: mode.and_then(|it| Mode::from_vk(it.present_mode)),
    }
}

fn plain(surface: vk::SurfaceKHR) -> Asked {
    Asked { surface, ..Asked::default() }
}

impl Instance {
    fn query(&self, query: Query, asked: Asked) -> VkResult<()> {
        let surfaceless =
            query != Query::GroupModes && self.extensions.contains(&Extension::Surfaceless);
        self.shared().lock().query(query, asked, surfaceless)
    }

    /// For the commands that a loader may not know, and so passes its own surface to.
    ///
    /// # Safety
    /// `info` must be valid.
    unsafe fn asked_directly(&self, info: &SurfaceInfo<'_>) -> Asked {
        let surface = match self.driver.below.under_loader {
            true => self.shared().lock().surface_behind(self.handle, info.surface),
            false => info.surface,
        };
        asked(surface, info.p_next)
    }

    /// The profile's formats that this instance may see and this device can draw to.
    ///
    /// # Safety
    /// `physical` must be of this instance.
    pub unsafe fn formats(&self, physical: vk::PhysicalDevice) -> Vec<vk::SurfaceFormatKHR> {
        let mut formats = self.shared().lock().profile.formats.clone();
        let any_space = self.extensions.contains(&Extension::ColorSpace);
        formats.retain(|pair| {
            let mut properties = vk::FormatProperties::default();
            (self.below.format_properties)(physical, pair.format, &mut properties);
            properties.optimal_tiling_features.contains(vk::FormatFeatureFlags::COLOR_ATTACHMENT)
                && (any_space || pair.color_space == vk::ColorSpaceKHR::SRGB_NONLINEAR)
        });
        formats
    }

    fn modes(&self, asked: Asked) -> VkResult<Vec<vk::PresentModeKHR>> {
        self.query(Query::PresentModes, asked)?;
        Ok(self.shared().lock().modes(asked).into_iter().map(Mode::to_vk).collect())
    }

    fn group_modes(&self, asked: Asked) -> VkResult<vk::DeviceGroupPresentModeFlagsKHR> {
        self.query(Query::GroupModes, asked)?;
        Ok(self.shared().lock().profile.group_modes)
    }
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceSurfaceCapabilitiesKHR`.
pub unsafe fn capabilities(
    physical: vk::PhysicalDevice,
    surface: vk::SurfaceKHR,
    out: *mut vk::SurfaceCapabilitiesKHR,
) -> Status {
    let instance = INSTANCES.get(physical)?;
    let mut world = instance.shared().lock();
    world.query(Query::Capabilities, plain(surface), false)?;
    *out = world.capabilities(plain(surface));
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceSurfaceCapabilities2KHR`.
pub unsafe fn capabilities2(
    physical: vk::PhysicalDevice,
    info: *const SurfaceInfo<'_>,
    out: *mut vk::SurfaceCapabilities2KHR<'_>,
) -> Status {
    let instance = INSTANCES.get(physical)?;
    let (asked, chain) = (asked((*info).surface, (*info).p_next), (*out).p_next);
    let mut world = instance.shared().lock();
    world.query(
        Query::Capabilities,
        asked,
        instance.extensions.contains(&Extension::Surfaceless),
    )?;
    (*out).surface_capabilities = world.capabilities(asked);

    let profile = &world.profile;
    if let Some(out) = find_mut::<vk::SharedPresentSurfaceCapabilitiesKHR<'_>>(chain) {
        out.shared_present_supported_usage_flags = profile.shared_usage;
    }
    if let Some(out) = find_mut::<vk::SurfaceCapabilitiesPresentId2KHR<'_>>(chain) {
        out.present_id2_supported = profile.offers(Extension::PresentId2).into();
    }
    if let Some(out) = find_mut::<vk::SurfaceCapabilitiesPresentWait2KHR<'_>>(chain) {
        out.present_wait2_supported = profile.offers(Extension::PresentWait2).into();
    }
    let mut is_about_mode = false;
    if let Some(out) = find_mut::<vk::SurfacePresentModeCompatibilityKHR<'_>>(chain) {
        let modes = asked.mode.iter().flat_map(|&mode| profile.compatible(mode, asked.policy));
        let modes: Vec<_> = modes.map(Mode::to_vk).collect();
        // This list is cut short without a word.
        write_list(&modes, &mut out.present_mode_count, out.p_present_modes)?;
        is_about_mode = true;
    }
    if let Some(out) = find_mut::<vk::SurfacePresentScalingCapabilitiesKHR<'_>>(chain) {
        *out =
            vk::SurfacePresentScalingCapabilitiesKHR { p_next: out.p_next, ..world.scaling(asked) };
        is_about_mode = true;
    }
    let names_mode = asked.mode.is_some() && !asked.surface.is_null();
    let detail =
        format_args!("compatibility and scaling need a surface and a VkSurfacePresentModeKHR");
    world.check(names_mode || !is_about_mode, Rule::QueryChain, detail);
    if let Some(out) = find_mut::<vk::SurfaceCapabilitiesFullScreenExclusiveEXT<'_>>(chain) {
        out.full_screen_exclusive_supported = world.profile.exclusive.into();
        world.check_monitor(asked, "asking for fullScreenExclusiveSupported");
    }
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceSurfaceFormatsKHR`.
pub unsafe fn formats(
    physical: vk::PhysicalDevice,
    surface: vk::SurfaceKHR,
    count: *mut u32,
    out: *mut vk::SurfaceFormatKHR,
) -> Status {
    let instance = INSTANCES.get(physical)?;
    instance.query(Query::Formats, plain(surface))?;
    write_list(&instance.formats(physical), count, out)
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceSurfaceFormats2KHR`.
pub unsafe fn formats2(
    physical: vk::PhysicalDevice,
    info: *const SurfaceInfo<'_>,
    count: *mut u32,
    out: *mut vk::SurfaceFormat2KHR<'_>,
) -> Status {
    let instance = INSTANCES.get(physical)?;
    instance.query(Query::Formats, asked((*info).surface, (*info).p_next))?;
    fill(&instance.formats(physical), count, out, |place, format| (*place).surface_format = *format)
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceSurfacePresentModesKHR`.
pub unsafe fn modes(
    physical: vk::PhysicalDevice,
    surface: vk::SurfaceKHR,
    count: *mut u32,
    out: *mut vk::PresentModeKHR,
) -> Status {
    write_list(&INSTANCES.get(physical)?.modes(plain(surface))?, count, out)
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceSurfacePresentModes2EXT`.
pub unsafe fn modes2(
    physical: vk::PhysicalDevice,
    info: *const SurfaceInfo<'_>,
    count: *mut u32,
    out: *mut vk::PresentModeKHR,
) -> Status {
    let instance = INSTANCES.get(physical)?;
    write_list(&instance.modes(instance.asked_directly(&*info))?, count, out)
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDevicePresentRectanglesKHR`.
pub unsafe fn rectangles(
    physical: vk::PhysicalDevice,
    surface: vk::SurfaceKHR,
    count: *mut u32,
    out: *mut vk::Rect2D,
) -> Status {
    write_list(&[INSTANCES.get(physical)?.shared().lock().rectangle(surface)], count, out)
}

/// # Safety
/// The call must be a valid `vkGetDeviceGroupPresentCapabilitiesKHR`.
pub unsafe fn group_capabilities(
    device: vk::Device,
    out: *mut vk::DeviceGroupPresentCapabilitiesKHR<'_>,
) -> Status {
    (*out).modes = DEVICES.get(device)?.shared().lock().profile.group_modes;
    (*out).present_mask = std::array::from_fn(|index| (index == 0).into());
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkGetDeviceGroupSurfacePresentModesKHR`.
pub unsafe fn group_modes(
    device: vk::Device,
    surface: vk::SurfaceKHR,
    out: *mut vk::DeviceGroupPresentModeFlagsKHR,
) -> Status {
    *out = DEVICES.get(device)?.instance.group_modes(plain(surface))?;
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkGetDeviceGroupSurfacePresentModes2EXT`.
pub unsafe fn group_modes2(
    device: vk::Device,
    info: *const SurfaceInfo<'_>,
    out: *mut vk::DeviceGroupPresentModeFlagsKHR,
) -> Status {
    let instance = &DEVICES.get(device)?.instance;
    *out = instance.group_modes(instance.asked_directly(&*info))?;
    SUCCESS
}
