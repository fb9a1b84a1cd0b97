//! A Vulkan program, in steps.

use std::ffi::{CStr, CString};

use vblank_sim::{Builder, Clock, EventKind, Mode, Rule, Simulator};
use vblank_testbed::Driver;
pub use vblank_vk::vk::{self, Result as Code};
use vblank_vk::{Device, Entry, Instance, VkResult, ext, khr};

pub const SIDE: u32 = 20;
pub const FOREVER: u64 = u64::MAX;
pub const RED: [u8; 4] = [255, 0, 0, 255];
pub const BLUE: [u8; 4] = [0, 0, 255, 255];

/// A virtual clock, at 100 Hz.
pub fn settings() -> Builder {
    let profile = vblank_sim::Profile::default().with_refresh(100.0).unwrap();
    Simulator::builder().clock(Clock::Virtual).profile(profile)
}

/// It runs on a simulator, unless that is `()`.
pub struct Program<Host = Simulator> {
    pub sim: Host,
    pub instance: Instance,
    pub physical: vk::PhysicalDevice,
    pub device: Device,
    pub queue: vk::Queue,
    pub surface: vk::SurfaceKHR,
    pub surfaces: khr::surface::Instance,
    pub swapchains: khr::swapchain::Device,
    pub pool: vk::CommandPool,
    pub semaphores: Vec<vk::Semaphore>,
    pub fences: Vec<vk::Fence>,
    pub chains: Vec<vk::SwapchainKHR>,
}

#[derive(Clone)]
pub struct Chain {
    pub handle: vk::SwapchainKHR,
    pub images: Vec<vk::Image>,
    /// A semaphore for each image.
    pub rendered: Vec<vk::Semaphore>,
    /// What drawing leaves an image in.
    pub layout: vk::ImageLayout,
}

#[derive(Clone, Copy)]
pub struct Begun {
    pub image: usize,
    pub ready: vk::Semaphore,
    pub commands: vk::CommandBuffer,
    pub fence: vk::Fence,
}

/// All that is offered for presenting.
fn wanted(offered: &[vk::ExtensionProperties]) -> Vec<CString> {
    let names = offered.iter().map(|it| unsafe { CStr::from_ptr(it.extension_name.as_ptr()) });
    let words = [
        "surface",
        "swapchain",
        "_present",
        "display",
        "hdr",
        "full_screen",
        "KHR_calibrated",
        "debug_utils",
    ];
    let about = |name: &&CStr| words.iter().any(|word| name.to_string_lossy().contains(word));
    names.filter(about).map(CString::from).collect()
}

impl Program {
    pub fn start(settings: Builder) -> Self {
        Self::on(unsafe { settings.start_on_driver(Driver::Lavapipe.manifest()) }.unwrap())
    }

    pub fn on(sim: Simulator) -> Self {
        Self::connect(&sim.entry(), sim)
    }
}

