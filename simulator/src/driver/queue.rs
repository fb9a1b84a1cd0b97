//! The program's submissions.
//!
//! An acquire has no queue to signal its semaphore on. That is put off until a submission waits on
//! the semaphore, when the program has lent one.

use super::prelude::*;

/// One batch's waits and signals.
type Batch = (Vec<vk::Semaphore>, Vec<vk::Semaphore>);

/// # Safety
/// `forward` must make a valid submission of these batches to `queue`.
unsafe fn submit_with(
    queue: vk::Queue,
    batches: impl Iterator<Item = Batch>,
    fence: vk::Fence,
    forward: impl FnOnce(&Device) -> VkResult<vk::Result>,
) -> Status {
    let device = DEVICES.get(queue)?;
    let mut owed = Vec::new();
    let mut world = device.shared().lock();
    world.alive(device.handle)?;
    world.check_fence_is_free(device.handle, fence, "a submission");
    for (waits, signals) in batches {
        owed.extend(world.submit(device.handle, &waits, &signals)?);
    }
    let rescans = world.rescan_sources(queue);
    drop(world);

    if !owed.is_empty() {
        let signal = vk::SubmitInfo::default().signal_semaphores(&owed);
        (device.below.submit)(queue, 1, &signal, vk::Fence::null()).result()?;
    }
    forward(&device)?.result()?;
    device.shared().change(|world| world.ledger(device.handle).map(|it| it.submitted(fence)))?;
    for (swapchain, source) in rescans {
        if let Some(pixels) = device.finish(queue, &[], &[Some(source)])?.pop().flatten() {
            device.shared().lock().set_rescan(swapchain, pixels);
        }
    }
    SUCCESS
}

/// For the structs that list their semaphores plainly.
macro_rules! plain_batch {
    ($info:ident) => {
        (
            items($info.p_wait_semaphores, $info.wait_semaphore_count).to_vec(),
            items($info.p_signal_semaphores, $info.signal_semaphore_count).to_vec(),
        )
    };
}

/// # Safety
/// The call must be a valid `vkQueueSubmit`.
pub unsafe fn submit(
    queue: vk::Queue,
    count: u32,
    infos: *const vk::SubmitInfo<'_>,
    fence: vk::Fence,
) -> Status {
    let batches = items(infos, count).iter().map(|info| plain_batch!(info));
    submit_with(queue, batches, fence, |device| {
        Ok((device.below.submit)(queue, count, infos, fence))
    })
}

/// # Safety
/// The call must be a valid `vkQueueBindSparse`.
pub unsafe fn bind_sparse(
    queue: vk::Queue,
    count: u32,
    infos: *const vk::BindSparseInfo<'_>,
    fence: vk::Fence,
) -> Status {
    let batches = items(infos, count).iter().map(|info| plain_batch!(info));
    submit_with(queue, batches, fence, |device| {
        Ok((device.below.bind_sparse)(queue, count, infos, fence))
    })
}

/// # Safety
/// The call must be a valid `vkQueueSubmit2`.
pub unsafe fn submit2(
    queue: vk::Queue,
    count: u32,
    infos: *const vk::SubmitInfo2<'_>,
    fence: vk::Fence,
) -> Status {
    let semaphores = |first: *const vk::SemaphoreSubmitInfo<'_>, count| {
        items(first, count).iter().map(|info| info.semaphore).collect()
    };
    let batches = items(infos, count).iter().map(|info| {
        let waits = semaphores(info.p_wait_semaphore_infos, info.wait_semaphore_info_count);
        (waits, semaphores(info.p_signal_semaphore_infos, info.signal_semaphore_info_count))
    });
    submit_with(queue, batches, fence, |device| {
        Ok(device.below.submit2.need()?(queue, count, infos, fence))
    })
}
