//! `VK_GOOGLE_display_timing`.

use crate::driver::prelude::*;
use crate::simulation::timing;
use crate::wsi::PresentCall;

pub const GOOGLE: Implementation =
    Implementation { commands, read_present, ..Implementation::NONE };

commands! { commands;
    Device PFN_vkGetRefreshCycleDurationGOOGLE => get_refresh_cycle(a b c);
    Device PFN_vkGetPastPresentationTimingGOOGLE => get_past_timing(a b c d);
}

/// # Safety
/// `chain` must be valid.
unsafe fn read_present(chain: *const c_void, call: &mut PresentCall) {
    if let Some(it) = find::<vk::PresentTimesInfoGOOGLE<'_>>(chain) {
        let vuid = "VUID-VkPresentTimesInfoGOOGLE-swapchainCount-01247";
        spread(call, (it.p_times, it.swapchain_count), vuid, |present, &time| {
            present.google_time = Some(time)
        });
    }
}

/// # Safety
/// The call must be a valid `vkGetRefreshCycleDurationGOOGLE`.
unsafe fn get_refresh_cycle(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    out: *mut vk::RefreshCycleDurationGOOGLE,
) -> Status {
    (*out).refresh_duration =
        timing::google_refresh_cycle(&mut DEVICES.get(device)?.shared().lock(), swapchain)?;
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkGetPastPresentationTimingGOOGLE`.
unsafe fn get_past_timing(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    count: *mut u32,
    out: *mut vk::PastPresentationTimingGOOGLE,
) -> Status {
    let device = DEVICES.get(device)?;
    let mut state = device.shared().lock();
    let records = timing::google_records(&mut state, swapchain)?;
    let code = write_list(records.make_contiguous(), count, out)?;
    if !out.is_null() {
        records.drain(..*count as usize);
    }
    Ok(code)
}
