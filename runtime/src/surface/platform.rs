//! Each window system's way to a surface.

use std::ffi::{CStr, c_ulong, c_void};
use std::num::NonZeroIsize;

use raw_window_handle::{HandleError, RawDisplayHandle, RawWindowHandle};
use vblank_vk::{Instance, ext, khr, vk};

use super::claim::WindowId;
use crate::error::During;
use crate::quirks::Platform;
use crate::{Error, Result};

/// The extensions that can serve this display.
pub fn extensions_for(display: Option<RawDisplayHandle>) -> Result<&'static [&'static CStr]> {
    Ok(match display {
        None => &[ext::headless_surface::NAME],
        Some(RawDisplayHandle::Xlib(_)) => &[khr::xlib_surface::NAME, khr::xcb_surface::NAME],
        Some(RawDisplayHandle::Xcb(_)) => &[khr::xcb_surface::NAME],
        Some(RawDisplayHandle::Wayland(_)) => &[khr::wayland_surface::NAME],
        Some(RawDisplayHandle::Windows(_)) => &[khr::win32_surface::NAME],
        Some(RawDisplayHandle::Android(_)) => &[khr::android_surface::NAME],
        Some(RawDisplayHandle::AppKit(_) | RawDisplayHandle::UiKit(_)) => {
            &[ext::metal_surface::NAME]
        }
        Some(_) => return Err(Error::UnsupportedWindow),
    })
}

/// What tells one window from another, however the application spells its handle.
///
/// # Safety
/// The handles must be valid.
pub unsafe fn identify(native: &Native, window: RawWindowHandle) -> Option<WindowId> {
    let global = |pointer: *mut c_void| Some(WindowId(0, pointer.addr() as u64));
    match (native, window) {
        (&Native::Xlib { display, window }, _) => {
            // SAFETY: the caller vouches for the display.
            let connection = unsafe { xcb_connection(display) }.unwrap_or(display);
            Some(WindowId(connection.addr(), (window as u32).into()))
        }
        (&Native::Xcb { connection, window }, _) => {
            Some(WindowId(connection.addr(), window.into()))
        }
        (&Native::Wayland { surface: pointer, .. } | &Native::Android(pointer), _) => {
            global(pointer)
        }
        (&Native::Win32 { window, .. }, _) => global(window.cast()),
        (_, RawWindowHandle::AppKit(handle)) => global(handle.ns_view.as_ptr()),
        (_, RawWindowHandle::UiKit(handle)) => global(handle.ui_view.as_ptr()),
        _ => None,
    }
}

pub enum Native {
    Headless,
    Xlib {
        display: *mut c_void,
        window: c_ulong,
    },
    Xcb {
        connection: *mut c_void,
        window: u32,
    },
    Wayland {
        display: *mut c_void,
        surface: *mut c_void,
    },
    Win32 {
        module: vk::HINSTANCE,
        window: vk::HWND,
    },
    Android(*mut c_void),
    #[cfg(target_vendor = "apple")]
    Metal(raw_window_metal::Layer),
}

impl Native {
    /// # Safety
    /// The handles must be valid.
    pub unsafe fn new(display: RawDisplayHandle, window: RawWindowHandle) -> Result<Self> {
        use {RawDisplayHandle as Display, RawWindowHandle as Window};
        let connection = |pointer: Option<std::ptr::NonNull<c_void>>| {
            pointer.map(|pointer| pointer.as_ptr()).ok_or(HandleError::Unavailable)
        };
        Ok(match (display, window) {
            (Display::Xlib(x), Window::Xlib(handle)) => {
                Self::Xlib { display: connection(x.display)?, window: handle.window }
            }
            (Display::Xcb(x), Window::Xcb(handle)) => {
                Self::Xcb { connection: connection(x.connection)?, window: handle.window.get() }
            }
            (Display::Wayland(wayland), Window::Wayland(handle)) => Self::Wayland {
                display: wayland.display.as_ptr(),
                surface: handle.surface.as_ptr(),
            },
            (_, Window::Win32(handle)) => {
                let module = handle
                    .hinstance
                    .map_or_else(win32::this_module, |module| module.get() as vk::HINSTANCE);
                Self::Win32 { module, window: handle.hwnd.get() as vk::HWND }
            }
            (_, Window::AndroidNdk(handle)) => Self::Android(handle.a_native_window.as_ptr()),
            // SAFETY: the caller vouches for the view, which can be had only on the main thread.
            #[cfg(target_vendor = "apple")]
            (_, Window::AppKit(handle)) => {
                Self::Metal(unsafe { raw_window_metal::Layer::from_ns_view(handle.ns_view) })
            }
            // SAFETY: as above.
            #[cfg(target_vendor = "apple")]
            (_, Window::UiKit(handle)) => {
                Self::Metal(unsafe { raw_window_metal::Layer::from_ui_view(handle.ui_view) })
            }
            _ => return Err(Error::UnsupportedWindow),
        })
    }

