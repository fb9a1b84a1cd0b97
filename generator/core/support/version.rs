//! Packed version numbers.

/// Packs a version, as `VK_MAKE_API_VERSION` does. The variant of Vulkan itself is 0.
#[doc(alias = "VK_MAKE_API_VERSION", alias = "VK_MAKE_VERSION")]
#[inline]
pub const fn make_api_version(variant: u32, major: u32, minor: u32, patch: u32) -> u32 {
    (variant << 29) | (major << 22) | (minor << 12) | patch
}

/// The variant of a packed version.
#[doc(alias = "VK_API_VERSION_VARIANT")]
#[inline]
pub const fn api_version_variant(version: u32) -> u32 {
    version >> 29
}

/// The major number of a packed version.
#[doc(alias = "VK_API_VERSION_MAJOR")]
#[inline]
pub const fn api_version_major(version: u32) -> u32 {
    (version >> 22) & 0x7f
}

/// The minor number of a packed version.
#[doc(alias = "VK_API_VERSION_MINOR")]
#[inline]
pub const fn api_version_minor(version: u32) -> u32 {
    (version >> 12) & 0x3ff
}

/// The patch number of a packed version.
#[doc(alias = "VK_API_VERSION_PATCH")]
#[inline]
pub const fn api_version_patch(version: u32) -> u32 {
    version & 0xfff
}
