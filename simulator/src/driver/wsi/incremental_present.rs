//! `VK_KHR_incremental_present`.

use crate::driver::prelude::*;
use crate::wsi::PresentCall;

pub const KHR: Implementation = Implementation { read_present, ..Implementation::NONE };

/// # Safety
/// `chain` must be valid.
unsafe fn read_present(chain: *const c_void, call: &mut PresentCall) {
    if let Some(it) = find::<vk::PresentRegionsKHR<'_>>(chain) {
        let vuid = "VUID-VkPresentRegionsKHR-swapchainCount-01260";
        spread(call, (it.p_regions, it.swapchain_count), vuid, |present, region| {
            present.regions = Some(items(region.p_rectangles, region.rectangle_count).to_vec());
        });
    }
}
