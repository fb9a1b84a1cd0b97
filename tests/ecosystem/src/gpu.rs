//! A device and its first queue, made with ash.

use anyhow::{Context, Result};
use ash::vk;
use gpu_allocator::vulkan::{Allocator, AllocatorCreateDesc};

pub struct Gpu {
    _entry: ash::Entry,
    pub instance: ash::Instance,
    pub physical_device: vk::PhysicalDevice,
    pub device: ash::Device,
    pub queue: vk::Queue,
    pub pool: vk::CommandPool,
}

impl Gpu {
    /// Opens the first device, with dynamic rendering.
    pub fn open() -> Result<Self> {
        let application = vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_3);
        let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
        let mut features = vk::PhysicalDeviceVulkan13Features::default().dynamic_rendering(true);
        // SAFETY: lavapipe has Vulkan 1.3, and one family that does everything.
        unsafe {
            let entry = ash::Entry::load()?;
            let info = vk::InstanceCreateInfo::default().application_info(&application);
            let instance = entry.create_instance(&info, None)?;
            let physical_device =
                instance.enumerate_physical_devices()?.pop().context("no device")?;
            let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues);
            let device =
                instance.create_device(physical_device, &info.push_next(&mut features), None)?;
            let queue = device.get_device_queue(0, 0);
            let pool = device.create_command_pool(&Default::default(), None)?;
            Ok(Self { _entry: entry, instance, physical_device, device, queue, pool })
        }
    }

    pub fn allocator(&self) -> Result<Allocator> {
        Ok(Allocator::new(&AllocatorCreateDesc {
            instance: self.instance.clone(),
            device: self.device.clone(),
            physical_device: self.physical_device,
            debug_settings: Default::default(),
            buffer_device_address: false,
            allocation_sizes: Default::default(),
        })?)
    }

    /// Runs what `record` records, and waits until the host can read what it wrote.
    ///
    /// # Safety
    /// The commands must be valid.
    pub unsafe fn run(&self, record: impl FnOnce(vk::CommandBuffer) -> Result<()>) -> Result<()> {
        let info = vk::CommandBufferAllocateInfo::default().command_pool(self.pool);
        let to_host = vk::MemoryBarrier::default()
            .src_access_mask(vk::AccessFlags::MEMORY_WRITE)
            .dst_access_mask(vk::AccessFlags::HOST_READ);
        let (all, host) = (vk::PipelineStageFlags::ALL_COMMANDS, vk::PipelineStageFlags::HOST);
        let device = &self.device;
        // SAFETY: the buffer is new, and the caller vouches for its commands.
        unsafe {
            let buffers = device.allocate_command_buffers(&info.command_buffer_count(1))?;
            device.begin_command_buffer(buffers[0], &Default::default())?;
            record(buffers[0])?;
            device.cmd_pipeline_barrier(
                buffers[0],
                all,
                host,
                Default::default(),
                &[to_host],
                &[],
                &[],
            );
            device.end_command_buffer(buffers[0])?;
            let submit = vk::SubmitInfo::default().command_buffers(&buffers);
            device.queue_submit(self.queue, &[submit], vk::Fence::null())?;
            Ok(device.queue_wait_idle(self.queue)?)
        }
    }
}

impl Drop for Gpu {
    fn drop(&mut self) {
        // SAFETY: each case has waited for its work, and destroyed what it made.
        unsafe {
            self.device.destroy_command_pool(self.pool, None);
            self.device.destroy_device(None);
            self.instance.destroy_instance(None);
        }
    }
}
