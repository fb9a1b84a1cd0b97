//! Waiting for rendering, and copying its result to the host.

use super::prelude::*;
use crate::Screen;
use crate::profile::FORMATS;
use crate::world::Source;

/// The objects of one wait, which go when it is over.
struct Scratch<'a> {
    device: &'a Device,
    fence: vk::Fence,
    pool: vk::CommandPool,
    buffers: Vec<(vk::Buffer, vk::DeviceMemory)>,
}

impl Device {
    /// Waits for the semaphores and all earlier work on the queue, and reads these images.
    ///
    /// # Safety
    /// The program must have lent the queue, and the images must be in a layout for presenting.
    pub unsafe fn finish(
        &self,
        queue: vk::Queue,
        waits: &[vk::Semaphore],
        sources: &[Option<Source>],
    ) -> VkResult<Vec<Option<Screen>>> {
        let (below, handle) = (&self.below, self.handle);
        let (fence, pool, buffers) = Default::default();
        let mut scratch = Scratch { device: self, fence, pool, buffers };
        (below.create_fence)(handle, &Default::default(), null(), &mut scratch.fence).result()?;
        let copies: Vec<_> = sources.iter().flatten().copied().collect();
        let commands = (!copies.is_empty()).then(|| scratch.record(queue, &copies)).transpose()?;
        let stages = vec![vk::PipelineStageFlags::ALL_COMMANDS; waits.len()];
        let submit = vk::SubmitInfo {
            wait_semaphore_count: waits.len() as u32,
            p_wait_semaphores: waits.as_ptr(),
            p_wait_dst_stage_mask: stages.as_ptr(),
            ..vk::SubmitInfo::default().command_buffers(commands.as_slice())
        };
        (below.submit)(queue, 1, &submit, scratch.fence).result()?;
        (below.wait_for_fences)(handle, 1, &scratch.fence, vk::TRUE, u64::MAX).result()?;

        let mut buffers = scratch.buffers.iter();
        let mut read = |source: &Source| {
            let (size, mut mapped) = (size_in_bytes(source), null_mut());
            let memory = buffers.next().need()?.1;
            (below.map_memory)(handle, memory, 0, size as u64, Default::default(), &mut mapped)
                .result()?;
            let bytes = std::slice::from_raw_parts(mapped.cast::<u8>(), size).to_vec();
            Ok(Screen { extent: source.1, format: source.2, bytes })
        };
        sources.iter().map(|source| source.as_ref().map(&mut read).transpose()).collect()
    }
}

fn size_in_bytes(&(_, extent, format): &Source) -> usize {
    let texel = FORMATS.iter().find(|known| known.0 == format).map_or(0, |known| known.1);
    extent.width as usize * extent.height as usize * texel
}

impl Scratch<'_> {
    /// # Safety
    /// As for [`Device::finish`].
    unsafe fn record(
        &mut self,
        queue: vk::Queue,
        sources: &[Source],
    ) -> VkResult<vk::CommandBuffer> {
        use vk::{AccessFlags as Access, PipelineStageFlags as Stage};
        let (below, handle) = (&self.device.below, self.device.handle);
        let pool =
            vk::CommandPoolCreateInfo::default().queue_family_index(self.device.family_of(queue));
        (below.create_pool)(handle, &pool, null(), &mut self.pool).result()?;
        let one = vk::CommandBufferAllocateInfo::default()
            .command_pool(self.pool)
            .command_buffer_count(1);
        let mut commands = vk::CommandBuffer::null();
        (below.allocate_commands)(handle, &one, &mut commands).result()?;
        (below.begin_commands)(commands, &Default::default()).result()?;
        let barrier = |stages: [Stage; 2], [before, after]: [Access; 2]| {
            let memory =
                vk::MemoryBarrier::default().src_access_mask(before).dst_access_mask(after);
            let flags = Default::default();
            (below.barrier)(
                commands,
                stages[0],
                stages[1],
                flags,
                1,
                &memory,
                0,
                null(),
                0,
                null(),
            );
        };
        barrier(
            [Stage::ALL_COMMANDS, Stage::TRANSFER],
            [Access::MEMORY_WRITE, Access::TRANSFER_READ],
        );
        for source in sources {
            let buffer = self.add_buffer(size_in_bytes(source))?;
            let mut region = vk::BufferImageCopy::default();
            region.image_subresource.aspect_mask = vk::ImageAspectFlags::COLOR;
            region.image_subresource.layer_count = 1;
            region.image_extent =
                vk::Extent3D { width: source.1.width, height: source.1.height, depth: 1 };
            (below.download)(commands, source.0, vk::ImageLayout::GENERAL, buffer, 1, &region);
        }
        barrier([Stage::TRANSFER, Stage::HOST], [Access::TRANSFER_WRITE, Access::HOST_READ]);
        (below.end_commands)(commands).result_with_success(commands)
    }

    /// # Safety
    /// `size` must not be zero.
    unsafe fn add_buffer(&mut self, size: usize) -> VkResult<vk::Buffer> {
        let (below, handle) = (&self.device.below, self.device.handle);
        let info = vk::BufferCreateInfo::default()
            .size(size as u64)
            .usage(vk::BufferUsageFlags::TRANSFER_DST);
        let (mut buffer, mut needs) = Default::default();
        (below.create_buffer)(handle, &info, null(), &mut buffer).result()?;
        (below.buffer_requirements)(handle, buffer, &mut needs);
        let readable =
            vk::MemoryPropertyFlags::HOST_VISIBLE | vk::MemoryPropertyFlags::HOST_COHERENT;
        let memory = self.device.allocate(needs, readable);
        self.buffers.push((buffer, memory.unwrap_or_default()));
        (below.bind_buffer)(handle, buffer, memory?, 0).result_with_success(buffer)
    }
}

impl Drop for Scratch<'_> {
    fn drop(&mut self) {
        let (below, handle) = (&self.device.below, self.device.handle);
        // SAFETY: each is null or ours, and the work that used them has ended or never began.
        unsafe {
            (below.destroy_pool)(handle, self.pool, null());
            (below.destroy_fence)(handle, self.fence, null());
            for &(buffer, memory) in &self.buffers {
                (below.destroy_buffer)(handle, buffer, null());
                (below.free_memory)(handle, memory, null());
            }
        }
    }
}
