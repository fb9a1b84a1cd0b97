//! Status codes to Rust results.

use core::mem::MaybeUninit;

use super::prelude::*;

impl vk::Result {
    /// `Ok` for `SUCCESS`, and `Err` for every other code.
    #[inline]
    pub fn result(self) -> VkResult<()> {
        if self == Self::SUCCESS { Ok(()) } else { Err(self) }
    }

    /// `Ok(value)` for `SUCCESS`, and `Err` for every other code.
    #[inline]
    pub fn result_with_success<T>(self, value: T) -> VkResult<T> {
        self.result().and(Ok(value))
    }

    /// As [`result_with_success`](Self::result_with_success), for a value that the command wrote.
    ///
    /// # Safety
    /// After `SUCCESS`, `value` must be initialised.
    #[inline]
    pub unsafe fn assume_init_on_success<T>(self, value: MaybeUninit<T>) -> VkResult<T> {
        self.result()?;
        // SAFETY: the caller's promise is the same.
        Ok(unsafe { value.assume_init() })
    }

    /// As [`result_with_success`](Self::result_with_success), for elements that the command wrote.
    ///
    /// # Safety
    /// After `SUCCESS`, the first `len` elements of the vector's capacity must be initialised.
    #[inline]
    pub unsafe fn set_vec_len_on_success<T>(
        self,
        mut items: Vec<T>,
        len: usize,
    ) -> VkResult<Vec<T>> {
        self.result()?;
        // SAFETY: the caller's promise is the same.
        unsafe { items.set_len(len) };
        Ok(items)
    }
}

/// The registry's description of the code if it has one, and otherwise its name.
impl fmt::Display for vk::Result {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Self::DESCRIPTIONS.iter().find(|(code, _)| *code == self.as_raw()) {
            Some((_, description)) => f.write_str(description),
            None => fmt::Debug::fmt(self, f),
        }
    }
}

impl core::error::Error for vk::Result {}

/// A command that creates several objects may fail for only some of them.
pub fn batch<T>(status: vk::Result, created: T) -> Result<T, (T, vk::Result)> {
    if status == vk::Result::SUCCESS { Ok(created) } else { Err((created, status)) }
}

#[cold]
#[track_caller]
pub fn mismatch() -> ! {
    panic!("a slice does not have the length that the command's other arguments require")
}
