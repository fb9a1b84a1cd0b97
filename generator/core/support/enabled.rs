//! The record of what was enabled, which Vulkan cannot be asked for.

use super::super::alloc::ffi::CString;
use super::prelude::*;

/// A core version or an extension.
#[derive(Clone, Copy)]
pub struct Provider {
    pub name: &'static str,
    /// The major and minor number of a core version.
    version: Option<(u32, u32)>,
}

impl Provider {
    pub const VULKAN_1_0: Self = Self::new("VK_VERSION_1_0", Some((1, 0)));

    #[inline]
    pub const fn new(name: &'static str, version: Option<(u32, u32)>) -> Self {
        Self { name, version }
    }
}

/// Holds if all providers of any one list are enabled.
pub type Needs = &'static [&'static [Provider]];

#[derive(Clone, Debug)]
pub struct Enabled {
    pub version: u32,
    pub extensions: Vec<CString>,
}

impl Enabled {
    /// An `apiVersion` of 0 means 1.0.
    #[inline]
    pub fn new(version: u32, extensions: &[&CStr]) -> Self {
        Self {
            version: version.max(vk::make_api_version(0, 1, 0, 0)),
            extensions: extensions.iter().map(|&name| name.into()).collect(),
        }
    }

    /// What a device has, or a physical device offers, on top of this.
    #[inline]
    pub fn with(&self, version: u32, extensions: &[&CStr]) -> Self {
        let mut both = Self::new(version, extensions);
        both.extensions.extend_from_slice(&self.extensions);
        both
    }

    #[inline]
    pub fn has_extension(&self, name: &[u8]) -> bool {
        self.extensions.iter().any(|extension| extension.to_bytes() == name)
    }

    #[inline]
    pub fn has(&self, provider: Provider) -> bool {
        let own = (vk::api_version_major(self.version), vk::api_version_minor(self.version));
        match provider.version {
            Some(version) => own >= version,
            None => self.has_extension(provider.name.as_bytes()),
        }
    }

    #[inline]
    pub fn meets(&self, needs: Needs) -> bool {
        needs.iter().any(|all| all.iter().all(|&provider| self.has(provider)))
    }
}

/// The names that a create info points to.
///
/// # Safety
/// `names` must point to `count` strings that live for `'a`.
#[inline]
pub unsafe fn extension_names<'a>(names: *const *const c_char, count: u32) -> Vec<&'a CStr> {
    // SAFETY: the caller vouches for each of them.
    (0..count as usize).map(|index| unsafe { CStr::from_ptr(*names.add(index)) }).collect()
}
