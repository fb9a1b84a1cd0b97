//! Vulkan version numbers, as the public API has them.

use std::fmt;
use std::str::FromStr;

use vblank_gen_core as stages;

use crate::Error;
use crate::diagnostic::Diagnostic;

/// A core version of Vulkan, such as 1.3.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ApiVersion(pub(crate) stages::ApiVersion);

impl ApiVersion {
    /// The version `major.minor`.
    pub const fn new(major: u32, minor: u32) -> Self {
        Self(stages::ApiVersion::new(major, minor))
    }
}

impl FromStr for ApiVersion {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let refuse = || Diagnostic::new(format!("`{text}` is not a version such as 1.3")).into();
        stages::ApiVersion::parse(text).map(Self).ok_or_else(refuse)
    }
}

/// A release of the registry, such as 1.4.366.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Release(pub(crate) stages::Release);

impl Release {
    /// The newest core version that the release describes.
    pub fn api_version(self) -> ApiVersion {
        ApiVersion(self.0.api)
    }

    /// `VK_HEADER_VERSION`, which rises with every release.
    pub fn header_version(self) -> u32 {
        self.0.header
    }
}

macro_rules! print_as_inner {
    ($($style:ident for $name:ident),*) => {$(
        impl fmt::$style for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::$style::fmt(&self.0, f)
            }
        }
    )*};
}

print_as_inner!(Display for ApiVersion, Debug for ApiVersion, Display for Release, Debug for Release);
