//! The program's waits, from which the simulator learns what it knows.
//!
//! The fences of acquires and presents are signalled here alone, and never in the driver below.

use std::time::Instant;

use super::prelude::*;
use crate::clock::nanoseconds;
use crate::world::{FenceStatus, World};

/// Rendering takes no virtual time, so even a poll waits for it: for this long at most, in case it
/// depends on something that the program has yet to do.
const RENDERING_NANOSECONDS: u64 = 2_000_000_000;
/// How long to wait below before looking at the display's fences again.
const SLICE_NANOSECONDS: u64 = 1_000_000;

impl Device {
    /// Passes on the end of a wait, and notes what it has shown.
    fn learn(&self, code: vk::Result, note: impl FnOnce(&mut World) -> VkResult<()>) -> Status {
        self.shared().change(|world| {
            world.alive(self.handle)?;
            if code == vk::Result::SUCCESS {
                note(world)?;
            }
            succeeded(code)
        })
    }

    /// # Safety
    /// The fences must be this device's.
    unsafe fn wait_below(&self, fences: &[vk::Fence], all: bool, timeout: u64) -> vk::Result {
        if fences.is_empty() {
            return if all { vk::Result::SUCCESS } else { vk::Result::TIMEOUT };
        }
        let count = fences.len() as u32;
        (self.below.wait_for_fences)(self.handle, count, fences.as_ptr(), all.into(), timeout)
    }

    fn fences_that(&self, world: &World, fences: &[vk::Fence], are: FenceStatus) -> Vec<vk::Fence> {
        fences.iter().copied().filter(|&it| world.fence_status(self.handle, it) == are).collect()
    }

    /// # Safety
    /// The fences must be this device's.
    unsafe fn wait_for(&self, fences: &[vk::Fence], all: bool, timeout: u64) -> Status {
        let start = Instant::now();
        let is_virtual = self.shared().lock().is_virtual();
        let left = || match (timeout, is_virtual) {
            (u64::MAX, _) => u64::MAX,
            (_, true) => {
                timeout.max(RENDERING_NANOSECONDS).saturating_sub(nanoseconds(start.elapsed()))
            }
            (_, false) => timeout.saturating_sub(nanoseconds(start.elapsed())),
        };
        loop {
            // First the display's part, until only the driver below is left to wait for.
            let parts = self.shared().wait(if is_virtual { timeout } else { left() }, |world| {
                let below = self.fences_that(world, fences, FenceStatus::Below);
                let done = self.fences_that(world, fences, FenceStatus::Signalled);
                let settled = below.len() + done.len();
                let over = settled >= if all { fences.len() } else { 1 };
                (over || world.alive(self.handle).is_err()).then_some((below, done))
            });
            let Some((below, mut done)) = parts else { return Ok(vk::Result::TIMEOUT) };
            let mut code = vk::Result::SUCCESS;
            if all || done.is_empty() {
                let alone = all || below.len() == fences.len();
                code = self.wait_below(
                    &below,
                    all,
                    if alone { left() } else { left().min(SLICE_NANOSECONDS) },
                );
                let has_signalled =
                    |fence| all || self.wait_below(&[fence], true, 0) == vk::Result::SUCCESS;
                done.extend(below.iter().copied().filter(|&fence| has_signalled(fence)));
            }
            let code = self.learn(code, |world| {
                let ledger = world.ledger(self.handle)?;
                done.iter().for_each(|&fence| ledger.saw_fence(fence));
                Ok(())
            })?;
            if code != vk::Result::TIMEOUT || left() == 0 {
                return Ok(code);
            }
        }
    }
}

/// # Safety
/// The call must be a valid `vkWaitForFences`.
pub unsafe fn wait_for_fences(
    device: vk::Device,
    count: u32,
    fences: *const vk::Fence,
    all: vk::Bool32,
    timeout: u64,
) -> Status {
    DEVICES.get(device)?.wait_for(items(fences, count), all != vk::FALSE, timeout)
}

/// # Safety
/// The call must be a valid `vkGetFenceStatus`.
pub unsafe fn fence_status(device: vk::Device, fence: vk::Fence) -> Status {
    match DEVICES.get(device)?.wait_for(&[fence], true, 0)? {
        vk::Result::TIMEOUT => Ok(vk::Result::NOT_READY),
        code => Ok(code),
    }
}

/// # Safety
/// The call must be a valid `vkResetFences`.
pub unsafe fn reset_fences(handle: vk::Device, count: u32, fences: *const vk::Fence) -> Status {
    let device = DEVICES.get(handle)?;
    for &fence in items(fences, count) {
        device.shared().lock().clear_fence(handle, fence, "reset");
    }
    succeeded((device.below.reset_fences)(handle, count, fences))
}

/// # Safety
/// The call must be a valid `vkQueueWaitIdle`.
pub unsafe fn queue_wait_idle(queue: vk::Queue) -> Status {
    let device = DEVICES.get(queue)?;
    let code = (device.below.queue_wait_idle)(queue);
    device.learn(code, |world| world.ledger(device.handle).map(|it| it.saw_idle(Some(queue))))
}

/// # Safety
/// The call must be a valid `vkDeviceWaitIdle`.
pub unsafe fn device_wait_idle(handle: vk::Device) -> Status {
    let device = DEVICES.get(handle)?;
    let code = (device.below.device_wait_idle)(handle);
    device.learn(code, |world| world.ledger(handle).map(|it| it.saw_idle(None)))
}

/// # Safety
/// The call must be a valid `vkWaitSemaphores`.
pub unsafe fn wait_semaphores(
    handle: vk::Device,
    info: *const vk::SemaphoreWaitInfo<'_>,
    timeout: u64,
) -> Status {
    let device = DEVICES.get(handle)?;
    // What would signal them may have been refused.
    let (wait, start) = (device.below.wait_semaphores.need()?, Instant::now());
    // It waits in slices, because the work that would signal is refused once the device is lost.
    let code = loop {
        let left = timeout.saturating_sub(nanoseconds(start.elapsed()));
        if device.shared().lock().alive(handle).is_err() {
            // The loss tells the program that its work has ended, so below it must have.
            break wait(handle, info, RENDERING_NANOSECONDS);
        }
        let code = wait(handle, info, left.min(SLICE_NANOSECONDS));
        if code != vk::Result::TIMEOUT || left <= SLICE_NANOSECONDS {
            break code;
        }
    };
    device.learn(code, |world| world.ledger(handle).map(|it| it.saw_progress()))
}

/// # Safety
/// The call must be a valid `vkGetSemaphoreCounterValue`.
pub unsafe fn semaphore_value(
    handle: vk::Device,
    semaphore: vk::Semaphore,
    out: *mut u64,
) -> Status {
    let device = DEVICES.get(handle)?;
    let code = device.below.semaphore_value.need()?(handle, semaphore, out);
    device.learn(code, |world| world.ledger(handle).map(|it| it.saw_progress()))
}
