//! Status codes to Rust results.

use super::prelude::*;

/// The result of a Vulkan command.
pub type VkResult<T> = Result<T, vk::Result>;

impl vk::Result {
    /// `Ok` for `SUCCESS`, and `Err` for every other code, so that none goes unseen.
    #[inline]
    pub fn result(self) -> VkResult<()> {
        self.result_with_success(())
    }

    /// `Ok(value)` for `SUCCESS`, and `Err` for every other code.
    #[inline]
    pub fn result_with_success<T>(self, value: T) -> VkResult<T> {
        if self.as_raw() == 0 { Ok(value) } else { Err(self) }
    }

    /// Whether the code is negative. `TIMEOUT` and `SUBOPTIMAL_KHR`, for two, are not errors.
    #[inline]
    pub const fn is_error(self) -> bool {
        self.as_raw() < 0
    }
}

impl fmt::Display for vk::Result {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

impl core::error::Error for vk::Result {}

#[inline]
pub fn any_success<T>(status: vk::Result, value: T) -> VkResult<T> {
    if status.is_error() { Err(status) } else { Ok(value) }
}

pub fn batch<T>(result: vk::Result, created: T) -> Result<T, vk::BatchError<T>> {
    if result.result().is_ok() { Ok(created) } else { Err(vk::BatchError { result, created }) }
}

pub fn batch_with_status<T>(
    result: vk::Result,
    created: T,
) -> Result<(T, vk::Result), vk::BatchError<T>> {
    if result.is_error() { Err(vk::BatchError { result, created }) } else { Ok((created, result)) }
}
