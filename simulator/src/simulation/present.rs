//! Presents, and waits for them.
//!
//! A present has three steps, between which the driver works: [`begin`], [`queue`] and, once the next
//! driver has rendered the frame, [`rendered`].

use std::time::Duration;

use vblank_vk::VkResult;
use vblank_vk::vk::{self, Handle};

use super::shared::Shared;
use super::state::State;
use super::{mirror, swapchain};
use crate::display::engine::Target;
use crate::wsi::{
    self, FenceSignal, Health, Owner, Present, PresentCall, Source, Status, WaitVersion,
};
use crate::{EventKind, Fault, Screen, rules};

/// How long a swapchain may be starved by a withheld image.
const WATCHDOG: Duration = Duration::from_secs(1);
const BLOCKED_FOR: Duration = Duration::from_secs(1);

/// What the next driver must do for a present.
pub struct Work {
    pub waits: Vec<vk::Semaphore>,
    /// For each swapchain, the image to read, if its pixels are needed.
    pub sources: Vec<Option<Source>>,
    /// Whether the call may return before that is done. On the virtual clock nobody could tell, and
    /// waiting makes a run repeatable.
    pub may_overlap: bool,
}

/// Numbers the presents, triggers faults and judges the call. After an error, nothing else has changed.
pub fn begin(shared: &Shared, call: &mut PresentCall) -> VkResult<Work> {
    let surfaces: Vec<_> = shared.change(|state| {
        state.time.forget_polls();
        for present in &mut call.presents {
            let (frame, due) = state.schedule.at_present(&mut state.fault_choices);
            present.frame = frame;
            state.trigger(due);
        }
        call.presents
            .iter()
            .filter_map(|it| Some(state.wsi.swapchains.get(&it.swapchain)?.surface()))
            .collect()
    });
    surfaces.iter().for_each(|&surface| mirror::follow(shared, surface));
    let shows_at_once =
        surfaces.iter().any(|&surface| mirror::shows_only_in_present(shared, surface));

    let state = &mut *shared.lock();
    let mut refusal = state.wsi.live_device(call.device).err();
    if refusal.is_none() && state.traps.spring(Fault::OutOfMemory) {
        refusal = Some(vk::Result::ERROR_OUT_OF_HOST_MEMORY);
    }
    if let Some(error) = refusal {
        call.presents.iter().for_each(|present| record(state, present, error));
        state.record_result(error);
        return Err(error);
    }
    rules::present::check(&mut state.judge, &state.wsi, call);
    let source = |present: &Present| source(state, present.swapchain, present.image);
    let sources =
        call.presents.iter().map(|it| source(it).filter(|_| !call.queue_cannot_present)).collect();
    let is_shared = |it: &Present| {
        state.wsi.swapchains.get(&it.swapchain).is_some_and(|it| it.mode.is_shared())
    };
    let may_overlap =
        !state.time.is_virtual() && !shows_at_once && !call.presents.iter().any(is_shared);
    Ok(Work {
        waits: state.wsi.live_device(call.device)?.consume(&call.waits),
        sources,
        may_overlap,
    })
}

/// The image to read, if the program has acquired it and anything shows its pixels.
pub fn source(state: &State, handle: vk::SwapchainKHR, image: u32) -> Option<Source> {
    let is_seen =
        state.settings.pixels || state.recorder.captures() || state.wsi.surface_of(handle)?.is_real;
    state.wsi.swapchains.get(&handle).filter(|_| is_seen)?.source(image)
}

/// Gives each swapchain its frame, and returns each one's result.
pub fn queue(state: &mut State, call: &PresentCall) -> Vec<vk::Result> {
    state.pass(state.settings.frame_time);
    state.gpu.end_frame();
    let results = call.presents.iter().map(|present| {
        let result = queue_one(state, call, present).unwrap_or_else(|error| error);
        state.judge.note_result(&state.wsi, present.swapchain, result, state.time.now());
        state.record_result(result);
        result
    });
    results.collect()
}

fn queue_one(state: &mut State, call: &PresentCall, present: &Present) -> Status {
    let Present { swapchain: handle, image, frame, .. } = *present;
    let rendered = state.gpu.idle_at(state.now());
    let mut signal = FenceSignal::Present { swapchain: handle, frame, rendered };
    if state.traps.spring(Fault::OutOfDateFenceStuck) {
        state.wsi.swapchain(handle)?.degrade(Health::OutOfDate);
        signal = FenceSignal::Stuck;
    }
    let status = status(state, present);
    if status.is_ok() && state.traps.spring(Fault::SurfaceLostFenceStuck) {
        let surface = state.wsi.swapchain(handle)?.surface();
        state.wsi.live_surface(surface)?.lost = true;
        state.judge.note_losses(&state.wsi);
        signal = FenceSignal::Stuck;
    }
    if let Some(fence) = present.fence.filter(|fence| !fence.is_null()) {
        state.wsi.devices.entry(call.device).and_modify(|it| _ = it.fences.insert(fence, signal));
        if matches!(signal, FenceSignal::Stuck) {
            state.judge.of(call.device).0.ledger.excuse(fence);
        }
    }

    let swapchain = state.wsi.swapchain(handle)?;
    (swapchain.mode, swapchain.queue) = (swapchain.mode_after(present.mode), Some(call.queue));
    swapchain.ids.given = swapchain.ids.given.max(present.id().unwrap_or(0));
    let next_owner = match status {
        _ if swapchain.mode.is_shared() => Owner::Program,
        Ok(_) => Owner::Display,
        Err(_) => Owner::Nobody,
    };
    let was_acquired = swapchain.hand(image, Owner::Program, next_owner);
    record(state, present, status.unwrap_or_else(|error| error));
    state.successful_presents += u64::from(status.is_ok());
    if status.is_err() || !was_acquired {
        return status;
    }

    let swapchain = state.wsi.swapchain(handle)?;
    if next_owner == Owner::Display && state.traps.spring(Fault::ImageWithheld) {
        swapchain.hand(image, Owner::Display, Owner::Withheld);
        swapchain.watchdog = Some(state.time.now() + WATCHDOG);
    }
    if let Some(metadata) = swapchain.pending_metadata.take() {
        state.record(EventKind::HdrMetadata { swapchain: handle, metadata });
    }
    wsi::enqueue(&mut state.wsi, present, rendered);
    status
}

