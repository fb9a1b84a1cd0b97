//! What the runtime cannot recover from by itself.

use std::fmt;

use raw_window_handle::HandleError;
use vblank_vk::{LoadError, VkResult, vk};

/// The result of most of this crate's functions.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure that needs the application's decision.
///
/// After any of them but [`DeviceLost`](Self::DeviceLost) a presenter stays usable, and its next
/// call tries again. After all of them, it can be dropped.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The Vulkan loader, or a command that presenting needs, is missing.
    Load(LoadError),
    /// The loader found no driver.
    NoDriver,
    /// The loader or the device supports only Vulkan 1.0.
    VersionTooOld,
    /// No driver has this extension.
    MissingExtension(String),
    /// No physical device can present here. The text says why, for each.
    NoDevice(String),
    /// The window did not give its handle.
    Window(HandleError),
    /// Vulkan has no surface for this kind of window.
    UnsupportedWindow,
    /// The context's present queue cannot present to this surface.
    UnsupportedSurface,
    /// No surface format supports this image usage. Another [`Config`](crate::Config) may work.
    UnsupportedUsage(vk::ImageUsageFlags),
    /// The surface allows only images that are larger than the device can create. Frames resume
    /// when the window is smaller.
    #[non_exhaustive]
    ExtentTooLarge {
        /// The smallest extent that the surface allows.
        extent: vk::Extent2D,
        /// The device's `maxImageDimension2D`, or its framebuffer limit if that is lower.
        limit: u32,
    },
    /// The driver's answer about the surface allows no valid swapchain. This can be a passing state
    /// of a window that is closing.
    #[non_exhaustive]
    InvalidSurfaceReport {
        /// What it reported, such as "no surface formats".
        reported: &'static str,
    },
    /// Another presenter, swapchain or graphics API is using the window.
    WindowInUse,
    /// `SURFACE_LOST`, and a new surface could not be created, or is the application's to create.
    SurfaceLost,
    /// Out of host or device memory, several times in a row. Free some, and the next frame may work.
    OutOfMemory,
    /// `DEVICE_LOST`. Drop the presenters and the context, and create new ones.
    DeviceLost,
    /// A Vulkan command failed in some other way, and recreating the swapchain did not help.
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
        f.write_str(match self {
            Self::Load(error) => return error.fmt(f),
            Self::NoDriver => {
                "the Vulkan loader found no driver; install your GPU's Vulkan driver, or a software \
                 one (on Linux, mesa-vulkan-drivers), and check VK_ICD_FILENAMES if it is set"
            }
            Self::VersionTooOld => {
                "presenting needs Vulkan 1.1; update the driver, or raise the instance's apiVersion"
            }
            Self::MissingExtension(name) => {
                return write!(
                    f,
                    "no Vulkan driver here offers {name}; use another kind of surface, or a newer driver"
                );
            }
            Self::NoDevice(why) => return write!(f, "no Vulkan device can present here: {why}"),
            Self::Window(error) => {
                return write!(f, "the window has no handle to present to: {error}");
            }
            Self::UnsupportedWindow => "Vulkan has no surface for this kind of window",
            Self::UnsupportedSurface => {
                "the context's present queue cannot present to this surface; build a context for this window"
            }
            Self::UnsupportedUsage(usage) => {
                return write!(
                    f,
                    "no surface format supports the image usage {usage:?}; make it optional, enable \
                     the extension that defines it, or render to another image and copy"
                );
            }
            Self::ExtentTooLarge { extent: vk::Extent2D { width, height }, limit } => {
                return write!(
                    f,
                    "the surface's extent of {width}x{height} is too large for the device's \
                     maxImageDimension2D of {limit}; make the window smaller"
                );
            }
            Self::InvalidSurfaceReport { reported } => {
                return write!(f, "the driver reported {reported}, so no swapchain can be created");
            }
            Self::WindowInUse => {
                "another presenter, swapchain or graphics API is using the window; drop that first"
            }
            Self::SurfaceLost => "the surface was lost; create a new presenter on a live window",
            Self::OutOfMemory => "out of host or device memory; free some and try again",
            Self::DeviceLost => "the Vulkan device was lost; create a new context",
            Self::Vulkan { command, result } => return write!(f, "{command} failed with {result}"),
        })
    }
}

impl std::error::Error for Error {}

impl From<LoadError> for Error {
    fn from(error: LoadError) -> Self {
        match error {
            LoadError::Vulkan(vk::Result::ERROR_INCOMPATIBLE_DRIVER) => Self::NoDriver,
            LoadError::Vulkan(result) => {
                Self::from_vulkan("vkCreateInstance or vkCreateDevice", result)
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
    #[cold]
    pub(crate) fn from_vulkan(command: &'static str, result: vk::Result) -> Self {
        match result {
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

/// How often a step is tried before its error is returned.
pub(crate) const ATTEMPTS: usize = 4;

pub(crate) trait During<T> {
    /// Names the command that a code came from.
    fn during(self, command: &'static str) -> Result<T>;
}

impl<T> During<T> for VkResult<T> {
    #[inline]
    fn during(self, command: &'static str) -> Result<T> {
        match self {
            Ok(value) => Ok(value),
            Err(result) => Err(Error::from_vulkan(command, result)),
        }
    }
}

/// Repeats a call that changes nothing when it runs out of memory, since a shortage may pass.
#[inline]
pub(crate) fn retry_out_of_memory<T>(mut call: impl FnMut() -> VkResult<T>) -> VkResult<T> {
    let mut attempts = 0;
    loop {
        attempts += 1;
        match call() {
            Err(vk::Result::ERROR_OUT_OF_HOST_MEMORY | vk::Result::ERROR_OUT_OF_DEVICE_MEMORY)
                if attempts < ATTEMPTS => {}
            outcome => return outcome,
        }
    }
}
