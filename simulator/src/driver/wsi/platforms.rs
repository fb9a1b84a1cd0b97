//! The extensions that create surfaces, one for each window system.

use super::surface::family_support;
use crate::driver::prelude::*;
use crate::window::{self, NativeWindow};
use crate::wsi::WindowId;

pub const HEADLESS: Implementation = Implementation { commands: headless, ..Implementation::NONE };
pub const XCB: Implementation = Implementation { commands: xcb, ..Implementation::NONE };
pub const XLIB: Implementation = Implementation { commands: xlib, ..Implementation::NONE };
pub const WAYLAND: Implementation = Implementation { commands: wayland, ..Implementation::NONE };
pub const WIN32: Implementation = Implementation { commands: win32, ..Implementation::NONE };

commands! { headless;
    Instance PFN_vkCreateHeadlessSurfaceEXT => create_headless(a b c d);
}

commands! { xcb;
    Instance PFN_vkCreateXcbSurfaceKHR => create_xcb(a b c d);
    PhysicalDevice PFN_vkGetPhysicalDeviceXcbPresentationSupportKHR => x11_support(a b c d);
}

commands! { xlib;
    Instance PFN_vkCreateXlibSurfaceKHR => create_xlib(a b c d);
    PhysicalDevice PFN_vkGetPhysicalDeviceXlibPresentationSupportKHR => x11_support(a b c d);
}

commands! { wayland;
    Instance PFN_vkCreateWaylandSurfaceKHR => create_wayland(a b c d);
    PhysicalDevice PFN_vkGetPhysicalDeviceWaylandPresentationSupportKHR => wayland_support(a b c);
}

commands! { win32;
    Instance PFN_vkCreateWin32SurfaceKHR => create_win32(a b c d);
    PhysicalDevice PFN_vkGetPhysicalDeviceWin32PresentationSupportKHR => family_support(a b);
}

macro_rules! create {
    ($name:ident, $info:ident, $window:expr) => {
        /// # Safety
        /// The call must be valid for the command that creates this kind of surface.
        unsafe fn $name(
            instance: vk::Instance,
            info: *const vk::$info<'_>,
            _: *const vk::AllocationCallbacks<'_>,
            out: *mut vk::SurfaceKHR,
        ) -> Status {
            let native: fn(&vk::$info<'_>) -> NativeWindow = $window;
            *out = create(&*INSTANCES.get(instance)?, native(&*info));
            SUCCESS
        }
    };
}

create!(create_headless, HeadlessSurfaceCreateInfoEXT, |_| NativeWindow::Headless);
create!(create_xcb, XcbSurfaceCreateInfoKHR, |info| NativeWindow::Xcb {
    connection: info.connection as _,
    window: info.window
});
create!(create_xlib, XlibSurfaceCreateInfoKHR, |info| NativeWindow::Xlib {
    display: info.dpy as _,
    window: info.window as _
});
create!(create_wayland, WaylandSurfaceCreateInfoKHR, |info| NativeWindow::Wayland {
    display: info.display as _,
    surface: info.surface as _
});
create!(create_win32, Win32SurfaceCreateInfoKHR, |info| NativeWindow::Win32 {
    hwnd: info.hwnd as _
});

/// # Safety
/// If the simulator uses real windows, this must be one that outlives the surface.
unsafe fn create(instance: &Instance, native: NativeWindow) -> vk::SurfaceKHR {
    let id = match native {
        NativeWindow::Headless => WindowId::Headless,
        NativeWindow::Xcb { window, .. } => WindowId::X11(window.into()),
        NativeWindow::Xlib { window, .. } => WindowId::X11(window),
        NativeWindow::Wayland { surface, .. } => WindowId::Wayland(surface),
        NativeWindow::Win32 { hwnd } => WindowId::Win32(hwnd),
    };
    let is_real = instance.shared().lock().settings.real_windows;
    let window = if is_real { window::open(native) } else { None };
    simulation::surface::create(instance.shared(), instance.handle, id, window)
}

/// # Safety
/// `physical` must be a physical device.
unsafe fn x11_support<Visual>(
    physical: vk::PhysicalDevice,
    family: u32,
    _: *mut c_void,
    _: Visual,
) -> vk::Bool32 {
    family_support(physical, family)
}

/// # Safety
/// `physical` must be a physical device.
unsafe fn wayland_support(physical: vk::PhysicalDevice, family: u32, _: *mut c_void) -> vk::Bool32 {
    family_support(physical, family)
}
