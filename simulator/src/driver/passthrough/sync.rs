//! The program's waits. Each has the simulator's part, and then the next driver's.

use std::time::Instant;

use crate::Screen;
use crate::clock::nanoseconds;
use crate::driver::next::Rendering;
use crate::driver::prelude::*;
use crate::simulation::sync::{self, Settled};
use crate::simulation::{BlockWatch, State};

commands! { pub commands;
    Device PFN_vkWaitForFences => wait_for_fences(a b c d e);
    Device PFN_vkGetFenceStatus => fence_status(a b);
    Device PFN_vkResetFences => reset_fences(a b c);
    Device PFN_vkQueueWaitIdle => queue_wait_idle(a);
    Device PFN_vkDeviceWaitIdle => device_wait_idle(a);
    Device PFN_vkWaitSemaphores => wait_semaphores(a b c);
    Device PFN_vkGetSemaphoreCounterValue => semaphore_value(a b c);
    Device PFN_vkGetEventStatus => event_status(a b);
    Device PFN_vkGetQueryPoolResults => query_results(a b c d e f g h);
}

/// The next driver's rendering takes no virtual time, so even a poll waits for it: for this long at
/// most, in case it depends on something that the program has yet to do.
const RENDERING_NANOSECONDS: u64 = 2_000_000_000;
/// How long to wait in the next driver before looking at the simulator again.
const SLICE_NANOSECONDS: u64 = 2_000_000;
const SUBMITTED_WORK: &str =
    "work that was submitted, which may itself wait on a semaphore or an event";

/// Passes on the end of a wait, and notes what it has shown.
fn learn(device: &Device, code: vk::Result, note: impl FnOnce(&mut State)) -> Status {
    device.shared().change(|state| {
        sync::check_device(state, device.handle)?;
        if code == vk::Result::SUCCESS {
            note(state);
        }
        succeeded(code)
    })
}

fn saw_progress(device: &Device) {
    device.shared().lock().judge.of(device.handle).0.ledger.saw_progress();
}

/// Waits for a batch of the simulator's own, for as long as it takes.
pub fn finish(device: &Device, rendering: Rendering) -> VkResult<Vec<Option<Screen>>> {
    let mut watch = BlockWatch::start();
    let pixels =
        rendering.finish(|| watch.look(&mut device.shared().lock(), |_| SUBMITTED_WORK.into()));
    watch.end(&mut device.shared().lock());
    pixels
}

/// # Safety
/// The call must be a valid `vkWaitForFences`.
unsafe fn wait_for_fences(
    handle: vk::Device,
    count: u32,
    fences: *const vk::Fence,
    all: vk::Bool32,
    timeout: u64,
) -> Status {
    let (device, fences, all) = (DEVICES.get(handle)?, items(fences, count), all != vk::FALSE);
    let (start, mut watch) = (Instant::now(), BlockWatch::start());
    let is_virtual = device.shared().lock().time.is_virtual();
    let limit = if is_virtual { timeout.max(RENDERING_NANOSECONDS) } else { timeout };
    let left = || limit.saturating_sub(nanoseconds(start.elapsed()));
    let wait_in_next = |fences: &[vk::Fence], timeout| match fences.len() as u32 {
        0 => vk::Result::SUCCESS,
        count => (device.next.wait_for_fences)(handle, count, fences.as_ptr(), all.into(), timeout),
    };
    let (code, seen) = loop {
        let settled = sync::wait_for_fences(
            device.shared(),
            handle,
            fences,
            all,
            if is_virtual { timeout } else { left() },
        );
        let Some(Settled { mut signaled, up_to_next_driver }) = settled else {
            break (vk::Result::TIMEOUT, Vec::new());
        };
        if !all && !signaled.is_empty() {
            break (vk::Result::SUCCESS, signaled);
        }
        let code = wait_in_next(&up_to_next_driver, left().min(SLICE_NANOSECONDS));
        if code != vk::Result::TIMEOUT || left() == 0 {
            signaled.extend(
                up_to_next_driver
                    .iter()
                    .filter(|&&it| all || wait_in_next(&[it], 0) == vk::Result::SUCCESS),
            );
            break (code, signaled);
        }
        watch.look(&mut device.shared().lock(), |_| SUBMITTED_WORK.into());
    };
    watch.end(&mut device.shared().lock());
    learn(&device, code, |state| {
        seen.iter().for_each(|&fence| state.judge.of(handle).0.saw_fence(fence))
    })
}

/// # Safety
/// The call must be a valid `vkGetFenceStatus`.
unsafe fn fence_status(device: vk::Device, fence: vk::Fence) -> Status {
    match wait_for_fences(device, 1, &fence, vk::TRUE, 0)? {
        vk::Result::TIMEOUT => Ok(vk::Result::NOT_READY),
        code => Ok(code),
    }
}

/// # Safety
/// The call must be a valid `vkResetFences`.
unsafe fn reset_fences(handle: vk::Device, count: u32, fences: *const vk::Fence) -> Status {
    let device = DEVICES.get(handle)?;
    items(fences, count)
        .iter()
        .for_each(|&fence| sync::reset_fence(&mut device.shared().lock(), handle, fence));
    succeeded((device.next.reset_fences)(handle, count, fences))
}

