//! A minimal correct presentation loop, written with ash as the tutorials teach it.

use ash::vk::{self, Handle as _};
use vblank::vk::Handle as _;

const FRAMES_IN_FLIGHT: usize = 2;

/// ash's view of a context's instance and device.
pub struct Ash {
    pub entry: ash::Entry,
    pub instance: ash::Instance,
    pub device: ash::Device,
}

impl Ash {
    /// # Safety
    /// The result must not outlive the context.
    pub unsafe fn on(context: &vblank::Context) -> Self {
        // SAFETY: the handles are live, and come from the same loader.
        unsafe {
            let entry = ash::Entry::load().unwrap();
            let instance = ash::Instance::load(
                entry.static_fn(),
                vk::Instance::from_raw(context.instance().handle().as_raw()),
            );
            let device = ash::Device::load(
                instance.fp_v1_0(),
                vk::Device::from_raw(context.device().handle().as_raw()),
            );
            Self { entry, instance, device }
        }
    }
}

pub struct AshLoop<'a> {
    device: &'a ash::Device,
    surfaces: ash::khr::surface::Instance,
    swapchains: ash::khr::swapchain::Device,
    physical: vk::PhysicalDevice,
    queue: vk::Queue,
    surface: vk::SurfaceKHR,
    swapchain: vk::SwapchainKHR,
    images: Vec<(vk::Image, vk::Semaphore)>,
    slots: [(vk::Semaphore, vk::Fence, vk::CommandPool, vk::CommandBuffer); FRAMES_IN_FLIGHT],
    frame: usize,
}

impl<'a> AshLoop<'a> {
    /// # Safety
    /// The surface must be the context's and outlive the loop, which alone may use it and the queue.
    pub unsafe fn new(
        ash: &'a Ash,
        context: &vblank::Context,
        surface: u64,
        size: [u32; 2],
    ) -> Self {
        let device = &ash.device;
        // SAFETY: the create infos are valid.
        let slots = std::array::from_fn(|_| unsafe {
            let pool = device
                .create_command_pool(
                    &vk::CommandPoolCreateInfo::default()
                        .queue_family_index(context.queue().family),
                    None,
                )
                .unwrap();
            let commands = device
                .allocate_command_buffers(
                    &vk::CommandBufferAllocateInfo::default()
                        .command_pool(pool)
                        .command_buffer_count(1),
                )
                .unwrap()[0];
            let fence = device
                .create_fence(
                    &vk::FenceCreateInfo::default().flags(vk::FenceCreateFlags::SIGNALED),
                    None,
                )
                .unwrap();
            (device.create_semaphore(&Default::default(), None).unwrap(), fence, pool, commands)
        });
        let mut this = Self {
            device,
            surfaces: ash::khr::surface::Instance::new(&ash.entry, &ash.instance),
            swapchains: ash::khr::swapchain::Device::new(&ash.instance, device),
            physical: vk::PhysicalDevice::from_raw(context.adapter().handle.as_raw()),
            queue: vk::Queue::from_raw(context.queue().handle.as_raw()),
            surface: vk::SurfaceKHR::from_raw(surface),
            swapchain: vk::SwapchainKHR::null(),
            images: Vec::new(),
            slots,
            frame: 0,
        };
        this.rebuild(size);
        this
    }

    fn destroy_swapchain(&mut self) {
        // SAFETY: once the device is idle, nothing uses these.
        unsafe {
            self.device.device_wait_idle().unwrap();
            self.images
                .drain(..)
                .for_each(|(_, rendered)| self.device.destroy_semaphore(rendered, None));
            self.swapchains.destroy_swapchain(std::mem::take(&mut self.swapchain), None);
        }
    }

