//! Vulkan version numbers.

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::diagnostic::Diagnostic;

/// A core version of Vulkan, such as 1.3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ApiVersion {
    pub(crate) major: u32,
    pub(crate) minor: u32,
}

impl ApiVersion {
    /// The version `major.minor`.
    pub const fn new(major: u32, minor: u32) -> Self {
        Self { major, minor }
    }

    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (major, minor) = text.trim().split_once('.')?;
        Some(Self::new(major.parse().ok()?, minor.parse().ok()?))
    }

    pub(crate) fn c_name(self) -> String {
        format!("VK_VERSION_{}_{}", self.major, self.minor)
    }
}

impl FromStr for ApiVersion {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text)
            .ok_or_else(|| Diagnostic::new(format!("`{text}` is not a version such as 1.3")).into())
    }
}

impl fmt::Display for ApiVersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.major, self.minor)
    }
}

/// A release of the registry, such as 1.4.366.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Release {
    pub(crate) api: ApiVersion,
    pub(crate) header: u32,
}

impl Release {
    /// The newest core version that the release describes.
    pub fn api_version(self) -> ApiVersion {
        self.api
    }

    /// `VK_HEADER_VERSION`, which rises with every release.
    pub fn header_version(self) -> u32 {
        self.header
    }
}

impl fmt::Display for Release {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.api, self.header)
    }
}
