//! Finds the Vulkan loader at run time.

use super::super::alloc::format;
use super::super::alloc::string::String;
use super::Entry;
use super::prelude::*;

const NAMES: &[&str] = if cfg!(windows) {
    &["vulkan-1.dll"]
} else if cfg!(target_vendor = "apple") {
    &[
        "libvulkan.1.dylib",
        "/usr/local/lib/libvulkan.1.dylib",
        "/opt/homebrew/lib/libvulkan.1.dylib",
        "libMoltenVK.dylib",
    ]
} else if cfg!(any(target_os = "android", target_os = "fuchsia")) {
    &["libvulkan.so"]
} else {
    &["libvulkan.so.1"]
};

impl Entry {
    /// Opens the system's Vulkan loader, which then stays loaded until the process ends.
    ///
    /// # Errors
    /// If there is none.
    ///
    /// # Safety
    /// Opening a library runs its code, so what the system finds must be a real Vulkan loader.
    #[inline]
    pub unsafe fn load() -> Result<Self, LoadError> {
        // SAFETY: the caller's promise is the same.
        let open = |name: &str| unsafe { Self::load_from(name) };
        NAMES[1..].iter().fold(open(NAMES[0]), |found, name| {
            found.or_else(|first| open(name).map_err(|_| first))
        })
    }

    /// Opens the Vulkan loader of this name or path, which then stays loaded until the process ends.
    ///
    /// # Errors
    /// If it cannot be opened, or is not a Vulkan loader.
    ///
    /// # Safety
    /// Opening a library runs its code, so it must be a real Vulkan loader.
    #[inline]
    pub unsafe fn load_from(path: &str) -> Result<Self, LoadError> {
        // SAFETY: the caller vouches for the library, and so for the type of its entry point. It is
        // never closed, so no table can outlive it.
        unsafe {
            let library = libloading::Library::new(path).map_err(describe)?;
            let function = *library
                .get::<vk::PFN_vkGetInstanceProcAddr>(c"vkGetInstanceProcAddr")
                .map_err(describe)?;
            core::mem::forget(library);
            Self::from_raw(function)
        }
    }
}

#[inline]
fn describe(error: libloading::Error) -> LoadError {
    let text: String = match core::error::Error::source(&error) {
        Some(cause) => format!("{cause}"),
        None => format!("{error}"),
    };
    LoadError::Library(text)
}
