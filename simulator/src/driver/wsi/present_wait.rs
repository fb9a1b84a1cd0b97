//! `VK_KHR_present_wait` and `VK_KHR_present_wait2`.

use crate::driver::prelude::*;
use crate::simulation::{State, present};
use crate::wsi::{SurfaceInfo, WaitVersion};

pub const VERSION_1: Implementation = Implementation { commands, ..Implementation::NONE };
pub const VERSION_2: Implementation =
    Implementation { commands: commands2, write_capabilities, ..Implementation::NONE };

commands! { commands;
    Device PFN_vkWaitForPresentKHR => wait(a b c d);
}

commands! { commands2;
    Device PFN_vkWaitForPresent2KHR => wait2(a b c);
}

/// # Safety
/// `chain` must be valid.
unsafe fn write_capabilities(chain: *mut c_void, state: &mut State, _: SurfaceInfo) {
    if let Some(out) = find_mut::<vk::SurfaceCapabilitiesPresentWait2KHR<'_>>(chain) {
        out.present_wait2_supported = state.wsi.profile.offers(Extension::PresentWait2).into();
    }
}

fn wait(device: vk::Device, swapchain: vk::SwapchainKHR, id: u64, timeout: u64) -> Status {
    present::wait(DEVICES.get(device)?.shared(), swapchain, id, timeout, WaitVersion::One)
}

/// # Safety
/// The call must be a valid `vkWaitForPresent2KHR`.
unsafe fn wait2(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    info: *const vk::PresentWait2InfoKHR<'_>,
) -> Status {
    present::wait(
        DEVICES.get(device)?.shared(),
        swapchain,
        (*info).present_id,
        (*info).timeout,
        WaitVersion::Two,
    )
}
