//! `VK_KHR_present_id` and `VK_KHR_present_id2`.

use crate::driver::prelude::*;
use crate::simulation::State;
use crate::wsi::{PresentCall, SurfaceInfo};

pub const VERSION_1: Implementation = Implementation { read_present, ..Implementation::NONE };
pub const VERSION_2: Implementation =
    Implementation { read_present: read_present2, write_capabilities, ..Implementation::NONE };

/// # Safety
/// `chain` must be valid.
unsafe fn read_present(chain: *const c_void, call: &mut PresentCall) {
    if let Some(it) = find::<vk::PresentIdKHR<'_>>(chain) {
        let vuid = "VUID-VkPresentIdKHR-swapchainCount-04998";
        spread(call, (it.p_present_ids, it.swapchain_count), vuid, |present, &id| {
            present.id = Some(id)
        });
    }
}

/// # Safety
/// `chain` must be valid.
unsafe fn read_present2(chain: *const c_void, call: &mut PresentCall) {
    if let Some(it) = find::<vk::PresentId2KHR<'_>>(chain) {
        let vuid = "VUID-VkPresentId2KHR-swapchainCount-10818";
        spread(call, (it.p_present_ids, it.swapchain_count), vuid, |present, &id| {
            present.id2 = Some(id)
        });
    }
}

/// # Safety
/// `chain` must be valid.
unsafe fn write_capabilities(chain: *mut c_void, state: &mut State, _: SurfaceInfo) {
    if let Some(out) = find_mut::<vk::SurfaceCapabilitiesPresentId2KHR<'_>>(chain) {
        out.present_id2_supported = state.wsi.profile.offers(Extension::PresentId2).into();
    }
}
