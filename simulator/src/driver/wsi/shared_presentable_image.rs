//! `VK_KHR_shared_presentable_image`.

use crate::driver::prelude::*;
use crate::simulation::State;
use crate::wsi::SurfaceInfo;

pub const KHR: Implementation =
    Implementation { commands, write_capabilities, ..Implementation::NONE };

commands! { commands;
    Device PFN_vkGetSwapchainStatusKHR => get_status(a b);
}

/// # Safety
/// `chain` must be valid.
unsafe fn write_capabilities(chain: *mut c_void, state: &mut State, _: SurfaceInfo) {
    if let Some(out) = find_mut::<vk::SharedPresentSurfaceCapabilitiesKHR<'_>>(chain) {
        out.shared_present_supported_usage_flags = state.wsi.profile.shared_usage;
    }
}

fn get_status(device: vk::Device, swapchain: vk::SwapchainKHR) -> Status {
    simulation::swapchain::status(DEVICES.get(device)?.shared(), swapchain)
}