/// Waits in a way that can be watched, which the next driver's own wait for idleness is not.
///
/// # Safety
/// The program must have lent the queues.
unsafe fn drain(device: &Device, queues: impl IntoIterator<Item = (vk::Queue, u32)>) {
    for queue in queues {
        // If this fails, the next driver's own wait says why.
        let _ = Rendering::submit(&device.next, queue, &[], Vec::new())
            .and_then(|it| finish(device, it));
    }
    device.watcher.finish();
    sync::wait_for_gpu(device.shared());
}

/// # Safety
/// The call must be a valid `vkQueueWaitIdle`.
unsafe fn queue_wait_idle(queue: vk::Queue) -> Status {
    let device = DEVICES.get(queue)?;
    drain(&device, [(queue, device.family_of(queue))]);
    learn(&device, (device.next.queue_wait_idle)(queue), |state| {
        sync::saw_idle(state, device.handle, Some(queue))
    })
}

/// # Safety
/// The call must be a valid `vkDeviceWaitIdle`.
unsafe fn device_wait_idle(handle: vk::Device) -> Status {
    let device = DEVICES.get(handle)?;
    let queues = device.queues().clone();
    drain(&device, queues);
    learn(&device, (device.next.device_wait_idle)(handle), |state| {
        sync::saw_idle(state, handle, None)
    })
}

/// # Safety
/// The call must be a valid `vkWaitSemaphores`.
unsafe fn wait_semaphores(
    handle: vk::Device,
    info: *const vk::SemaphoreWaitInfo<'_>,
    timeout: u64,
) -> Status {
    let (device, count) = (DEVICES.get(handle)?, (*info).semaphore_count);
    let (wait, start, mut watch) =
        (device.next.wait_semaphores.need()?, Instant::now(), BlockWatch::start());
    let semaphores = items((*info).p_semaphores, count).iter().copied();
    let values: Vec<_> = semaphores.zip(items((*info).p_values, count).iter().copied()).collect();
    let all = !(*info).flags.contains(vk::SemaphoreWaitFlags::ANY);
    let code = loop {
        let left = timeout.saturating_sub(nanoseconds(start.elapsed()));
        if device.shared().lock().wsi.live_device(handle).is_err() {
            // The loss tells the program that its work has ended, so in the next driver it must have.
            break wait(handle, info, RENDERING_NANOSECONDS);
        }
        if !sync::wait_for_timelines(device.shared(), handle, &values, all, left) {
            break vk::Result::TIMEOUT;
        }
        let code = wait(handle, info, left.min(SLICE_NANOSECONDS));
        if code != vk::Result::TIMEOUT || left <= SLICE_NANOSECONDS {
            break code;
        }
        watch.look(&mut device.shared().lock(), |state| {
            let name =
                |semaphore| state.judge.findings.names.describe(rules::ObjectId::of(semaphore));
            Vec::from_iter(
                values.iter().map(|&(it, value)| format!("{} to reach {value}", name(it))),
            )
            .join(", ")
        });
    };
    watch.end(&mut device.shared().lock());
    learn(&device, code, |state| {
        let ledger = &mut state.judge.of(handle).0.ledger;
        if all || values.len() == 1 {
            values.iter().for_each(|&(semaphore, value)| ledger.saw_timeline(semaphore, value));
        } else {
            ledger.saw_progress();
        }
    })
}

/// # Safety
/// The call must be a valid `vkGetSemaphoreCounterValue`.
unsafe fn semaphore_value(handle: vk::Device, semaphore: vk::Semaphore, out: *mut u64) -> Status {
    let device = DEVICES.get(handle)?;
    learn(&device, device.next.semaphore_value.need()?(handle, semaphore, out), |state| {
        let limit = state
            .wsi
            .devices
            .get(&handle)
            .map_or(u64::MAX, |it| it.timeline_limit(semaphore, state.now()));
        if limit < *out {
            *out = limit;
            state.poll();
        }
        state.judge.of(handle).0.ledger.saw_timeline(semaphore, *out);
    })
}

/// # Safety
/// The call must be a valid `vkGetEventStatus`.
unsafe fn event_status(handle: vk::Device, event: vk::Event) -> Status {
    let device = DEVICES.get(handle)?;
    saw_progress(&device);
    succeeded((device.next.event_status)(handle, event))
}

/// # Safety
/// The call must be a valid `vkGetQueryPoolResults`.
#[allow(clippy::too_many_arguments)]
unsafe fn query_results(
    handle: vk::Device,
    pool: vk::QueryPool,
    first: u32,
    count: u32,
    size: usize,
    out: *mut c_void,
    stride: vk::DeviceSize,
    flags: vk::QueryResultFlags,
) -> Status {
    let device = DEVICES.get(handle)?;
    let code = (device.next.query_results)(handle, pool, first, count, size, out, stride, flags);
    saw_progress(&device);
    succeeded(code)
}
