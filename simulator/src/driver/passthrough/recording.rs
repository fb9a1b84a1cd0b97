//! Command buffers, and which images they use.

use super::objects::untrack;
use crate::driver::prelude::*;
use crate::rules::{Judge, ObjectId, Transition, lifetime};

commands! { pub commands;
    Device PFN_vkAllocateCommandBuffers => allocate(a b c);
    Device PFN_vkFreeCommandBuffers => free(a b c d);
    Device PFN_vkResetCommandPool => reset_pool(a b c);
    Device PFN_vkResetCommandBuffer => reset(a b);
    Device PFN_vkBeginCommandBuffer => begin(a b);
    Device PFN_vkCmdExecuteCommands => execute(a b c);
    Device PFN_vkCmdBeginRenderPass => begin_render_pass(a b c);
    Device PFN_vkCmdBeginRenderPass2 => begin_render_pass2(a b c);
}

/// Tells the judge of a call. After misuse it lets the presents end, which may spare a crash.
fn judged(
    owned: impl Handle,
    note: impl FnOnce(&mut Judge, vk::Device),
) -> VkResult<std::sync::Arc<Device>> {
    let device = DEVICES.get(owned)?;
    let mut state = device.shared().lock();
    note(&mut state.judge, device.handle);
    let is_misuse = !state.judge.findings.violations.is_empty();
    drop(state);
    if is_misuse {
        device.watcher.finish();
    }
    Ok(device)
}

