//! Creating and destroying swapchains.

use vblank_vk::VkResult;
use vblank_vk::vk::{self, Handle};

use super::mirror;
use super::shared::Shared;
use super::state::State;
use crate::profile::LARGEST_SIDE;
use crate::wsi::{self, Backing, Health, Hold, Renderer, Status, Swapchain, SwapchainRequest};
use crate::{EventKind, Exclusivity, Fault, Object, faults, rules};

/// How long destruction waits for queued frames, which may have targets far ahead.
const DRAIN_NANOSECONDS: u64 = 1_000_000_000;

/// `allocate` makes that many images.
pub fn create(
    shared: &Shared,
    request: SwapchainRequest,
    renderer: &Renderer,
    allocate: impl FnOnce(u32) -> VkResult<Vec<Backing>>,
) -> VkResult<vk::SwapchainKHR> {
    let surface = request.info.surface;
    mirror::prepare(shared, surface);
    mirror::follow(shared, surface);
    shared.change(|state| {
        rules::creation::old_swapchain(&mut state.judge, &state.wsi, &request);
        // It is retired whatever becomes of the new one.
        let was_exclusive =
            state.wsi.swapchains.get_mut(&request.old).is_some_and(Swapchain::retire);
        let window = state.wsi.window_of(surface);
        let count = request.image_count(&state.wsi.profile);
        match admit(state, &request, renderer).and_then(|health| Ok((health, allocate(count)?))) {
            Ok((health, backings)) => {
                Ok(insert(state, Swapchain::new(request, window, backings, health), was_exclusive))
            }
            Err(result) => {
                state.record(EventKind::SwapchainRefused { surface, result });
                state.record_result(result);
                Err(result)
            }
        }
    })
}

/// Whether a swapchain can be made, and in what state it starts.
fn admit(state: &mut State, request: &SwapchainRequest, renderer: &Renderer) -> VkResult<Health> {
    let (handle, now) = (request.info.surface, state.now());
    state.wsi.live_device(request.device)?;
    rules::query::surface_exists(&mut state.judge, &state.wsi, handle);
    state.wsi.live_surface(handle)?;
    if let Some(occupant) = state.wsi.current_on(handle, false).next() {
        rules::creation::window_in_use(&mut state.judge, occupant);
        return Err(vk::Result::ERROR_NATIVE_WINDOW_IN_USE_KHR);
    }
    let offer = state.wsi.offer(request.info, now);
    rules::creation::parameters(&mut state.judge, &state.wsi, request, offer, renderer);
    let fits = request.extent_fits(offer);
    let surface = state.wsi.live_surface(handle)?;
    let is_stale = surface.take_excuse() && !fits;
    let is_unusable = surface.is_unusable(now);
    if is_unusable {
        state.pass(state.wsi.profile.period);
    }

    if state.traps.spring(Fault::ResizeRace) {
        let change =
            faults::resize(&mut state.wsi, handle, request.extent, &mut state.fault_choices);
        state.window_changes.extend(change.map(|change| (handle, change)));
        return Err(vk::Result::ERROR_INITIALIZATION_FAILED);
    }
    let vk::Extent2D { width, height } = request.extent;
    if state.traps.spring(Fault::OutOfMemory) || fits && width.max(height) > renderer.largest_side {
        return Err(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY);
    }
    // The next driver must not be asked for an image that it cannot make.
    let is_possible = (fits
        || [width, height].iter().all(|side| (1..=LARGEST_SIDE).contains(side)))
        && renderer.formats.contains(&request.format)
        && !request.usage.is_empty();
    if state.traps.spoils_creation(renderer.gpu, renderer.is_only_gpu) || !is_possible {
        return Err(vk::Result::ERROR_INITIALIZATION_FAILED);
    }
    let unplugged =
        state.traps.unplugged_monitor.take_if(|&mut it| Some(it) == request.info.monitor);
    Ok(if is_stale || is_unusable || unplugged.is_some() {
        Health::OutOfDate
    } else {
        Health::Good
    })
}

fn insert(state: &mut State, mut swapchain: Swapchain, was_exclusive: bool) -> vk::SwapchainKHR {
    let (handle, request) = (state.wsi.new_handle(), &swapchain.request);
    state.count(Object::Swapchain, 1);
    state.record(EventKind::SwapchainCreated {
        swapchain: handle,
        surface: request.info.surface,
        old: request.old,
        mode: request.mode,
        modes: request.modes.clone(),
        min_image_count: request.min_image_count,
        image_count: swapchain.backings.len() as u32,
        format: request.format.format,
        color_space: request.format.color_space,
        extent: request.extent,
        usage: request.usage,
        transform: request.transform,
        alpha: request.alpha,
        flags: request.flags,
        scaling: request.scaling,
        group_modes: request.group_modes,
        policy: request.info.policy,
        monitor: request.info.monitor,
    });
    if was_exclusive && swapchain.is_application_controlled() {
        swapchain.hold = Hold::Yes;
        state.record(EventKind::Exclusivity { swapchain: handle, change: Exclusivity::Inherited });
    }
    state.wsi.swapchains.insert(handle, swapchain);
    rules::creation::created(&mut state.judge, &state.wsi, handle);
    handle
}

/// Returns the images, for the next driver to destroy.
pub fn destroy(shared: &Shared, handle: vk::SwapchainKHR) -> Vec<Backing> {
    if handle.is_null() {
        return Vec::new();
    }
    drain(shared, handle);
    shared.change(|state| {
        rules::lifetime::destroy_swapchain(&mut state.judge, &state.wsi, handle);
        for (time, update) in wsi::discard(&mut state.wsi, handle, state.time.now()) {
            state.recorder.record_update(time, update);
        }
        let Some(swapchain) = state.wsi.swapchains.remove(&handle) else { return Vec::new() };
        state.record(EventKind::SwapchainDestroyed { swapchain: handle });
        state.count(Object::Swapchain, -1);
        swapchain.backings
    })
}

/// Waits, but not for long, until the display has dealt with the swapchain's frames.
pub fn drain(shared: &Shared, handle: vk::SwapchainKHR) {
    let describe = |_: &State| format!("the queued frames of swapchain {handle:?}");
    shared.wait(DRAIN_NANOSECONDS, describe, |state| {
        state.wsi.has_drained(handle, u64::MAX).then_some(())
    });
}

/// `vkGetSwapchainStatusKHR`.
pub fn status(shared: &Shared, handle: vk::SwapchainKHR) -> Status {
    mirror::follow_swapchain(shared, handle);
    shared.change(|state| {
        state.poll();
        state.swapchain(handle)?;
        let status = state.wsi.status(handle);
        state.record_result(status.unwrap_or_else(|error| error));
        status
    })
}
