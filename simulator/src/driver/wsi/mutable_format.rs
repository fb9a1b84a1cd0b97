//! `VK_KHR_swapchain_mutable_format`.

use crate::driver::prelude::*;
use crate::wsi::SwapchainRequest;

pub const KHR: Implementation = Implementation { read_swapchain, ..Implementation::NONE };

/// # Safety
/// `chain` must be valid.
unsafe fn read_swapchain(chain: *const c_void, request: &mut SwapchainRequest) {
    if let Some(list) = find::<vk::ImageFormatListCreateInfo<'_>>(chain) {
        request.view_formats = items(list.p_view_formats, list.view_format_count).to_vec();
    }
}