/// # Safety
/// The call must be a valid `vkAllocateCommandBuffers`.
unsafe fn allocate(
    handle: vk::Device,
    info: *const vk::CommandBufferAllocateInfo<'_>,
    out: *mut vk::CommandBuffer,
) -> Status {
    (DEVICES.get(handle)?.next.allocate_commands)(handle, info, out).result()?;
    let (buffers, pool) = (items(out, (*info).command_buffer_count), (*info).command_pool);
    let device = judged(handle, |judge, device| {
        for &commands in buffers {
            // The handle may have been that of a buffer whose pool was destroyed.
            let (books, findings) = judge.of(device);
            books.recordings.add_buffer(commands, pool);
            books.ledger.forget_uses(ObjectId::of(commands));
            findings.names.forget(ObjectId::of(commands));
        }
    })?;
    DEVICES.add(buffers, &device);
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkFreeCommandBuffers`.
unsafe fn free(
    handle: vk::Device,
    pool: vk::CommandPool,
    count: u32,
    buffers: *const vk::CommandBuffer,
) -> VkResult<()> {
    let device = DEVICES.get(handle)?;
    items(buffers, count).iter().for_each(|&commands| untrack(&device, ObjectId::of(commands)));
    (device.next.free_commands)(handle, pool, count, buffers);
    Ok(())
}

/// # Safety
/// The call must be a valid `vkResetCommandPool`.
unsafe fn reset_pool(
    handle: vk::Device,
    pool: vk::CommandPool,
    flags: vk::CommandPoolResetFlags,
) -> Status {
    let device = judged(handle, |judge, device| {
        lifetime::reset_commands(judge, device, ObjectId::of(pool))
    })?;
    succeeded((device.next.reset_pool)(handle, pool, flags))
}

/// # Safety
/// The call must be a valid `vkResetCommandBuffer`.
unsafe fn reset(commands: vk::CommandBuffer, flags: vk::CommandBufferResetFlags) -> Status {
    let device = judged(commands, |judge, device| {
        lifetime::reset_commands(judge, device, ObjectId::of(commands))
    })?;
    succeeded((device.next.reset_commands)(commands, flags))
}

/// # Safety
/// The call must be a valid `vkBeginCommandBuffer`.
unsafe fn begin(
    commands: vk::CommandBuffer,
    info: *const vk::CommandBufferBeginInfo<'_>,
) -> Status {
    let is_simultaneous = (*info).flags.contains(vk::CommandBufferUsageFlags::SIMULTANEOUS_USE);
    let device = judged(commands, |judge, device| {
        lifetime::begin_commands(judge, device, commands, is_simultaneous)
    })?;
    succeeded((device.next.begin_commands)(commands, info))
}

/// # Safety
/// The call must be a valid `vkCmdExecuteCommands`.
unsafe fn execute(
    commands: vk::CommandBuffer,
    count: u32,
    secondaries: *const vk::CommandBuffer,
) -> VkResult<()> {
    let device = judged(commands, |judge, device| {
        items(secondaries, count)
            .iter()
            .for_each(|&it| judge.of(device).0.recordings.execute(commands, it));
    })?;
    (device.next.execute_commands)(commands, count, secondaries);
    Ok(())
}

/// # Safety
/// The call must be a valid `vkCmdBeginRenderPass`.
unsafe fn begin_render_pass(
    commands: vk::CommandBuffer,
    info: *const vk::RenderPassBeginInfo<'_>,
    contents: vk::SubpassContents,
) -> VkResult<()> {
    (note_render_pass(commands, &*info)?.next.begin_render_pass)(commands, info, contents);
    Ok(())
}

/// # Safety
/// The call must be a valid `vkCmdBeginRenderPass2`.
unsafe fn begin_render_pass2(
    commands: vk::CommandBuffer,
    info: *const vk::RenderPassBeginInfo<'_>,
    subpass: *const vk::SubpassBeginInfo<'_>,
) -> VkResult<()> {
    note_render_pass(commands, &*info)?.next.begin_render_pass2.need()?(commands, info, subpass);
    Ok(())
}

/// # Safety
/// `info` must be valid.
unsafe fn note_render_pass(
    commands: vk::CommandBuffer,
    info: &vk::RenderPassBeginInfo<'_>,
) -> VkResult<std::sync::Arc<Device>> {
    let imageless = find::<vk::RenderPassAttachmentBeginInfo<'_>>(info.p_next);
    let views = imageless.map_or(&[][..], |it| items(it.p_attachments, it.attachment_count));
    let pass = Some((info.render_pass, info.framebuffer));
    judged(commands, |judge, device| {
        lifetime::record_rendering(judge, device, commands, pass, views)
    })
}

/// # Safety
/// `info` must be valid.
pub unsafe fn note_rendering(
    commands: vk::CommandBuffer,
    info: &vk::RenderingInfo<'_>,
) -> VkResult<()> {
    let colors = items(info.p_color_attachments, info.color_attachment_count).iter();
    let attachments = colors.chain(items(info.p_depth_attachment, 1));
    let resolved = |it: &vk::RenderingAttachmentInfo<'_>| {
        Some(it.resolve_image_view).filter(|_| !it.resolve_mode.is_empty())
    };
    let views = attachments.flat_map(|it| [Some(it.image_view), resolved(it)]).flatten();
    let views: Vec<_> = views.filter(|view| !view.is_null()).collect();
    judged(commands, |judge, device| {
        lifetime::record_rendering(judge, device, commands, None, &views)
    })
    .map(drop)
}

pub fn note_barriers(
    commands: vk::CommandBuffer,
    barriers: &[vk::ImageMemoryBarrier<'_>],
) -> VkResult<()> {
    note_transitions(commands, barriers.iter().map(|it| (it.image, it.old_layout, it.new_layout)))
}

/// # Safety
/// `infos` must be valid.
pub unsafe fn note_dependencies(
    commands: vk::CommandBuffer,
    infos: &[vk::DependencyInfo<'_>],
) -> VkResult<()> {
    let barriers = infos
        .iter()
        .flat_map(|it| items(it.p_image_memory_barriers, it.image_memory_barrier_count));
    note_transitions(commands, barriers.map(|it| (it.image, it.old_layout, it.new_layout)))
}

fn note_transitions(
    commands: vk::CommandBuffer,
    all: impl Iterator<Item = (vk::Image, vk::ImageLayout, vk::ImageLayout)>,
) -> VkResult<()> {
    let note = |judge: &mut Judge, device| {
        all.for_each(|(image, from, to)| {
            lifetime::record_barrier(judge, device, commands, image, Transition { from, to })
        });
    };
    judged(commands, note).map(drop)
}
