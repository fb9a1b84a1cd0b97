//! Opens the Vulkan loader at run time.

use super::prelude::*;
use super::{MissingEntryPoint, StaticFn};
use crate::Entry;

/// Why the Vulkan loader could not be opened.
#[derive(Debug)]
pub enum LoadingError {
    /// The system could not open the library.
    LibraryLoadFailure(libloading::Error),
    /// The library is not a Vulkan loader.
    MissingEntryPoint(MissingEntryPoint),
}

impl LoadingError {
    fn cause(&self) -> &(dyn core::error::Error + 'static) {
        match self {
            Self::LibraryLoadFailure(cause) => cause,
            Self::MissingEntryPoint(cause) => cause,
        }
    }
}

impl fmt::Display for LoadingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.cause(), f)
    }
}

impl core::error::Error for LoadingError {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(self.cause())
    }
}

impl From<MissingEntryPoint> for LoadingError {
    fn from(cause: MissingEntryPoint) -> Self {
        Self::MissingEntryPoint(cause)
    }
}

impl Entry {
    /// Opens the system's Vulkan loader, which stays loaded until the last clone is dropped.
    ///
    /// # Errors
    /// If there is none.
    ///
    /// # Safety
    /// As for [`Entry::load_from`].
    #[inline]
    pub unsafe fn load() -> Result<Self, LoadingError> {
        let name = match () {
            _ if cfg!(windows) => "vulkan-1.dll",
            _ if cfg!(target_vendor = "apple") => "libvulkan.dylib",
            _ if cfg!(any(target_os = "android", target_os = "fuchsia")) => "libvulkan.so",
            _ => "libvulkan.so.1",
        };
        // SAFETY: the caller's promise is the same.
        unsafe { Self::load_from(name) }
    }

    /// Opens the Vulkan loader of this name or path.
    ///
    /// # Errors
    /// If it cannot be opened, or is not a Vulkan loader.
    ///
    /// # Safety
    /// Opening a library runs its code, so it must be a real Vulkan loader. No command may be called
    /// after the entry and all its clones have been dropped.
    pub unsafe fn load_from(path: impl AsRef<std::ffi::OsStr>) -> Result<Self, LoadingError> {
        // SAFETY: the caller vouches for the library, and so for the type of its entry point.
        unsafe {
            let library =
                libloading::Library::new(path).map_err(LoadingError::LibraryLoadFailure)?;
            let symbol = library.get(b"vkGetInstanceProcAddr\0");
            let function: Option<vk::PFN_vkGetInstanceProcAddr> = symbol.map_or(None, |it| *it);
            let get_instance_proc_addr = function.ok_or(MissingEntryPoint)?;
            let mut entry = Self::from_static_fn(StaticFn { get_instance_proc_addr });
            entry.origin.library = Some(library.into());
            Ok(entry)
        }
    }
}
