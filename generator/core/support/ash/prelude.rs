//! What nearly every user imports.

/// The result of a Vulkan command.
pub type VkResult<T> = Result<T, crate::vk::Result>;
