//! Handles.

use super::prelude::*;

/// A handle to a Vulkan object. Its raw value is how it passes to and from other bindings.
pub trait Handle: Copy {
    /// Its `VkObjectType`, as commands that take a raw handle need it.
    const TYPE: vk::ObjectType;

    /// Wraps a raw value.
    fn from_raw(raw: u64) -> Self;

    /// The raw value.
    fn as_raw(self) -> u64;

    /// Whether it is `VK_NULL_HANDLE`.
    #[inline]
    fn is_null(self) -> bool {
        self.as_raw() == 0
    }
}

macro_rules! handle {
    ($name:ident) => {
        handle!($name, UNKNOWN);
    };
    ($name:ident, $object_type:ident) => {
        impl $name {
            /// The handle to no object.
            #[doc(alias = "VK_NULL_HANDLE")]
            #[inline]
            pub const fn null() -> Self {
                Self(0)
            }
        }

        impl vk::Handle for $name {
            const TYPE: vk::ObjectType = vk::ObjectType::$object_type;

            #[inline]
            fn from_raw(raw: u64) -> Self {
                Self(raw as _)
            }

            #[inline]
            fn as_raw(self) -> u64 {
                self.0 as _
            }
        }

        copyable!($name);

        impl fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                support::print_handle(self.0 as _, f)
            }
        }
    };
}

#[inline]
pub fn print_handle(raw: u64, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    write!(f, "{raw:#x}")
}
