//! Packed version numbers as they were before they had a variant.

/// `VK_MAKE_VERSION`
#[deprecated = "use `make_api_version`"]
pub const fn make_version(major: u32, minor: u32, patch: u32) -> u32 {
    super::make_api_version(0, major, minor, patch)
}

/// `VK_VERSION_MAJOR`, which includes the variant's bits.
#[deprecated = "use `api_version_major`"]
pub const fn version_major(version: u32) -> u32 {
    super::get_bits(version, 22, 10)
}

/// `VK_VERSION_MINOR`
#[deprecated = "use `api_version_minor`"]
pub const fn version_minor(version: u32) -> u32 {
    super::api_version_minor(version)
}

/// `VK_VERSION_PATCH`
#[deprecated = "use `api_version_patch`"]
pub const fn version_patch(version: u32) -> u32 {
    super::api_version_patch(version)
}