impl<Host> Program<Host> {
    pub fn connect(entry: &Entry, sim: Host) -> Self {
        let pointers = |names: &[CString]| names.iter().map(|it| it.as_ptr()).collect::<Vec<_>>();
        unsafe {
            let names = wanted(&entry.enumerate_instance_extension_properties(None).unwrap());
            let (names, version) = (pointers(&names), vk::make_api_version(0, 1, 3, 0));
            let about = vk::ApplicationInfo::default().api_version(version);
            let info = vk::InstanceCreateInfo::default().application_info(&about);
            let instance =
                entry.create_instance(&info.enabled_extension_names(&names), None).unwrap();
            let physical = instance.enumerate_physical_devices().unwrap()[0];

            let names =
                wanted(&instance.enumerate_device_extension_properties(physical, None).unwrap());
            let names = pointers(&names);
            let mut a = vk::PhysicalDeviceSwapchainMaintenance1FeaturesKHR::default();
            let mut b = vk::PhysicalDevicePresentModeFifoLatestReadyFeaturesKHR::default();
            let mut c = vk::PhysicalDevicePresentIdFeaturesKHR::default();
            // One that is the driver's, among the simulator's own.
            let mut d = vk::PhysicalDeviceMultiviewFeatures::default();
            let mut e = vk::PhysicalDevicePresentWaitFeaturesKHR::default();
            let mut f = vk::PhysicalDevicePresentId2FeaturesKHR::default();
            let mut g = vk::PhysicalDevicePresentWait2FeaturesKHR::default();
            let features =
                vk::PhysicalDeviceFeatures2::default().push_next(&mut a).push_next(&mut b);
            let features = features.push_next(&mut c).push_next(&mut d).push_next(&mut e);
            let mut h = vk::PhysicalDevicePrivateDataFeatures::default();
            let mut i = vk::PhysicalDeviceTimelineSemaphoreFeatures::default();
            let mut j = vk::PhysicalDevicePresentTimingFeaturesEXT::default();
            let mut features = features
                .push_next(&mut j)
                .push_next(&mut f)
                .push_next(&mut g)
                .push_next(&mut h)
                .push_next(&mut i);
            let core = vblank_vk::v1_1::Instance::new(&instance).unwrap();
            core.get_physical_device_features2(physical, &mut features);
            let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
            let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues);
            let info = info.enabled_extension_names(&names).push_next_chain(&mut features);
            let device = instance.create_device(physical, &info, None).unwrap();
            assert_eq!(d.multiview, vk::TRUE);

            let mut program = Self {
                queue: device.get_device_queue(0, 0),
                pool: device.create_command_pool(&Default::default(), None).unwrap(),
                surface: vk::SurfaceKHR::null(),
                surfaces: khr::surface::Instance::new(&instance).unwrap(),
                swapchains: khr::swapchain::Device::new(&device).unwrap(),
                semaphores: Vec::new(),
                fences: Vec::new(),
                chains: Vec::new(),
                sim,
                instance,
                physical,
                device,
            };
            program.new_surface(false);
            program
        }
    }

    /// Replaces the surface, with a headless one or that of a made-up Win32 window.
    pub fn new_surface(&mut self, win32: bool) {
        self.surface = unsafe {
            self.surfaces.destroy_surface(self.surface, None);
            if win32 {
                let table = khr::win32_surface::Instance::new(&self.instance).unwrap();
                table.create_win32_surface(&Default::default(), None).unwrap()
            } else {
                let table = ext::headless_surface::Instance::new(&self.instance).unwrap();
                table.create_headless_surface(&Default::default(), None).unwrap()
            }
        };
    }

    pub fn capabilities(&self) -> VkResult<vk::SurfaceCapabilitiesKHR> {
        unsafe {
            self.surfaces.get_physical_device_surface_capabilities(self.physical, self.surface)
        }
    }

    pub fn info(&self, mode: Mode) -> vk::SwapchainCreateInfoKHR<'static> {
        let shared = matches!(mode, Mode::SharedDemand | Mode::SharedContinuous);
        vk::SwapchainCreateInfoKHR::default()
            .surface(self.surface)
            .min_image_count(if shared { 1 } else { 3 })
            .image_format(vk::Format::B8G8R8A8_UNORM)
            .image_extent(vk::Extent2D { width: SIDE, height: SIDE })
            .image_array_layers(1)
            .image_usage(vk::ImageUsageFlags::TRANSFER_DST | vk::ImageUsageFlags::COLOR_ATTACHMENT)
            .pre_transform(vk::SurfaceTransformFlagsKHR::IDENTITY)
            .composite_alpha(vk::CompositeAlphaFlagsKHR::OPAQUE)
            .present_mode(mode.to_vk())
    }

    pub fn create(&mut self, info: vk::SwapchainCreateInfoKHR<'_>) -> VkResult<Chain> {
        let handle = unsafe { self.swapchains.create_swapchain(&info, None) }?;
        self.chains.push(handle);
        let images = unsafe { self.swapchains.get_swapchain_images(handle) }?;
        let layout = match images.len() {
            1 => vk::ImageLayout::SHARED_PRESENT_KHR,
            _ => vk::ImageLayout::PRESENT_SRC_KHR,
        };
        Ok(Chain {
            handle,
            rendered: images.iter().map(|_| self.semaphore()).collect(),
            images,
            layout,
        })
    }

    pub fn chain(&mut self, mode: Mode) -> Chain {
        self.create(self.info(mode)).unwrap()
    }

    /// A FIFO swapchain under application control.
    pub fn controlled(&mut self, old: vk::SwapchainKHR) -> Chain {
        let mut policy = application_control();
        self.create(self.info(Mode::Fifo).old_swapchain(old).push_next(&mut policy)).unwrap()
    }

    pub fn take_exclusivity(&self, chain: &Chain) -> VkResult<()> {
        let table = ext::full_screen_exclusive::Device::new(&self.device).unwrap();
        unsafe { table.acquire_full_screen_exclusive_mode(chain.handle) }
    }

    pub fn destroy(&mut self, chain: &Chain) {
        self.chains.retain(|&handle| handle != chain.handle);
        unsafe { self.swapchains.destroy_swapchain(chain.handle, None) };
    }

    pub fn semaphore(&mut self) -> vk::Semaphore {
        let semaphore = unsafe { self.device.create_semaphore(&Default::default(), None) }.unwrap();
        self.semaphores.push(semaphore);
        semaphore
    }

    pub fn name<H: vk::Handle>(&self, object: H, name: &CStr) {
        let info = vk::DebugUtilsObjectNameInfoEXT {
            object_type: H::TYPE,
            object_handle: object.as_raw(),
            p_object_name: name.as_ptr(),
            ..Default::default()
        };
        let table = ext::debug_utils::Device::new(&self.device).unwrap();
        unsafe { table.set_debug_utils_object_name(&info) }.unwrap();
    }

    pub fn fence(&mut self) -> vk::Fence {
        let fence = unsafe { self.device.create_fence(&Default::default(), None) }.unwrap();
        self.fences.push(fence);
        fence
    }

    pub fn wait(&self, fence: vk::Fence, timeout: u64) -> VkResult<Code> {
        unsafe { self.device.wait_for_fences(&[fence], true, timeout) }
    }

    /// The image and the semaphore to wait on, or else any code but the two that give one.
    pub fn acquire(&mut self, chain: &Chain, timeout: u64) -> VkResult<(usize, vk::Semaphore)> {
        let (ready, none) = (self.semaphore(), vk::Fence::null());
        match unsafe { self.swapchains.acquire_next_image(chain.handle, timeout, ready, none) }? {
            (image, Code::SUCCESS | Code::SUBOPTIMAL_KHR) => Ok((image as usize, ready)),
            (_, other) => Err(other),
        }
    }

    /// Fills an image, and waits for that.
    pub fn draw(
        &mut self,
        chain: &Chain,
        image: usize,
        color: [u8; 4],
        waits: &[vk::Semaphore],
        signals: &[vk::Semaphore],
    ) -> VkResult<()> {
        let commands = self.record(chain, image, color)?;
        let fence = self.submit(commands, waits, signals)?;
        self.wait(fence, FOREVER).map(drop)
    }

    pub fn record(
        &self,
        chain: &Chain,
        image: usize,
        color: [u8; 4],
    ) -> VkResult<vk::CommandBuffer> {
        use vk::ImageLayout as Layout;
        let all = vk::PipelineStageFlags::ALL_COMMANDS;
        let range = vk::ImageSubresourceRange::default().aspect_mask(vk::ImageAspectFlags::COLOR);
        let (range, image) = (range.level_count(1).layer_count(1), chain.images[image]);
        let drawing =
            if chain.images.len() == 1 { chain.layout } else { Layout::TRANSFER_DST_OPTIMAL };
        let one = vk::CommandBufferAllocateInfo::default()
            .command_pool(self.pool)
            .command_buffer_count(1);
        unsafe {
            let buffers = self.device.allocate_command_buffers(&one)?;
            let change = |from, to| {
                let writes = vk::AccessFlags::MEMORY_WRITE;
                let barrier =
                    vk::ImageMemoryBarrier::default().image(image).subresource_range(range);
                let barrier = barrier
                    .old_layout(from)
                    .new_layout(to)
                    .src_access_mask(writes)
                    .dst_access_mask(writes);
                self.device.cmd_pipeline_barrier(
                    buffers[0],
                    all,
                    all,
                    Default::default(),
                    &[],
                    &[],
                    &[barrier],
                );
            };
            self.device.begin_command_buffer(buffers[0], &Default::default())?;
            change(Layout::UNDEFINED, drawing);
            let color = vk::ClearColorValue { float32: color.map(|it| f32::from(it) / 255.0) };
            self.device.cmd_clear_color_image(buffers[0], image, drawing, &color, &[range]);
            change(drawing, chain.layout);
            self.device.end_command_buffer(buffers[0]).map(|()| buffers[0])
        }
    }

    /// Returns the submission's fence.
    pub fn submit(
        &mut self,
        commands: vk::CommandBuffer,
        waits: &[vk::Semaphore],
        signals: &[vk::Semaphore],
    ) -> VkResult<vk::Fence> {
        let (fence, commands) = (self.fence(), [commands]);
        let stages = vec![vk::PipelineStageFlags::ALL_COMMANDS; waits.len()];
        let submit = vk::SubmitInfo::default().wait_semaphores(waits).wait_dst_stage_mask(&stages);
        let submit = submit.command_buffers(&commands).signal_semaphores(signals);
        unsafe { self.device.queue_submit(self.queue, &[submit], fence) }.map(|()| fence)
    }

    /// Acquires an image and submits its drawing, but does not wait for that.
    pub fn begin_frame(&mut self, chain: &Chain) -> Begun {
        let (image, ready) = self.acquire(chain, FOREVER).unwrap();
        let commands = self.record(chain, image, RED).unwrap();
        let fence = self.submit(commands, &[ready], &[chain.rendered[image]]).unwrap();
        Begun { image, ready, commands, fence }
    }

    pub fn end_frame(&self, chain: &Chain, Begun { image, .. }: Begun) -> VkResult<Code> {
        self.present(chain, image, &[chain.rendered[image]], Default::default())
    }

    /// Presents, with the chain of `extra`.
    pub fn present(
        &self,
        chain: &Chain,
        image: usize,
        waits: &[vk::Semaphore],
        extra: vk::PresentInfoKHR<'_>,
    ) -> VkResult<Code> {
        let (handles, images) = ([chain.handle], [image as u32]);
        let info = extra.wait_semaphores(waits).swapchains(&handles).image_indices(&images);
        unsafe { self.swapchains.queue_present(self.queue, &info) }
    }

    /// A correct frame, with the chain of `extra`.
    pub fn frame_with(
        &mut self,
        chain: &Chain,
        color: [u8; 4],
        extra: vk::PresentInfoKHR<'_>,
    ) -> VkResult<Code> {
        let (image, ready) = self.acquire(chain, FOREVER)?;
        self.draw(chain, image, color, &[ready], &[chain.rendered[image]])?;
        self.present(chain, image, &[chain.rendered[image]], extra)
    }

    pub fn frame(&mut self, chain: &Chain) -> VkResult<Code> {
        self.frame_with(chain, RED, Default::default())
    }

    pub fn frames(&mut self, chain: &Chain, count: usize) {
        (0..count).for_each(|_| assert_eq!(self.frame(chain), Ok(Code::SUCCESS)));
    }
}

