//! A renderer that is written with ash, owns its device, and leaves only presenting to vblank.

mod common;

use std::ffi::CStr;
use std::sync::{Arc, Mutex};

use ash::vk::{self, Handle as _};
use common::{Example, Result};
use vblank::raw_window_handle::HasDisplayHandle;
use vblank::vk::Handle as _;
use vblank::{
    Acquired, Adoption, Config, DeviceRequirements, Features, Frame, InstanceRequirements,
    Presenter, RawDevice, RawInstance,
};
use winit::window::Window;

const FRAMES_IN_FLIGHT: u32 = 2;

struct Renderer {
    presenter: Option<Presenter>,
    gpu: Gpu,
}

struct Gpu {
    _entry: ash::Entry,
    instance: ash::Instance,
    device: ash::Device,
    /// The renderer's own lock, which vblank takes too.
    queue: Arc<Mutex<vk::Queue>>,
    pool: vk::CommandPool,
    buffers: Vec<vk::CommandBuffer>,
}

fn pointers(names: &[&CStr]) -> Vec<*const std::ffi::c_char> {
    names.iter().map(|name| name.as_ptr()).collect()
}

impl Example for Renderer {
    fn new(windows: &[Arc<Window>]) -> Result<Self> {
        // SAFETY: each handle is used with its own parent, vblank is told exactly what was enabled,
        // and `drop` destroys the device only after the presenter.
        unsafe {
            let entry = ash::Entry::load()?;
            let get_instance_proc_addr = entry.static_fn().get_instance_proc_addr as _;
            let display = windows[0].display_handle()?.as_raw();
            let needs = InstanceRequirements::query_raw(get_instance_proc_addr, Some(display))?;
            let (application, names) = (
                vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_1),
                pointers(needs.extensions()),
            );
            let flags = vk::InstanceCreateFlags::from_raw(needs.flags().as_raw());
            let instance = entry.create_instance(
                &vk::InstanceCreateInfo::default()
                    .flags(flags)
                    .application_info(&application)
                    .enabled_extension_names(&names),
                None,
            )?;
            let raw_instance = RawInstance {
                get_instance_proc_addr,
                handle: instance.handle().as_raw(),
                api_version: vk::API_VERSION_1_1,
                extensions: needs.extensions(),
            };

            let physical = *instance.enumerate_physical_devices()?.first().ok_or("no device")?;
            let families = instance.get_physical_device_queue_family_properties(physical);
            let family = families
                .iter()
                .position(|family| family.queue_flags.contains(vk::QueueFlags::GRAPHICS))
                .ok_or("no graphics queue")? as u32;
            let mut needs =
                DeviceRequirements::query_raw(raw_instance, physical.as_raw(), Features::all())?;
            let (queues, names) = (
                [vk::DeviceQueueCreateInfo::default()
                    .queue_family_index(family)
                    .queue_priorities(&[1.0])],
                pointers(needs.extensions()),
            );
            let mut info = vk::DeviceCreateInfo::default()
                .queue_create_infos(&queues)
                .enabled_extension_names(&names);
            info.p_next = needs.chain(info.p_next);
            let device = instance.create_device(physical, &info, None)?;

            let handle = device.get_device_queue(family, 0);
            let queue = Arc::new(Mutex::new(handle));
            let raw_device = RawDevice {
                physical_device: physical.as_raw(),
                handle: device.handle().as_raw(),
                extensions: needs.extensions(),
                queue_family: family,
                queue: handle.as_raw(),
            };
            let context = Adoption::from_raw(raw_instance, raw_device)?
                .features(needs.features())
                .queue_lock(queue.clone())
                .adopt()?;
            let config = Config::default()
                .usage(vblank::vk::ImageUsageFlags::TRANSFER_DST)
                .frames_in_flight(FRAMES_IN_FLIGHT);
            let presenter = Presenter::new(
                &context,
                Arc::clone(&windows[0]),
                windows[0].inner_size().into(),
                config,
            )?;

            let pool = vk::CommandPoolCreateInfo::default()
                .flags(vk::CommandPoolCreateFlags::RESET_COMMAND_BUFFER)
                .queue_family_index(family);
            let pool = device.create_command_pool(&pool, None)?;
            let buffers = device.allocate_command_buffers(
                &vk::CommandBufferAllocateInfo::default()
                    .command_pool(pool)
                    .command_buffer_count(FRAMES_IN_FLIGHT),
            )?;
            Ok(Self {
                presenter: Some(presenter),
                gpu: Gpu { _entry: entry, instance, device, queue, pool, buffers },
            })
        }
    }

    fn draw(&mut self, _: usize, size: [u32; 2]) -> Result<()> {
        let Some(presenter) = &mut self.presenter else { return Ok(()) };
        presenter.resize(size);
        if let Acquired::Frame(mut frame) = presenter.acquire()? {
            self.gpu.render(&mut frame)?;
            // SAFETY: `render` submitted with the frame's semaphores, fence and layouts.
            unsafe { frame.present() }?;
        }
        Ok(())
    }
}

