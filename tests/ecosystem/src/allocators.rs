//! Each allocator backs buffers of several sizes at once, which the device fills.

use anyhow::{Context, Result, ensure};
use ash::vk;
use gpu_allocator::MemoryLocation;
use gpu_allocator::vulkan::{Allocation, AllocationCreateDesc, AllocationScheme, Allocator};
use vk_mem::Alloc;

use crate::gpu::Gpu;

const SIZES: [u32; 4] = [4, 1000, 65_536, 3_000_000];

fn buffer_info(size: u32) -> vk::BufferCreateInfo<'static> {
    vk::BufferCreateInfo::default().size(size.into()).usage(vk::BufferUsageFlags::TRANSFER_DST)
}

pub fn allocate(
    allocator: &mut Allocator,
    requirements: vk::MemoryRequirements,
    location: MemoryLocation,
) -> Result<Allocation> {
    let allocation_scheme = AllocationScheme::GpuAllocatorManaged;
    let linear = location != MemoryLocation::GpuOnly;
    let description =
        AllocationCreateDesc { name: "", requirements, location, linear, allocation_scheme };
    Ok(allocator.allocate(&description)?)
}

/// A buffer that the device writes and the host reads.
pub struct Readback {
    pub buffer: vk::Buffer,
    allocation: Allocation,
    size: u32,
}

impl Readback {
    pub fn new(gpu: &Gpu, allocator: &mut Allocator, size: u32) -> Result<Self> {
        // SAFETY: the memory is allocated to the buffer's requirements.
        unsafe {
            let buffer = gpu.device.create_buffer(&buffer_info(size), None)?;
            let requirements = gpu.device.get_buffer_memory_requirements(buffer);
            let allocation = allocate(allocator, requirements, MemoryLocation::GpuToCpu)?;
            gpu.device.bind_buffer_memory(buffer, allocation.memory(), allocation.offset())?;
            Ok(Self { buffer, allocation, size })
        }
    }

    pub fn into_bytes(self, gpu: &Gpu, allocator: &mut Allocator) -> Result<Vec<u8>> {
        let mapped = self.allocation.mapped_slice().context("the memory is not mapped")?;
        let bytes = mapped[..self.size as usize].to_vec();
        // SAFETY: `Gpu::run` waits for all work.
        unsafe { gpu.device.destroy_buffer(self.buffer, None) };
        allocator.free(self.allocation)?;
        Ok(bytes)
    }
}

pub fn gpu_allocator() -> Result<Vec<u8>> {
    let gpu = Gpu::open()?;
    let mut allocator = gpu.allocator()?;
    let buffers = SIZES.map(|size| Readback::new(&gpu, &mut allocator, size));
    let buffers = buffers.into_iter().collect::<Result<Vec<_>>>()?;
    fill(&gpu, buffers.iter().map(|readback| readback.buffer))?;
    let contents = buffers.into_iter().map(|buffer| buffer.into_bytes(&gpu, &mut allocator));
    checked(contents.collect::<Result<Vec<_>>>()?.concat())
}

pub fn vk_mem() -> Result<Vec<u8>> {
    let gpu = Gpu::open()?;
    let readable = vk_mem::AllocationCreateInfo {
        usage: vk_mem::MemoryUsage::Auto,
        flags: vk_mem::AllocationCreateFlags::HOST_ACCESS_RANDOM,
        required_flags: vk::MemoryPropertyFlags::HOST_COHERENT,
        ..Default::default()
    };
    let mut bytes = Vec::new();
    // SAFETY: the allocator is dropped before the device, and each mapping has its buffer's size.
    unsafe {
        let info =
            vk_mem::AllocatorCreateInfo::new(&gpu.instance, &gpu.device, gpu.physical_device);
        let allocator = vk_mem::Allocator::new(info)?;
        let buffers = SIZES.map(|size| allocator.create_buffer(&buffer_info(size), &readable));
        let buffers = buffers.into_iter().collect::<Result<Vec<_>, _>>()?;
        fill(&gpu, buffers.iter().map(|(buffer, _)| *buffer))?;
        for ((buffer, mut allocation), size) in buffers.into_iter().zip(SIZES) {
            let mapped = allocator.map_memory(&mut allocation)?;
            bytes.extend(std::slice::from_raw_parts(mapped, size as usize));
            allocator.unmap_memory(&mut allocation);
            allocator.destroy_buffer(buffer, &mut allocation);
        }
    }
    checked(bytes)
}

/// Fills each buffer with its own size, so that allocations which overlap would show.
fn fill(gpu: &Gpu, buffers: impl Iterator<Item = vk::Buffer>) -> Result<()> {
    // SAFETY: the buffers are bound, and made for transfers.
    unsafe {
        gpu.run(|commands| {
            for (buffer, size) in buffers.zip(SIZES) {
                gpu.device.cmd_fill_buffer(commands, buffer, 0, vk::WHOLE_SIZE, size);
            }
            Ok(())
        })
    }
}

fn checked(bytes: Vec<u8>) -> Result<Vec<u8>> {
    let expected = SIZES.map(|size| size.to_ne_bytes().repeat(size as usize / 4)).concat();
    ensure!(bytes == expected, "the buffers do not hold what they were filled with");
    Ok(bytes)
}
