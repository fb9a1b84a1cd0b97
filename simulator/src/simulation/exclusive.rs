//! Acquiring and releasing exclusive full screen.

use vblank_vk::{VkResult, vk};

use super::state::State;
use crate::wsi::{Hold, SUCCESS, Status};
use crate::{EventKind, Exclusivity, Fault, rules};

const REFUSED: vk::Result = vk::Result::ERROR_INITIALIZATION_FAILED;

pub fn acquire(state: &mut State, handle: vk::SwapchainKHR) -> Status {
    rules::exclusive::acquire(&mut state.judge, &state.wsi, handle);
    if hold_of(state, handle)? == Hold::Yes {
        return SUCCESS;
    }
    let is_minimized = state.wsi.surface_of(handle).is_some_and(|it| it.is_minimized(state.now()));
    let is_possible =
        state.wsi.profile.exclusive && state.wsi.exclusive_holder().is_none() && !is_minimized;
    if state.traps.spring(Fault::ExclusiveRefused) || !is_possible {
        let status = change(state, handle, Hold::No, Exclusivity::Refused).and(Err(REFUSED));
        state.poll();
        return status;
    }
    change(state, handle, Hold::Yes, Exclusivity::Acquired)
}

pub fn release(state: &mut State, handle: vk::SwapchainKHR) -> Status {
    rules::exclusive::release(&mut state.judge, &state.wsi, handle);
    if hold_of(state, handle)? == Hold::Yes {
        return change(state, handle, Hold::No, Exclusivity::Released);
    }
    state.wsi.swapchain(handle)?.hold = Hold::No;
    SUCCESS
}

/// Fails only with the codes that the two commands have.
fn hold_of(state: &mut State, handle: vk::SwapchainKHR) -> VkResult<Hold> {
    let swapchain = state.wsi.swapchains.get(&handle);
    let swapchain =
        swapchain.filter(|it| !it.retired && it.is_application_controlled()).ok_or(REFUSED)?;
    let (surface, hold) = (swapchain.surface(), swapchain.hold);
    state.wsi.live_surface(surface).map(|_| hold)
}

fn change(
    state: &mut State,
    swapchain: vk::SwapchainKHR,
    hold: Hold,
    change: Exclusivity,
) -> Status {
    state.wsi.swapchain(swapchain)?.hold = hold;
    state.record(EventKind::Exclusivity { swapchain, change });
    SUCCESS
}
