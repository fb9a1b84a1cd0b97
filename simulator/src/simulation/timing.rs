//! Reading back when frames were shown.

use std::collections::VecDeque;

use vblank_vk::{VkResult, vk};

use super::state::State;
use crate::clock::nanoseconds;
use crate::rules;
use crate::wsi::{SUCCESS, Status, TimingResult};

/// The records of `VK_GOOGLE_display_timing` that have not been read.
pub fn google_records(
    state: &mut State,
    handle: vk::SwapchainKHR,
) -> VkResult<&mut VecDeque<vk::PastPresentationTimingGOOGLE>> {
    state.swapchain(handle)?;
    if state.wsi.live_swapchain(handle)?.google_timings.is_empty() {
        state.poll();
    }
    Ok(&mut state.wsi.swapchain(handle)?.google_timings)
}

pub fn google_refresh_cycle(state: &mut State, handle: vk::SwapchainKHR) -> VkResult<u64> {
    state.swapchain(handle)?;
    state.wsi.live_swapchain(handle)?;
    Ok(nanoseconds(state.wsi.profile.period))
}

pub fn set_queue_size(state: &mut State, handle: vk::SwapchainKHR, size: u32) -> Status {
    rules::timing::queue_size(&mut state.judge, &state.wsi, handle);
    let swapchain = state.wsi.swapchain(handle).map_err(|_| vk::Result::ERROR_UNKNOWN)?;
    if swapchain.timings.resize(size) { SUCCESS } else { Ok(vk::Result::NOT_READY) }
}

/// `refreshDuration` and `refreshInterval`, which are known once something has been presented.
pub fn refresh(state: &mut State, handle: vk::SwapchainKHR) -> VkResult<Option<(u64, u64)>> {
    let swapchain = state.swapchain(handle)?;
    let (surface, is_known) = (swapchain.surface(), swapchain.has_presented);
    state.wsi.live_surface(surface)?;
    let profile = &state.wsi.profile;
    let duration = nanoseconds(profile.period);
    let interval = match (profile.timing.refresh_interval, profile.longest_period) {
        (false, _) => 0,
        (true, Some(_)) => u64::MAX,
        (true, None) => duration,
    };
    // Mesa says that it does not know with zeros, and not with `NOT_READY`.
    let unknown = (!profile.timing.refresh_interval).then_some((0, 0));
    Ok(is_known.then_some((duration, interval)).or(unknown))
}

/// The results that are ready. `room` is the `presentStageCount` of each element that the program
/// passed; those that fit there count as read.
pub fn results(
    state: &mut State,
    handle: vk::SwapchainKHR,
    flags: vk::PastPresentationTimingFlagsEXT,
    room: &[u32],
) -> VkResult<Vec<TimingResult>> {
    let any_order = flags.contains(vk::PastPresentationTimingFlagsEXT::ALLOW_OUT_OF_ORDER_RESULTS);
    rules::timing::result_room(&mut state.judge, &state.wsi, handle, any_order, room);
    state.wsi.live_swapchain(handle)?;
    let results =
        state.wsi.swapchains[&handle].timings.available(flags, &state.wsi.profile, state.now());
    state.wsi.swapchain(handle)?.timings.mark_read(&results[..results.len().min(room.len())]);
    if !results.iter().any(|result| result.is_complete) {
        state.poll();
    }
    Ok(results)
}