fn status(state: &mut State, present: &Present) -> Status {
    let code = state.wsi.status(present.swapchain)?;
    let swapchain = state.wsi.swapchain(present.swapchain)?;
    if present.stage_queries().is_some() && swapchain.timings.is_full() {
        return Err(vk::Result::ERROR_PRESENT_TIMING_QUEUE_FULL_EXT);
    }
    if swapchain.lacks_exclusivity() {
        Err(vk::Result::ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT)
    } else {
        Ok(code)
    }
}

fn record(state: &mut State, present: &Present, result: vk::Result) {
    let Some(swapchain) = state.wsi.swapchains.get(&present.swapchain) else { return };
    let target = match present.target(&state.wsi.profile) {
        Some(Target::At(time)) => Some(time),
        Some(Target::AfterPrevious(_)) | None => None,
    };
    state.record(EventKind::Presented {
        frame: present.frame,
        swapchain: present.swapchain,
        image: present.image,
        mode: swapchain.mode,
        id: present.id(),
        target,
        regions: present.regions.as_ref().map_or(0, |regions| regions.len() as u32),
        group_mode: present.group.map_or(vk::DeviceGroupPresentModeFlagsKHR::LOCAL, |it| it.0),
        result,
    });
}

/// Lets frames go on to the screen, each with its pixels if they were read.
pub fn rendered(state: &mut State, frames: impl IntoIterator<Item = (u64, Option<Screen>)>) {
    for (frame, pixels) in frames {
        wsi::set_rendered(&mut state.wsi, frame, pixels, state.time.now());
    }
    state.pass(Duration::ZERO);
}

/// Shows an accepted frame in its real window, if only a present can do so, as on Wayland.
pub fn commit(shared: &Shared, swapchain: vk::SwapchainKHR, pixels: &Screen) {
    let surface = shared.lock().wsi.swapchains.get(&swapchain).map(|it| it.surface());
    if let Some(surface) = surface.filter(|&it| mirror::shows_only_in_present(shared, it)) {
        mirror::show(shared, surface, pixels);
    }
}

/// The last step of a call. Returns whether the process has reached its frame limit, and must exit.
pub fn end(shared: &Shared, call: &PresentCall) -> bool {
    let mut state = shared.lock();
    let frames = state.successful_presents;
    let is_at_limit = state.settings.frame_limit.take_if(|&mut limit| frames >= limit).is_some();
    let (is_blocked, is_launched) =
        (state.traps.spring(Fault::PresentBlocked), state.recorder.is_launched());
    drop(state);
    if is_blocked {
        shared.sleep(BLOCKED_FOR);
    }
    if is_at_limit {
        call.presents.iter().for_each(|present| swapchain::drain(shared, present.swapchain));
        shared.lock().record(EventKind::Stopped { frames });
    }
    is_at_limit && is_launched
}

pub fn wait(
    shared: &Shared,
    handle: vk::SwapchainKHR,
    id: u64,
    timeout: u64,
    version: WaitVersion,
) -> Status {
    begin_wait(&mut shared.lock(), handle, id, version)?;
    let describe = |state: &State| {
        let queued = state.wsi.swapchains.get(&handle).map_or(0, |it| it.ids.queued);
        format!("present id {id} of swapchain {handle:?}, whose last accepted id is {queued}")
    };
    let end =
        shared.wait(timeout, describe, |state| end_wait(state, handle, id, version).transpose());
    end.unwrap_or(Ok(vk::Result::TIMEOUT)).inspect_err(|&error| shared.lock().record_result(error))
}

fn begin_wait(
    state: &mut State,
    handle: vk::SwapchainKHR,
    id: u64,
    version: WaitVersion,
) -> VkResult<()> {
    rules::present::wait(&mut state.judge, &state.wsi, handle, id, version);
    let swapchain = state.wsi.swapchain(handle)?;
    let can_end =
        if version == WaitVersion::One { !swapchain.retired } else { swapchain.ids.was_queued(id) };
    if can_end { Ok(()) } else { Err(vk::Result::ERROR_OUT_OF_DATE_KHR) }
}

/// How a wait ends, if it ends now.
fn end_wait(
    state: &mut State,
    handle: vk::SwapchainKHR,
    id: u64,
    version: WaitVersion,
) -> VkResult<Option<vk::Result>> {
    let is_stuck = state.now() < state.traps.present_waits_stuck_until;
    let swapchain = state.wsi.live_swapchain(handle)?;
    if swapchain.ids.has_reached(id, version) && !is_stuck {
        state.judge.of(swapchain.request.device).0.ledger.saw_id(handle, id);
        return Ok(Some(vk::Result::SUCCESS));
    }
    if swapchain.retired && id > swapchain.ids.queued {
        return Err(vk::Result::ERROR_OUT_OF_DATE_KHR);
    }
    // The program must not be left waiting for a present that it has seen fail.
    if id > swapchain.ids.queued && id <= swapchain.ids.given && swapchain.lacks_exclusivity() {
        return Err(vk::Result::ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT);
    }
    state.wsi.status(handle).map(|_| None)
}
