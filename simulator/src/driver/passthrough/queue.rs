//! The program's submissions.

use crate::driver::next::Rendering;
use crate::driver::prelude::*;
use crate::simulation::sync::{self, Submission};
use crate::wsi::Batch;

commands! { pub commands;
    Device PFN_vkQueueSubmit => submit(a b c d);
    Device PFN_vkQueueSubmit2 => submit2(a b c d);
    Device PFN_vkQueueBindSparse => bind_sparse(a b c d);
}

/// # Safety
/// `forward` must make a valid submission of these batches to `queue`.
unsafe fn submit_with(
    queue: vk::Queue,
    batches: impl Iterator<Item = Batch>,
    fence: vk::Fence,
    forward: impl FnOnce(&Device) -> VkResult<vk::Result>,
) -> Status {
    let (device, batches) = (DEVICES.get(queue)?, Vec::from_iter(batches));
    let Submission { owed, rescans, ends } =
        sync::submit(&mut device.shared().lock(), (device.handle, queue), &batches, fence)?;
    if !owed.is_empty() {
        let signal = vk::SubmitInfo::default().signal_semaphores(&owed);
        (device.next.submit)(queue, 1, &signal, vk::Fence::null()).result()?;
    }
    forward(&device)?.result()?;
    device.shared().change(|state| sync::submitted(state, device.handle, fence, ends));
    for (swapchain, source) in rescans {
        let rendering = Rendering::submit(
            &device.next,
            (queue, device.family_of(queue)),
            &[],
            vec![Some(source)],
        )?;
        let pixels = rendering.finish(|| {})?.pop().flatten();
        device.shared().lock().wsi.swapchains.entry(swapchain).and_modify(|it| it.rescan = pixels);
    }
    SUCCESS
}

/// For the structs that list their semaphores plainly.
macro_rules! plain_batch {
    ($info:ident, $commands:expr) => {{
        let values = find::<vk::TimelineSemaphoreSubmitInfo<'_>>($info.p_next);
        let values = values.map_or(&[][..], |it| {
            items(it.p_signal_semaphore_values, it.signal_semaphore_value_count)
        });
        let signals =
            items($info.p_signal_semaphores, $info.signal_semaphore_count).iter().copied();
        Batch {
            waits: items($info.p_wait_semaphores, $info.wait_semaphore_count).to_vec(),
            commands: $commands,
            signals: signals.zip(values.iter().copied().chain(std::iter::repeat(0))).collect(),
        }
    }};
}

/// # Safety
/// The call must be a valid `vkQueueSubmit`.
unsafe fn submit(
    queue: vk::Queue,
    count: u32,
    infos: *const vk::SubmitInfo<'_>,
    fence: vk::Fence,
) -> Status {
    let batches = items(infos, count).iter().map(|info| {
        plain_batch!(info, items(info.p_command_buffers, info.command_buffer_count).to_vec())
    });
    submit_with(queue, batches, fence, |device| {
        Ok((device.next.submit)(queue, count, infos, fence))
    })
}

/// # Safety
/// The call must be a valid `vkQueueBindSparse`.
unsafe fn bind_sparse(
    queue: vk::Queue,
    count: u32,
    infos: *const vk::BindSparseInfo<'_>,
    fence: vk::Fence,
) -> Status {
    let batches = items(infos, count).iter().map(|info| plain_batch!(info, Vec::new()));
    submit_with(queue, batches, fence, |device| {
        Ok((device.next.bind_sparse)(queue, count, infos, fence))
    })
}

/// # Safety
/// The call must be a valid `vkQueueSubmit2`.
unsafe fn submit2(
    queue: vk::Queue,
    count: u32,
    infos: *const vk::SubmitInfo2<'_>,
    fence: vk::Fence,
) -> Status {
    let batches = items(infos, count).iter().map(|info| {
        let waits = items(info.p_wait_semaphore_infos, info.wait_semaphore_info_count);
        let commands = items(info.p_command_buffer_infos, info.command_buffer_info_count);
        let signals = items(info.p_signal_semaphore_infos, info.signal_semaphore_info_count);
        Batch {
            waits: waits.iter().map(|it| it.semaphore).collect(),
            commands: commands.iter().map(|it| it.command_buffer).collect(),
            signals: signals.iter().map(|it| (it.semaphore, it.value)).collect(),
        }
    });
    submit_with(queue, batches, fence, |device| {
        Ok(device.next.submit2.need()?(queue, count, infos, fence))
    })
}