    /// # Safety
    /// The handles must still be valid.
    pub unsafe fn create_surface(&self, instance: &Instance) -> Result<vk::SurfaceKHR> {
        // SAFETY: each table checks its extension, and the caller vouches for the handles.
        let created = unsafe {
            match *self {
                Self::Headless => ext::headless_surface::Instance::new(instance)?
                    .create_headless_surface(&Default::default(), None),
                Self::Xlib { display, window } => {
                    // Xlib is built on xcb, which more drivers have. The instance's extensions are
                    // those of all drivers together, so they do not say that ours has Xlib.
                    if let Some(connection) = khr::xcb_surface::Instance::new(instance)
                        .ok()
                        .and_then(|_| xcb_connection(display))
                    {
                        return Self::Xcb { connection, window: window as u32 }
                            .create_surface(instance);
                    }
                    let info = vk::XlibSurfaceCreateInfoKHR::default().dpy(display).window(window);
                    khr::xlib_surface::Instance::new(instance)?.create_xlib_surface(&info, None)
                }
                Self::Xcb { connection, window } => {
                    let info = vk::XcbSurfaceCreateInfoKHR::default()
                        .connection(connection)
                        .window(window);
                    khr::xcb_surface::Instance::new(instance)?.create_xcb_surface(&info, None)
                }
                Self::Wayland { display, surface } => {
                    let info = vk::WaylandSurfaceCreateInfoKHR::default()
                        .display(display)
                        .surface(surface);
                    khr::wayland_surface::Instance::new(instance)?
                        .create_wayland_surface(&info, None)
                }
                Self::Win32 { module, window } => {
                    let info =
                        vk::Win32SurfaceCreateInfoKHR::default().hinstance(module).hwnd(window);
                    khr::win32_surface::Instance::new(instance)?.create_win32_surface(&info, None)
                }
                Self::Android(window) => {
                    let info = vk::AndroidSurfaceCreateInfoKHR::default().window(window);
                    khr::android_surface::Instance::new(instance)?
                        .create_android_surface(&info, None)
                }
                #[cfg(target_vendor = "apple")]
                Self::Metal(ref layer) => {
                    let info =
                        vk::MetalSurfaceCreateInfoEXT::default().layer(layer.as_ptr().as_ptr());
                    ext::metal_surface::Instance::new(instance)?.create_metal_surface(&info, None)
                }
            }
        };
        created.during("vkCreate*Surface")
    }

    pub fn platform(&self) -> Platform {
        match self {
            Self::Headless => Platform::Headless,
            Self::Xlib { .. } | Self::Xcb { .. } => Platform::X11,
            Self::Wayland { .. } => Platform::Wayland,
            Self::Win32 { .. } => Platform::Win32,
            Self::Android(_) => Platform::Android,
            #[cfg(target_vendor = "apple")]
            Self::Metal(_) => Platform::Metal,
        }
    }

    #[inline]
    pub fn monitor(&self) -> Option<NonZeroIsize> {
        if let Self::Win32 { window, .. } = *self { win32::monitor_of(window) } else { None }
    }
}

/// # Safety
/// `display` must be an open Xlib display.
#[cfg(all(unix, not(target_vendor = "apple"), not(target_os = "android")))]
unsafe fn xcb_connection(display: *mut c_void) -> Option<*mut c_void> {
    // SAFETY: that is the type of this function of Xlib's. The connection belongs to the display,
    // so it outlives the library.
    unsafe {
        let library = libloading::Library::new("libX11-xcb.so.1").ok()?;
        let function = library
            .get::<unsafe extern "C" fn(*mut c_void) -> *mut c_void>(c"XGetXCBConnection")
            .ok()?;
        Some(function(display))
    }
}

/// # Safety
/// None needed: it matches the function that other platforms have.
#[cfg(not(all(unix, not(target_vendor = "apple"), not(target_os = "android"))))]
unsafe fn xcb_connection(_: *mut c_void) -> Option<*mut c_void> {
    None
}

#[cfg(windows)]
mod win32 {
    use super::{NonZeroIsize, vk};

    const MONITOR_DEFAULTTONEAREST: u32 = 2;

    #[link(name = "user32")]
    unsafe extern "system" {
        fn MonitorFromWindow(window: vk::HWND, flags: u32) -> isize;
    }

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetModuleHandleW(name: *const u16) -> vk::HINSTANCE;
    }

    pub fn monitor_of(window: vk::HWND) -> Option<NonZeroIsize> {
        // SAFETY: Windows checks the handle.
        NonZeroIsize::new(unsafe { MonitorFromWindow(window, MONITOR_DEFAULTTONEAREST) })
    }

    pub fn this_module() -> vk::HINSTANCE {
        // SAFETY: null asks for the program itself.
        unsafe { GetModuleHandleW(std::ptr::null()) }
    }
}

#[cfg(not(windows))]
mod win32 {
    use super::{NonZeroIsize, vk};

    pub fn monitor_of(_: vk::HWND) -> Option<NonZeroIsize> {
        None
    }

    pub fn this_module() -> vk::HINSTANCE {
        std::ptr::null_mut()
    }
}
