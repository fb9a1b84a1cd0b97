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

    /// Whether the code is negative. `TIMEOUT` and `NOT_READY`, for example, are not errors.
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

/// For the commands that have several success codes, where only `SUCCESS` will do.
pub trait RequireSuccess {
    /// What the command returns besides its code.
    type Value;

    /// Drops the code if it is `SUCCESS`.
    ///
    /// # Errors
    /// Any other code, such as `TIMEOUT` or `NOT_READY`.
    fn require_success(self) -> VkResult<Self::Value>;
}

impl RequireSuccess for VkResult<vk::Result> {
    type Value = ();

    #[inline]
    fn require_success(self) -> VkResult<()> {
        self?.result()
    }
}

impl<T> RequireSuccess for VkResult<(T, vk::Result)> {
    type Value = T;

    #[inline]
    fn require_success(self) -> VkResult<T> {
        let (value, status) = self?;
        status.result_with_success(value)
    }
}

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
