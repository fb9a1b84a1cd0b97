//! Handles.

use super::prelude::*;

/// A handle to a Vulkan object.
#[allow(clippy::wrong_self_convention)]
pub trait Handle: Sized {
    /// The kind of object.
    const TYPE: vk::ObjectType;

    /// The raw value.
    fn as_raw(self) -> u64;

    /// Wraps a raw value.
    fn from_raw(raw: u64) -> Self;

    /// Whether it is `VK_NULL_HANDLE`.
    fn is_null(self) -> bool {
        matches!(self.as_raw(), 0)
    }
}

macro_rules! handle {
    ($name:ident) => {
        handle!($name, UNKNOWN);
    };
    ($name:ident, $object_type:ident) => {
        copyable!($name);
        crate::__handle!($name, $object_type);
    };
}