impl Program {
    pub fn events<T>(&self, chosen: impl Fn(&EventKind) -> Option<T>) -> Vec<T> {
        self.sim.report().events().iter().filter_map(|event| chosen(&event.kind)).collect()
    }

    /// Cleans up, and returns the rules that were broken.
    pub fn finish(self) -> Vec<Rule> {
        unsafe {
            let _may_be_lost = self.device.device_wait_idle();
            self.chains.iter().for_each(|&it| self.swapchains.destroy_swapchain(it, None));
            self.semaphores.iter().for_each(|&it| self.device.destroy_semaphore(it, None));
            self.fences.iter().for_each(|&it| self.device.destroy_fence(it, None));
            self.device.destroy_command_pool(self.pool, None);
            self.device.destroy_device(None);
            self.surfaces.destroy_surface(self.surface, None);
            self.instance.destroy_instance(None);
        }
        let report = self.sim.report();
        let rules: Vec<_> = report.misuse().iter().map(|misuse| misuse.rule).collect();
        assert_eq!(report.live_objects().is_empty(), !rules.contains(&Rule::Leak), "{report:?}");
        rules
    }

    #[track_caller]
    pub fn finish_clean(self) {
        let misuse = self.sim.report().misuse();
        assert_eq!(self.finish(), [], "{misuse:?}");
    }
}

pub fn application_control() -> vk::SurfaceFullScreenExclusiveInfoEXT<'static> {
    let policy = vk::FullScreenExclusiveEXT::APPLICATION_CONTROLLED;
    vk::SurfaceFullScreenExclusiveInfoEXT::default().full_screen_exclusive(policy)
}
