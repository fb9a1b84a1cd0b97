//! The record of what was enabled, which Vulkan cannot be asked for.

use super::super::alloc::ffi::CString;
use super::prelude::*;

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

    /// Whether the extension of this name, or a version such as `VK_VERSION_1_2`, is there.
    #[inline]
    pub fn has(&self, name: &[u8]) -> bool {
        let Some(number) = name.strip_prefix(b"VK_VERSION_") else {
            return self.extensions.iter().any(|extension| extension.to_bytes() == name);
        };
        let mut parts = [0; 2];
        for (part, digits) in parts.iter_mut().zip(number.split(|&byte| byte == b'_')) {
            *part = digits.iter().fold(0, |value: u32, digit| {
                value.saturating_mul(10).saturating_add(u32::from(digit & 0xf))
            });
        }
        [vk::api_version_major(self.version), vk::api_version_minor(self.version)] >= parts
    }

    /// Evaluates a condition such as `A and B, or C`.
    #[inline]
    pub fn meets(&self, needs: &str) -> bool {
        let is_met = |word: &[u8]| matches!(word, b"" | b"and" | b"or") || self.has(word);
        needs
            .as_bytes()
            .split(|&byte| byte == b',')
            .any(|all| all.split(|&byte| byte == b' ').all(is_met))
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
