//! The errors that are not a driver's.

use core::error::Error;

use super::super::alloc::string::String;
use super::prelude::*;

/// Why Vulkan, a table of commands or one command is unavailable.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LoadError {
    /// The Vulkan loader could not be opened. The text is the system's.
    Library(String),
    /// This version or extension is not enabled.
    NotEnabled(&'static str),
    /// The physical device does not list this extension.
    NotSupported(&'static str),
    /// The driver lacks this command, although its version or extension is enabled.
    MissingCommand(&'static CStr),
    /// An optional command is not available.
    #[non_exhaustive]
    Unavailable {
        /// Its C name.
        command: &'static str,
        /// The versions or extensions that would provide it.
        needs: &'static str,
    },
    /// A Vulkan call failed.
    Vulkan(vk::Result),
}

impl fmt::Display for LoadError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Library(cause) => write!(
                f,
                "cannot open the Vulkan loader ({cause}); install your GPU's driver, or on Linux the \
                 package libvulkan1 or vulkan-loader"
            ),
            Self::NotEnabled(name) => {
                write!(f, "{name} is not enabled; ask for it when creating the instance or device")
            }
            Self::NotSupported(name) => write!(f, "the physical device does not support {name}"),
            Self::MissingCommand(name) => write!(f, "the driver lacks {}", name.to_string_lossy()),
            Self::Unavailable { command, needs } => {
                write!(f, "{command} is not available: it needs {needs}")
            }
            Self::Vulkan(result) => write!(f, "Vulkan reported {result}"),
        }
    }
}

impl Error for LoadError {}

impl From<vk::Result> for LoadError {
    #[inline]
    fn from(result: vk::Result) -> Self {
        Self::Vulkan(result)
    }
}

#[inline]
pub fn available<F>(
    function: Option<F>,
    command: &'static str,
    needs: &'static str,
) -> Result<F, LoadError> {
    function.ok_or(LoadError::Unavailable { command, needs })
}

/// A slice is too long for its array, or differs from a length that it must share.
///
/// A command that returns a [`vk::Result`] reports this with the code that Vulkan has for failed
/// validation, which is `vk::Result::from(error)`. Either way the driver is not called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LengthError;

impl fmt::Display for LengthError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a slice does not have the length that Vulkan requires of it")
    }
}

impl Error for LengthError {}

impl From<LengthError> for vk::Result {
    #[inline]
    fn from(_: LengthError) -> Self {
        // Older registries define it only with VK_EXT_debug_report.
        Self::from_raw(-1_000_011_001)
    }
}

pub fn refuse<T, E: From<LengthError>>() -> Result<T, E> {
    Err(LengthError.into())
}

/// A command that creates several objects failed, possibly after creating some.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BatchError<T> {
    /// The error.
    pub result: vk::Result,
    /// One handle for each request. Those that are not null are the caller's to destroy.
    pub created: T,
}

impl<T> fmt::Display for BatchError<T> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "not all objects were created: {}", self.result)
    }
}

impl<T: fmt::Debug> Error for BatchError<T> {}

impl<T: Default> From<LengthError> for BatchError<T> {
    #[inline]
    fn from(error: LengthError) -> Self {
        Self { result: error.into(), created: T::default() }
    }
}

/// Text is neither the name of a value of the enum or flag type, nor a number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError(pub(super) String);

impl fmt::Display for ParseError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} is not a value of this type", self.0)
    }
}

impl Error for ParseError {}