    /// Idles the device, and makes the swapchain again.
    pub fn rebuild(&mut self, [width, height]: [u32; 2]) {
        self.destroy_swapchain();
        // SAFETY: the test bed's drivers all offer this swapchain.
        unsafe {
            let capabilities = self
                .surfaces
                .get_physical_device_surface_capabilities(self.physical, self.surface)
                .unwrap();
            let info = vk::SwapchainCreateInfoKHR::default()
                .surface(self.surface)
                .min_image_count(capabilities.min_image_count.max(3))
                .image_format(vk::Format::B8G8R8A8_UNORM)
                .image_extent(vk::Extent2D { width, height })
                .image_array_layers(1)
                .image_usage(vk::ImageUsageFlags::TRANSFER_DST)
                .pre_transform(capabilities.current_transform)
                .composite_alpha(vk::CompositeAlphaFlagsKHR::OPAQUE)
                .present_mode(vk::PresentModeKHR::FIFO)
                .clipped(true);
            self.swapchain = self.swapchains.create_swapchain(&info, None).unwrap();
            let images = self.swapchains.get_swapchain_images(self.swapchain).unwrap();
            self.images.extend(images.into_iter().map(|image| {
                (image, self.device.create_semaphore(&Default::default(), None).unwrap())
            }));
        }
    }

    pub fn frame(&mut self) {
        use vk::{AccessFlags as Access, ImageLayout as Layout, PipelineStageFlags as Stage};
        let (device, (acquired, fence, pool, commands)) =
            (self.device, self.slots[self.frame % FRAMES_IN_FLIGHT]);
        self.frame += 1;
        // SAFETY: the fence frees the slot, and each image has its own present semaphore.
        unsafe {
            device.wait_for_fences(&[fence], true, u64::MAX).unwrap();
            let (index, _) = self
                .swapchains
                .acquire_next_image(self.swapchain, u64::MAX, acquired, vk::Fence::null())
                .unwrap();
            device.reset_fences(&[fence]).unwrap();
            let (image, rendered) = self.images[index as usize];
            let range = vk::ImageSubresourceRange::default()
                .aspect_mask(vk::ImageAspectFlags::COLOR)
                .level_count(1)
                .layer_count(1);
            let barrier = vk::ImageMemoryBarrier::default().image(image).subresource_range(range);
            let before = barrier
                .new_layout(Layout::TRANSFER_DST_OPTIMAL)
                .dst_access_mask(Access::TRANSFER_WRITE);
            let after = barrier
                .old_layout(Layout::TRANSFER_DST_OPTIMAL)
                .new_layout(Layout::PRESENT_SRC_KHR)
                .src_access_mask(Access::TRANSFER_WRITE);
            device.reset_command_pool(pool, vk::CommandPoolResetFlags::empty()).unwrap();
            device
                .begin_command_buffer(
                    commands,
                    &vk::CommandBufferBeginInfo::default()
                        .flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT),
                )
                .unwrap();
            device.cmd_pipeline_barrier(
                commands,
                Stage::TRANSFER,
                Stage::TRANSFER,
                vk::DependencyFlags::empty(),
                &[],
                &[],
                &[before],
            );
            device.cmd_clear_color_image(
                commands,
                image,
                Layout::TRANSFER_DST_OPTIMAL,
                &vk::ClearColorValue { float32: [0.2, 0.4, 0.8, 1.0] },
                &[range],
            );
            device.cmd_pipeline_barrier(
                commands,
                Stage::TRANSFER,
                Stage::BOTTOM_OF_PIPE,
                vk::DependencyFlags::empty(),
                &[],
                &[],
                &[after],
            );
            device.end_command_buffer(commands).unwrap();
            let (acquired, commands, rendered) = ([acquired], [commands], [rendered]);
            let submit = vk::SubmitInfo::default()
                .wait_semaphores(&acquired)
                .wait_dst_stage_mask(&[Stage::TRANSFER])
                .command_buffers(&commands)
                .signal_semaphores(&rendered);
            device.queue_submit(self.queue, &[submit], fence).unwrap();
            self.swapchains
                .queue_present(
                    self.queue,
                    &vk::PresentInfoKHR::default()
                        .wait_semaphores(&rendered)
                        .swapchains(&[self.swapchain])
                        .image_indices(&[index]),
                )
                .unwrap();
        }
    }
}

impl Drop for AshLoop<'_> {
    fn drop(&mut self) {
        self.destroy_swapchain();
        for (acquired, fence, pool, _) in self.slots {
            // SAFETY: the device is idle.
            unsafe {
                self.device.destroy_semaphore(acquired, None);
                self.device.destroy_fence(fence, None);
                self.device.destroy_command_pool(pool, None);
            }
        }
    }
}
