//! What the runtime cannot recover from by itself.

use std::fmt;

use raw_window_handle::HandleError;
use vblank_vk::{LoadError, VkResult, vk};

/// The result of most of this crate's functions.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A fault that needs the application's decision. After any of them, dropping is clean.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The Vulkan loader, or a part of Vulkan that presenting needs, is missing.
    Load(LoadError),
    /// The loader found no driver.
    NoDriver,
    /// The loader or the device stops at Vulkan 1.0.
    VersionTooOld,
    /// No driver has this extension.
    MissingExtension(String),
    /// No device can present here. The text says why, for each device.
    NoDevice(String),
    /// The window did not give its handle.
    Window(HandleError),
    /// Vulkan has no surface for this kind of window.
    UnsupportedWindow,
    /// The context's present queue cannot present to this surface.
    UnsupportedSurface,
    /// The surface has no images with this usage. Another [`Config`](crate::Config) may work.
    UnsupportedUsage(vk::ImageUsageFlags),
    /// Another swapchain or graphics API holds the window.
    WindowInUse,
    /// The surface is gone, and a new one could not be made or was the application's to make.
    SurfaceLost,
    /// Memory stayed short through several attempts. Free some, and the next frame may work.
    OutOfMemory,
    /// The device is gone for good. Drop its presenters and context, and make new ones.
    DeviceLost,
    /// A Vulkan command failed in some other way.
    #[non_exhaustive]
    Vulkan {
        /// The command's C name.
        command: &'static str,
        /// What it returned.
        result: vk::Result,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SOFTWARE: &str =
            "install your GPU's Vulkan driver, or a software one (on Linux, mesa-vulkan-drivers)";
        match self {
            Self::Load(error) => error.fmt(f),
            Self::NoDriver => write!(f, "the Vulkan loader found no driver; {SOFTWARE}, and check VK_ICD_FILENAMES if it is set"),
            Self::VersionTooOld => f.write_str("presenting needs Vulkan 1.1; update the driver, or ask for that version"),
            Self::MissingExtension(name) => write!(f, "no Vulkan driver here offers {name}; try another kind of surface, or {SOFTWARE}"),
            Self::NoDevice(why) => write!(f, "no Vulkan device can present here: {why}"),
            Self::Window(error) => write!(f, "the window has no handle to present to: {error}"),
            Self::UnsupportedWindow => f.write_str("Vulkan has no surface for this kind of window"),
            Self::UnsupportedSurface => f.write_str("the context's queue cannot present to this surface; build a context for this window"),
            Self::UnsupportedUsage(usage) => write!(f, "the surface has no images with the usage {usage:?}; make it optional, or draw elsewhere and copy"),
            Self::WindowInUse => f.write_str("another swapchain or graphics API is using the window; drop that first"),
            Self::SurfaceLost => f.write_str("the surface was lost; make a new presenter on a live window"),
            Self::OutOfMemory => f.write_str("out of memory; free some and try again"),
            Self::DeviceLost => f.write_str("the Vulkan device was lost; make a new context"),
            Self::Vulkan { command, result } => write!(f, "{command} failed with {result}"),
        }
    }
}

impl std::error::Error for Error {}

impl From<LoadError> for Error {
    fn from(error: LoadError) -> Self {
        match error {
            LoadError::Vulkan(result) => {
                Self::from_vulkan("creating the instance or device", result)
            }
            error => Self::Load(error),
        }
    }
}

impl From<HandleError> for Error {
    fn from(error: HandleError) -> Self {
        Self::Window(error)
    }
}

impl Error {
    pub(crate) fn from_vulkan(command: &'static str, result: vk::Result) -> Self {
        match result {
            vk::Result::ERROR_INCOMPATIBLE_DRIVER => Self::NoDriver,
            vk::Result::ERROR_NATIVE_WINDOW_IN_USE_KHR => Self::WindowInUse,
            vk::Result::ERROR_SURFACE_LOST_KHR => Self::SurfaceLost,
            vk::Result::ERROR_OUT_OF_HOST_MEMORY | vk::Result::ERROR_OUT_OF_DEVICE_MEMORY => {
                Self::OutOfMemory
            }
            vk::Result::ERROR_DEVICE_LOST => Self::DeviceLost,
            _ => Self::Vulkan { command, result },
        }
    }
}

/// How often a step is tried before its fault becomes the application's.
pub(crate) const ATTEMPTS: usize = 4;

pub(crate) trait During<T> {
    /// Names the command that a code came from.
    fn during(self, command: &'static str) -> Result<T>;
}

impl<T> During<T> for VkResult<T> {
    #[inline]
    fn during(self, command: &'static str) -> Result<T> {
        self.map_err(|result| Error::from_vulkan(command, result))
    }
}

/// Repeats a call that changes nothing when it runs out of memory, since a shortage may pass.
#[inline]
pub(crate) fn persist<T>(mut call: impl FnMut() -> VkResult<T>) -> VkResult<T> {
    for _ in 1..ATTEMPTS {
        match call() {
            Err(vk::Result::ERROR_OUT_OF_HOST_MEMORY | vk::Result::ERROR_OUT_OF_DEVICE_MEMORY) => {
                log::warn!("out of memory; trying again")
            }
            outcome => return outcome,
        }
    }
    call()
}
