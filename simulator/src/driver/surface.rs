//! Creating surfaces. A program's real window stays blank.

use super::prelude::*;
use crate::world::Window;

macro_rules! create {
    ($name:ident, $info:ident, $window:expr) => {
        /// # Safety
        /// The call must be valid for the command that creates this kind of surface.
        pub unsafe fn $name(
            instance: vk::Instance,
            info: *const vk::$info<'_>,
            _: *const vk::AllocationCallbacks<'_>,
            out: *mut vk::SurfaceKHR,
        ) -> Status {
            let window: fn(&vk::$info<'_>) -> Window = $window;
            *out =
                INSTANCES.get(instance)?.shared().lock().create_surface(instance, window(&*info));
            SUCCESS
        }
    };
}

create!(create_headless, HeadlessSurfaceCreateInfoEXT, |_| Window::Headless);
create!(create_xcb, XcbSurfaceCreateInfoKHR, |info| Window::X11(info.window as _));
create!(create_xlib, XlibSurfaceCreateInfoKHR, |info| Window::X11(info.window as _));
create!(create_wayland, WaylandSurfaceCreateInfoKHR, |info| Window::Wayland {
    display: info.display as _,
    surface: info.surface as _
});
create!(create_win32, Win32SurfaceCreateInfoKHR, |info| Window::Win32(info.hwnd as _));

/// # Safety
/// The call must be a valid `vkDestroySurfaceKHR`.
pub unsafe fn destroy(
    instance: vk::Instance,
    surface: vk::SurfaceKHR,
    _: *const vk::AllocationCallbacks<'_>,
) -> VkResult<()> {
    INSTANCES.get(instance)?.shared().change(|world| world.destroy_surface(surface));
    Ok(())
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceWin32PresentationSupportKHR`.
pub unsafe fn family_support(physical: vk::PhysicalDevice, family: u32) -> vk::Bool32 {
    let families = INSTANCES.get(physical).and_then(|instance| {
        listed(|count, out| {
            (instance.below.queue_families)(physical, count, out);
            vk::Result::SUCCESS
        })
    });
    // These can copy, which is how pixels reach the screen.
    let able = vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE;
    let flags = families.ok().and_then(|all| Some(all.get(family as usize)?.queue_flags));
    flags.is_some_and(|flags| flags.intersects(able)).into()
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceXcbPresentationSupportKHR`.
pub unsafe fn x11_support<Visual>(
    physical: vk::PhysicalDevice,
    family: u32,
    _: *mut c_void,
    _: Visual,
) -> vk::Bool32 {
    family_support(physical, family)
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceWaylandPresentationSupportKHR`.
pub unsafe fn wayland_support(
    physical: vk::PhysicalDevice,
    family: u32,
    _: *mut c_void,
) -> vk::Bool32 {
    family_support(physical, family)
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceSurfaceSupportKHR`.
pub unsafe fn support(
    physical: vk::PhysicalDevice,
    family: u32,
    surface: vk::SurfaceKHR,
    out: *mut vk::Bool32,
) -> Status {
    INSTANCES.get(physical)?.shared().lock().usable(surface)?;
    *out = family_support(physical, family);
    SUCCESS
}
