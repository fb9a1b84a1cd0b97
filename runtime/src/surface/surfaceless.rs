//! Queries without a surface.

use vblank_vk::{google, khr, vk};

use super::query::usable_modes;
use crate::context::lists;
use crate::error::During;
use crate::{Context, Result, SurfacelessSupport};

/// Before this, Khronos' loader passed the extension on and then crashed on a null surface.
const FIXED_LOADER: u32 = vk::make_api_version(0, 1, 4, 309);
/// From this on, Khronos' loader shows itself by offering portability enumeration.
const RECOGNISABLE_LOADER: u32 = vk::make_api_version(0, 1, 3, 216);

impl Context {
    /// What the device offers without a surface; none unless it has `VK_GOOGLE_surfaceless_query`. On
    /// the desktop it also takes a loader of 1.4.309 or later, and a machine with one device.
    ///
    /// # Errors
    /// [`OutOfMemory`](crate::Error::OutOfMemory), [`SurfaceLost`](crate::Error::SurfaceLost) or
    /// [`Vulkan`](crate::Error::Vulkan) from the queries.
    pub fn surfaceless_support(&self) -> Result<Option<SurfacelessSupport>> {
        query_surfaceless(self)
    }
}

fn query_surfaceless(context: &Context) -> Result<Option<SurfacelessSupport>> {
    if !context.instance().has_extension(google::surfaceless_query::NAME)
        || !is_safe_to_ask(context)
    {
        return Ok(None);
    }
    let (commands, device, none) =
        (&context.commands().surface, context.adapter().handle, vk::SurfaceKHR::null());
    // SAFETY: the extension allows a null surface in these two queries.
    let (modes, formats) = unsafe {
        (
            commands.get_physical_device_surface_present_modes(device, none),
            commands.get_physical_device_surface_formats(device, none),
        )
    };
    let modes = usable_modes(context, &modes.during("vkGetPhysicalDeviceSurfacePresentModesKHR")?);
    Ok(Some(SurfacelessSupport {
        modes,
        formats: formats.during("vkGetPhysicalDeviceSurfaceFormatsKHR")?,
    }))
}

fn is_safe_to_ask(context: &Context) -> bool {
    // SAFETY: the instance is live, and neither command asks for more.
    let (listed, devices) = unsafe {
        (
            context.entry().enumerate_instance_extension_properties(None),
            context.instance().enumerate_physical_devices_len(),
        )
    };
    let is_khronos =
        listed.map_or(true, |listed| lists(&listed, khr::portability_enumeration::NAME));
    let version = context.entry().api_version();
    let may_crash = version < RECOGNISABLE_LOADER || (version < FIXED_LOADER && is_khronos);
    // Among several drivers the extension may be another's, and the loader does not check.
    cfg!(target_os = "android") || (!may_crash && devices == Ok(1))
}
