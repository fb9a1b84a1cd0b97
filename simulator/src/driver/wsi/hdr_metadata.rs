//! `VK_EXT_hdr_metadata`.

use crate::HdrMetadata;
use crate::driver::prelude::*;

pub const EXT: Implementation = Implementation { commands, ..Implementation::NONE };

commands! { commands;
    Device PFN_vkSetHdrMetadataEXT => set_metadata(a b c d);
}

/// # Safety
/// The call must be a valid `vkSetHdrMetadataEXT`.
unsafe fn set_metadata(
    device: vk::Device,
    count: u32,
    swapchains: *const vk::SwapchainKHR,
    metadata: *const vk::HdrMetadataEXT<'_>,
) -> VkResult<()> {
    let device = DEVICES.get(device)?;
    for (&swapchain, given) in items(swapchains, count).iter().zip(items(metadata, count)) {
        let metadata = HdrMetadata {
            red_x: given.display_primary_red.x,
            red_y: given.display_primary_red.y,
            green_x: given.display_primary_green.x,
            green_y: given.display_primary_green.y,
            blue_x: given.display_primary_blue.x,
            blue_y: given.display_primary_blue.y,
            white_x: given.white_point.x,
            white_y: given.white_point.y,
            max_luminance: given.max_luminance,
            min_luminance: given.min_luminance,
            max_content_light_level: given.max_content_light_level,
            max_frame_average_light_level: given.max_frame_average_light_level,
        };
        if let Ok(swapchain) = device.shared().lock().swapchain(swapchain) {
            swapchain.pending_metadata = Some(metadata);
        }
    }
    Ok(())
}
