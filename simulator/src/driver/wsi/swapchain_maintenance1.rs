//! `VK_KHR_swapchain_maintenance1` and `VK_EXT_swapchain_maintenance1`.

use crate::driver::prelude::*;
use crate::wsi::{PresentCall, SwapchainRequest};

pub const KHR: Implementation =
    Implementation { commands: khr, read_swapchain, read_present, ..Implementation::NONE };
pub const EXT: Implementation = Implementation { commands: ext, ..Implementation::NONE };

commands! { khr;
    Device PFN_vkReleaseSwapchainImagesKHR => release_images(a b);
}

commands! { ext;
    Device PFN_vkReleaseSwapchainImagesEXT => release_images(a b);
}

/// # Safety
/// `chain` must be valid.
unsafe fn read_swapchain(chain: *const c_void, request: &mut SwapchainRequest) {
    if let Some(declared) = find::<vk::SwapchainPresentModesCreateInfoKHR<'_>>(chain) {
        let modes = items(declared.p_present_modes, declared.present_mode_count);
        request.modes = modes.iter().map(|&mode| request.read_mode(mode)).collect();
    }
    if let Some(scaling) = find::<vk::SwapchainPresentScalingCreateInfoKHR<'_>>(chain) {
        request.scaling = scaling.scaling_behavior;
        request.gravity = [scaling.present_gravity_x, scaling.present_gravity_y];
    }
}

/// # Safety
/// `chain` must be valid.
unsafe fn read_present(chain: *const c_void, call: &mut PresentCall) {
    if let Some(it) = find::<vk::SwapchainPresentFenceInfoKHR<'_>>(chain) {
        let vuid = "VUID-VkSwapchainPresentFenceInfoKHR-swapchainCount-07757";
        spread(call, (it.p_fences, it.swapchain_count), vuid, |present, &fence| {
            present.fence = Some(fence)
        });
    }
    if let Some(it) = find::<vk::SwapchainPresentModeInfoKHR<'_>>(chain) {
        let vuid = "VUID-VkSwapchainPresentModeInfoKHR-swapchainCount-07760";
        spread(call, (it.p_present_modes, it.swapchain_count), vuid, |present, &mode| {
            present.mode = Some(mode)
        });
    }
}

/// # Safety
/// The call must be a valid `vkReleaseSwapchainImagesKHR`.
unsafe fn release_images(
    device: vk::Device,
    info: *const vk::ReleaseSwapchainImagesInfoKHR<'_>,
) -> Status {
    let images = items((*info).p_image_indices, (*info).image_index_count);
    DEVICES
        .get(device)?
        .shared()
        .change(|state| simulation::acquire::release(state, (*info).swapchain, images))
}