impl Gpu {
    fn render(&self, frame: &mut Frame<'_>) -> Result<()> {
        use vk::{AccessFlags as Access, ImageLayout as Layout, PipelineStageFlags as Stage};
        let (device, commands, target) =
            (&self.device, [self.buffers[frame.slot()]], *frame.image());
        let image = vk::Image::from_raw(target.handle.as_raw());
        let range = vk::ImageSubresourceRange::default()
            .aspect_mask(vk::ImageAspectFlags::COLOR)
            .level_count(1)
            .layer_count(1);
        let barrier = vk::ImageMemoryBarrier::default().image(image).subresource_range(range);
        let [before, after] =
            [target.layout, target.present_layout].map(|layout| Layout::from_raw(layout.as_raw()));
        let to_clear = barrier
            .old_layout(before)
            .new_layout(Layout::TRANSFER_DST_OPTIMAL)
            .dst_access_mask(Access::TRANSFER_WRITE);
        let to_present = barrier
            .old_layout(Layout::TRANSFER_DST_OPTIMAL)
            .new_layout(after)
            .src_access_mask(Access::TRANSFER_WRITE);

        let [wait, signal] = [frame.wait_semaphore(), frame.signal_semaphore()]
            .map(|semaphore| semaphore.map(|ours| vk::Semaphore::from_raw(ours.as_raw())));
        let stage = wait.map(|_| Stage::TRANSFER);
        let submit = vk::SubmitInfo::default()
            .wait_semaphores(wait.as_slice())
            .wait_dst_stage_mask(stage.as_slice())
            .command_buffers(&commands)
            .signal_semaphores(signal.as_slice());
        // SAFETY: the slot's last frame has finished, so its buffer is free, and the queue is locked.
        unsafe {
            device.begin_command_buffer(commands[0], &vk::CommandBufferBeginInfo::default())?;
            device.cmd_pipeline_barrier(
                commands[0],
                Stage::TRANSFER,
                Stage::TRANSFER,
                vk::DependencyFlags::empty(),
                &[],
                &[],
                &[to_clear],
            );
            device.cmd_clear_color_image(
                commands[0],
                image,
                Layout::TRANSFER_DST_OPTIMAL,
                &vk::ClearColorValue { float32: [0.8, 0.4, 0.2, 1.0] },
                &[range],
            );
            device.cmd_pipeline_barrier(
                commands[0],
                Stage::TRANSFER,
                Stage::BOTTOM_OF_PIPE,
                vk::DependencyFlags::empty(),
                &[],
                &[],
                &[to_present],
            );
            device.end_command_buffer(commands[0])?;
            let queue = self.queue.lock().map_err(|_| "another thread panicked")?;
            Ok(device.queue_submit(
                *queue,
                &[submit],
                vk::Fence::from_raw(frame.take_fence().as_raw()),
            )?)
        }
    }
}

impl Drop for Renderer {
    fn drop(&mut self) {
        // This waits for every frame.
        self.presenter = None;
        // SAFETY: nothing uses these any more.
        unsafe {
            self.gpu.device.destroy_command_pool(self.gpu.pool, None);
            self.gpu.device.destroy_device(None);
            self.gpu.instance.destroy_instance(None);
        }
    }
}

fn main() -> Result<()> {
    common::run::<Renderer>()
}
