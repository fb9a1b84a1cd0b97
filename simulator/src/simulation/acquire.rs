//! Handing out images, and taking them back unpresented.

use vblank_vk::VkResult;
use vblank_vk::vk::{self, Handle};

use super::mirror;
use super::shared::Shared;
use super::state::State;
use crate::wsi::{Acquire, FenceSignal, Health, Owner, SUCCESS, Status};
use crate::{EventKind, Fault, rules};

/// An image and a success code, or any result that comes without an image.
pub type Acquired = VkResult<(u32, vk::Result)>;

pub fn acquire(shared: &Shared, acquire: Acquire) -> Acquired {
    let swapchain = acquire.swapchain;
    shared.change(|state| {
        let due = state.schedule.at_acquire();
        state.trigger(due);
    });
    mirror::follow_swapchain(shared, swapchain);
    let late = if acquire.timeout == 0 { vk::Result::NOT_READY } else { vk::Result::TIMEOUT };
    let begun = begin(&mut shared.lock(), acquire, late);
    let answer = begun.and_then(|()| {
        let ask = |state: &mut State| try_acquire(state, acquire).transpose();
        shared.wait(acquire.timeout, |state| describe(state, swapchain), ask).unwrap_or(Err(late))
    });

    let state = &mut *shared.lock();
    if let Err(result) = answer {
        rules::acquire::failed(&mut state.judge, &state.wsi, swapchain, result, state.time.now());
        state.record(EventKind::AcquireFailed { swapchain, result });
    }
    state.record_result(answer.map_or_else(|result| result, |(_, code)| code));
    answer
}

fn begin(state: &mut State, acquire: Acquire, late: vk::Result) -> VkResult<()> {
    rules::acquire::check(&mut state.judge, &state.wsi, acquire);
    let swapchain = state.wsi.swapchain(acquire.swapchain)?;
    let (device, fails) = (swapchain.request.device, swapchain.acquires_fail);
    if swapchain.retired {
        return Err(vk::Result::ERROR_OUT_OF_DATE_KHR);
    }
    state.wsi.live_device(device)?;
    if state.traps.spring(Fault::OutOfMemory) {
        return Err(vk::Result::ERROR_OUT_OF_HOST_MEMORY);
    }
    if fails {
        return Err(vk::Result::ERROR_INITIALIZATION_FAILED);
    }
    if state.traps.spoils_acquire() { Err(late) } else { Ok(()) }
}

fn try_acquire(state: &mut State, acquire: Acquire) -> VkResult<Option<(u32, vk::Result)>> {
    let code = state.wsi.status(acquire.swapchain)?;
    if state.now() < state.traps.acquires_starve_until {
        return Ok(None);
    }
    let free = free_images(state, acquire)?;
    let Some(image) = state.image_order.pick(&free) else { return Ok(None) };
    let swapchain = state.wsi.swapchain(acquire.swapchain)?;
    swapchain.hand(image, Owner::Nobody, Owner::Program);
    let device = swapchain.request.device;
    if !acquire.fence.is_null() {
        state.wsi.live_device(device)?.fences.insert(acquire.fence, FenceSignal::Done);
    }
    rules::acquire::acquired(&mut state.judge, device, acquire, image);
    state.record(EventKind::Acquired { swapchain: acquire.swapchain, image });
    Ok(Some((image, code)))
}

/// Fails if there are none, and the acquire would otherwise never end.
fn free_images(state: &mut State, acquire: Acquire) -> VkResult<Vec<u32>> {
    let (now, has_drained) = (state.now(), state.wsi.has_drained(acquire.swapchain, u64::MAX));
    let swapchain = state.wsi.swapchain(acquire.swapchain)?;
    let free = if swapchain.mode.is_shared() { vec![0] } else { swapchain.owned_by(Owner::Nobody) };
    if !free.is_empty() || !has_drained {
        return Ok(free);
    }
    match swapchain.watchdog {
        Some(watchdog) if watchdog <= now => {
            swapchain.degrade(Health::OutOfDate);
            Err(vk::Result::ERROR_OUT_OF_DATE_KHR)
        }
        None if acquire.timeout == u64::MAX => {
            // The program holds too many and would hang. Let it have the one on the screen.
            let image = swapchain.owned_by(Owner::Display).pop().ok_or(vk::Result::TIMEOUT)?;
            swapchain.hand(image, Owner::Display, Owner::Nobody);
            let surface = swapchain.surface();
            state.wsi.live_surface(surface)?.on_screen = None;
            Ok(vec![image])
        }
        _ => Ok(free),
    }
}

fn describe(state: &State, handle: vk::SwapchainKHR) -> String {
    let count = |owner| state.wsi.swapchains.get(&handle).map_or(0, |it| it.owned_by(owner).len());
    let name = state.judge.findings.names.describe(rules::ObjectId::of(handle));
    format!(
        "an image of {name}, of which the program has {} and the display {}",
        count(Owner::Program),
        count(Owner::Display)
    )
}

pub fn release(state: &mut State, swapchain: vk::SwapchainKHR, images: &[u32]) -> Status {
    rules::acquire::release(&mut state.judge, &state.wsi, swapchain, images);
    for &image in images {
        if state.wsi.swapchain(swapchain)?.hand(image, Owner::Program, Owner::Nobody) {
            state.record(EventKind::Released { swapchain, image });
        }
    }
    SUCCESS
}
