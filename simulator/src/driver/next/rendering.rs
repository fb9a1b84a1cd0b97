//! Waiting for rendering, and copying its result to the host.

use std::ptr::{null, null_mut};
use std::sync::Arc;

use vblank_vk::{VkResult, vk};

use super::device::NextDevice;
use super::tables::Optional;
use crate::Screen;
use crate::profile::FORMATS;
use crate::wsi::Source;

/// How long to wait before telling the waiter that it goes on.
const SLICE_NANOSECONDS: u64 = 100_000_000;

/// A batch of the simulator's own, which ends after the program's and copies their images.
pub struct Rendering {
    device: Arc<NextDevice>,
    sources: Vec<Option<Source>>,
    fence: vk::Fence,
    pool: vk::CommandPool,
    buffers: Vec<(vk::Buffer, vk::DeviceMemory)>,
}

fn size_in_bytes(&Source { extent, format, .. }: &Source) -> usize {
    let texel = FORMATS.iter().find(|known| known.0 == format).map_or(0, |known| known.1);
    extent.width as usize * extent.height as usize * texel
}

impl Rendering {
    /// Submits a batch that follows the semaphores and all earlier work on the queue.
    ///
    /// # Safety
    /// The program must have lent the queue, which is of this family. The result must be finished,
    /// and that before the device, the semaphores or the images are destroyed.
    pub unsafe fn submit(
        device: &Arc<NextDevice>,
        (queue, family): (vk::Queue, u32),
        waits: &[vk::Semaphore],
        sources: Vec<Option<Source>>,
    ) -> VkResult<Self> {
        let copies: Vec<_> = sources.iter().flatten().copied().collect();
        let (fence, pool, buffers) = Default::default();
        let mut own = Self { device: Arc::clone(device), sources, fence, pool, buffers };
        (device.create_fence)(device.handle, &Default::default(), null(), &mut own.fence)
            .result()?;
        let commands = (!copies.is_empty()).then(|| own.record(family, &copies)).transpose()?;
        let stages = vec![vk::PipelineStageFlags::ALL_COMMANDS; waits.len()];
        let submit = vk::SubmitInfo {
            wait_semaphore_count: waits.len() as u32,
            p_wait_semaphores: waits.as_ptr(),
            p_wait_dst_stage_mask: stages.as_ptr(),
            ..vk::SubmitInfo::default().command_buffers(commands.as_slice())
        };
        (device.submit)(queue, 1, &submit, own.fence).result_with_success(own)
    }

    /// Waits for it, calling `still_waiting` now and then, and gives the pixels of each source.
    pub fn finish(self, mut still_waiting: impl FnMut()) -> VkResult<Vec<Option<Screen>>> {
        let (next, mut buffers) = (&*self.device, self.buffers.iter());
        // SAFETY: the device outlives this. The fence and the memory are ours, and the copy that
        // fills the memory has ended by the time it is read.
        unsafe {
            loop {
                match (next.wait_for_fences)(
                    next.handle,
                    1,
                    &self.fence,
                    vk::TRUE,
                    SLICE_NANOSECONDS,
                ) {
                    vk::Result::TIMEOUT => still_waiting(),
                    result => break result.result()?,
                }
            }
            let mut read = |source: &Source| {
                let (size, memory, mut mapped) =
                    (size_in_bytes(source), buffers.next().need()?.1, null_mut());
                (next.map_memory)(
                    next.handle,
                    memory,
                    0,
                    size as u64,
                    Default::default(),
                    &mut mapped,
                )
                .result()?;
                let bytes = std::slice::from_raw_parts(mapped.cast::<u8>(), size).to_vec();
                Ok(Screen::new(source.extent, source.format, bytes))
            };
            self.sources.iter().map(|source| source.as_ref().map(&mut read).transpose()).collect()
        }
    }

    /// # Safety
    /// As for [`Rendering::submit`].
    unsafe fn record(&mut self, family: u32, sources: &[Source]) -> VkResult<vk::CommandBuffer> {
        use vk::{AccessFlags as Access, PipelineStageFlags as Stage};
        let (next, handle) = (Arc::clone(&self.device), self.device.handle);
        let pool = vk::CommandPoolCreateInfo::default().queue_family_index(family);
        (next.create_pool)(handle, &pool, null(), &mut self.pool).result()?;
        let one = vk::CommandBufferAllocateInfo::default()
            .command_pool(self.pool)
            .command_buffer_count(1);
        let mut commands = vk::CommandBuffer::null();
        (next.allocate_commands)(handle, &one, &mut commands).result()?;
        (next.begin_commands)(commands, &Default::default()).result()?;
        let barrier = |stages: [Stage; 2], [before, after]: [Access; 2]| {
            let memory =
                vk::MemoryBarrier::default().src_access_mask(before).dst_access_mask(after);
            let flags = Default::default();
            (next.barrier)(commands, stages[0], stages[1], flags, 1, &memory, 0, null(), 0, null());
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
                vk::Extent3D { width: source.extent.width, height: source.extent.height, depth: 1 };
            (next.download)(commands, source.image, vk::ImageLayout::GENERAL, buffer, 1, &region);
        }
        barrier([Stage::TRANSFER, Stage::HOST], [Access::TRANSFER_WRITE, Access::HOST_READ]);
        (next.end_commands)(commands).result_with_success(commands)
    }

    /// # Safety
    /// `size` must not be zero.
    unsafe fn add_buffer(&mut self, size: usize) -> VkResult<vk::Buffer> {
        let (next, handle) = (Arc::clone(&self.device), self.device.handle);
        let info = vk::BufferCreateInfo::default()
            .size(size as u64)
            .usage(vk::BufferUsageFlags::TRANSFER_DST);
        let (mut buffer, mut needs) = Default::default();
        (next.create_buffer)(handle, &info, null(), &mut buffer).result()?;
        (next.buffer_requirements)(handle, buffer, &mut needs);
        let readable =
            vk::MemoryPropertyFlags::HOST_VISIBLE | vk::MemoryPropertyFlags::HOST_COHERENT;
        let memory = self.device.allocate(needs, readable);
        self.buffers.push((buffer, memory.unwrap_or_default()));
        (next.bind_buffer)(handle, buffer, memory?, 0).result_with_success(buffer)
    }
}

impl Drop for Rendering {
    fn drop(&mut self) {
        let (next, handle) = (Arc::clone(&self.device), self.device.handle);
        // SAFETY: each is null or ours, and the work that used them has ended or never began.
        unsafe {
            (next.destroy_pool)(handle, self.pool, null());
            (next.destroy_fence)(handle, self.fence, null());
            for &(buffer, memory) in &self.buffers {
                (next.destroy_buffer)(handle, buffer, null());
                (next.free_memory)(handle, memory, null());
            }
        }
    }
}
