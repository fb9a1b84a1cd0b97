//! What the generated files use without a path.

pub use core::ffi::{CStr, c_char, c_int, c_ulong, c_void};
pub use core::marker::PhantomData;
pub use core::{fmt, ptr};

pub use super::super::alloc::vec::Vec;
pub(crate) use super::super::{support, vk};
pub use super::{LoadError, VkResult, has_len, nullable, nullable_mut, shared_len};

/// The result of something that first checks the length of a slice.
pub type Checked<T> = Result<T, vk::LengthError>;

/// The result of reading a string that may lack its terminator.
pub type Terminated<T> = Result<T, core::ffi::FromBytesUntilNulError>;
