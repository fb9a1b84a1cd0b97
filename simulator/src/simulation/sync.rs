//! Submissions, and the program's waits, from which the simulator learns what it knows.

use std::time::Duration;

use vblank_vk::VkResult;
use vblank_vk::vk::{self, Handle};

use super::present;
use super::shared::{FOREVER, Shared};
use super::state::State;
use crate::rules::{self, ObjectId};
use crate::wsi::{Batch, FenceSignal, FenceStatus, Source};

/// What the next driver must do for a submission, besides running it.
pub struct Submission {
    /// Semaphores to signal first. An acquire has no queue to signal its own on, so that is put off
    /// until the program lends one.
    pub owed: Vec<vk::Semaphore>,
    /// Continuously shared images to read afterwards.
    pub rescans: Vec<(vk::SwapchainKHR, Source)>,
    /// When it ends on the simulated GPU.
    pub ends: Duration,
}

pub fn submit(
    state: &mut State,
    (device, queue): (vk::Device, vk::Queue),
    batches: &[Batch],
    fence: vk::Fence,
) -> VkResult<Submission> {
    check_device(state, device)?;
    rules::submit::check(&mut state.judge, &state.wsi, device, batches, fence);
    let (now, mut owed) = (state.now(), Vec::new());
    for batch in batches {
        let ends = state.gpu.run(now, !batch.commands.is_empty());
        owed.extend(state.wsi.live_device(device)?.submit(batch, now, ends));
    }
    let rescanned = state.wsi.swapchains.iter().filter(|(_, it)| it.is_rescanned_after(queue));
    let rescans = rescanned
        .filter_map(|(&handle, _)| Some((handle, present::source(state, handle, 0)?)))
        .collect();
    Ok(Submission { owed, rescans, ends: state.gpu.idle_at(now) })
}

/// The next driver has taken a submission.
pub fn submitted(state: &mut State, device: vk::Device, fence: vk::Fence, ends: Duration) {
    if let Some(own) = state.wsi.devices.get_mut(&device).filter(|_| !fence.is_null()) {
        own.fences.insert(fence, FenceSignal::Submission { ends });
        rules::submit::submitted(&mut state.judge, device, fence);
    }
}

pub fn create_signaled(state: &mut State, device: vk::Device, fence: vk::Fence) {
    state.wsi.devices.entry(device).and_modify(|it| _ = it.fences.insert(fence, FenceSignal::Done));
    state.judge.of(device).0.ledger.created_signaled(fence);
}

pub fn reset_fence(state: &mut State, device: vk::Device, fence: vk::Fence) {
    rules::lifetime::reset_fence(&mut state.judge, device, fence);
    state.wsi.devices.entry(device).and_modify(|it| _ = it.fences.remove(&fence));
}

/// The fences of a wait, once the simulator has no more part in it.
pub struct Settled {
    pub signaled: Vec<vk::Fence>,
    pub up_to_next_driver: Vec<vk::Fence>,
}

/// Waits for the simulator's part in all the fences, or in any. `None` is a timeout.
pub fn wait_for_fences(
    shared: &Shared,
    device: vk::Device,
    fences: &[vk::Fence],
    all: bool,
    timeout: u64,
) -> Option<Settled> {
    let those = |state: &State, status| -> Vec<_> {
        fences
            .iter()
            .copied()
            .filter(|&it| state.wsi.fence_status(device, it, state.now()) == status)
            .collect()
    };
    let describe = |state: &State| {
        let name = |fence| state.judge.findings.names.describe(ObjectId::of(fence));
        match (those(state, FenceStatus::Unused).first(), state.judge.books.get(&device)) {
            (Some(&fence), Some(books)) => {
                format!("{}, which {}", name(fence), books.stalls.explain(fence))
            }
            _ => those(state, FenceStatus::Pending)
                .into_iter()
                .map(name)
                .collect::<Vec<_>>()
                .join(", "),
        }
    };
    shared.wait(timeout, describe, |state| {
        let (signaled, up_to_next_driver) =
            (those(state, FenceStatus::Signaled), those(state, FenceStatus::UpToNextDriver));
        let is_over =
            signaled.len() + up_to_next_driver.len() >= if all { fences.len() } else { 1 };
        if is_over || state.wsi.live_device(device).is_err() {
            return Some(Settled { signaled, up_to_next_driver });
        }
        let unused = those(state, FenceStatus::Unused);
        if let Some(&fence) = unused.first().filter(|_| all || unused.len() == fences.len()) {
            let (books, findings) = state.judge.of(device);
            books.stalls.check(
                findings,
                fence,
                Duration::from_nanos(timeout) > FOREVER,
                state.time.now(),
            );
        }
        None
    })
}

/// Waits until the simulated GPU lets all these timeline semaphores have their values, or any.
pub fn wait_for_timelines(
    shared: &Shared,
    device: vk::Device,
    values: &[(vk::Semaphore, u64)],
    all: bool,
    timeout: u64,
) -> bool {
    let ask = |state: &mut State| {
        let now = state.now();
        let Ok(device) = state.wsi.live_device(device) else { return Some(()) };
        let is_reached =
            |&(semaphore, value): &(_, u64)| value <= device.timeline_limit(semaphore, now);
        if all { values.iter().all(is_reached) } else { values.iter().any(is_reached) }
            .then_some(())
    };
    shared.wait(timeout, |_| "the simulated GPU".into(), ask).is_some()
}

/// Waits until the simulated GPU has run all that has been submitted.
pub fn wait_for_gpu(shared: &Shared) {
    let mut idle_at = None;
    shared.wait(
        u64::MAX,
        |_| "the simulated GPU".into(),
        |state| {
            (*idle_at.get_or_insert(state.gpu.idle_at(state.now())) <= state.now()).then_some(())
        },
    );
}

/// The program has seen this queue idle, or all of them.
pub fn saw_idle(state: &mut State, device: vk::Device, queue: Option<vk::Queue>) {
    state.judge.of(device).0.ledger.saw_idle(queue);
    let on_queue = |handle| {
        queue.is_none() || state.wsi.swapchains.get(&handle).is_none_or(|it| it.queue == queue)
    };
    if let Some(device) = state.wsi.devices.get_mut(&device) {
        device.finish_presents(on_queue);
    }
}

/// Fails if the device is lost, for a command that then says so.
pub fn check_device(state: &mut State, device: vk::Device) -> VkResult<()> {
    state.wsi.live_device(device).map(drop).inspect_err(|&error| state.record_result(error))
}
