//! What the generated files use without a path.

pub use alloc::vec::Vec;
pub use core::ffi::{CStr, c_char, c_int, c_ulong, c_void};
pub use core::marker::PhantomData;
pub use core::{fmt, ptr};

pub use super::{has_len, nullable, nullable_mut, shared_len};
pub use crate::prelude::VkResult;
pub(crate) use crate::{support, vk};

/// The result of copying a string into an array.
pub type Checked<T> = Result<T, vk::CStrTooLargeForStaticArray>;

/// The result of reading a string that may lack its terminator.
pub type Terminated<T> = Result<T, core::ffi::FromBytesUntilNulError>;
