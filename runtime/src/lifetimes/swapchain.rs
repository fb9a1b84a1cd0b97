//! One swapchain, made from a plan, with its images.

use std::time::{Duration, Instant};

use vblank_vk::vk;

use super::sync::create_semaphore;
use crate::deadline::nanos;
use crate::error::{During, retry_out_of_memory};
use crate::plan::{Fixed, Plan};
use crate::{Context, Error, Granted, Result};

/// An image that has none of these cannot have a view.
const VIEWED: vk::ImageUsageFlags = vk::ImageUsageFlags::COLOR_ATTACHMENT
    .union(vk::ImageUsageFlags::SAMPLED)
    .union(vk::ImageUsageFlags::STORAGE)
    .union(vk::ImageUsageFlags::INPUT_ATTACHMENT);

pub struct Swapchain {
    pub handle: vk::SwapchainKHR,
    /// What it was made from. Its mode may have been switched since.
    pub plan: Plan,
    pub granted: Granted,
    pub images: Vec<SwapchainImage>,
    /// Whether a present has been attempted, and so may be using a semaphore.
    pub has_presented: bool,
    pub has_present_fences: bool,
    /// The target time of its last present.
    pub last_target: Option<Instant>,
}

#[derive(Default)]
pub struct SwapchainImage {
    pub handle: vk::Image,
    pub view: vk::ImageView,
    /// The image's own present semaphore, where there are no present fences.
    pub rendered: Option<vk::Semaphore>,
    /// The id of the frame that it last held.
    pub last_frame: Option<u64>,
}

impl Swapchain {
    pub const WHOLE_IMAGE: vk::ImageSubresourceRange = vk::ImageSubresourceRange {
        aspect_mask: vk::ImageAspectFlags::COLOR,
        base_mip_level: 0,
        level_count: 1,
        base_array_layer: 0,
        layer_count: 1,
    };

    /// Whatever comes of it, `old` is retired.
    ///
    /// # Safety
    /// The plan must have been made for `surface`, whose live swapchain is `old`, or none if null.
    pub unsafe fn create(
        context: &Context,
        surface: vk::SurfaceKHR,
        old: vk::SwapchainKHR,
        plan: Plan,
        generation: u64,
        has_present_fences: bool,
    ) -> Result<Self> {
        // SAFETY: the caller's promise is the same.
        let handle = unsafe { create_handle(context, surface, old, &plan) }?;
        let mut swapchain = Self {
            handle,
            granted: Granted::new(&plan, generation, 0),
            plan,
            images: Vec::new(),
            has_presented: false,
            last_target: None,
            has_present_fences,
        };
        match swapchain.add_images(context) {
            Ok(()) => Ok(swapchain),
            Err(error) => {
                // SAFETY: nothing has used it.
                unsafe { swapchain.destroy(context) };
                Err(error)
            }
        }
    }

    fn add_images(&mut self, context: &Context) -> Result<()> {
        // SAFETY: the swapchain is live.
        let handles = retry_out_of_memory(|| unsafe {
            context.commands().swapchain.get_swapchain_images(self.handle)
        })
        .during("vkGetSwapchainImagesKHR")?;
        if handles.is_empty() {
            return Err(Error::from_vulkan("vkGetSwapchainImagesKHR", vk::Result::ERROR_UNKNOWN));
        }
        self.granted.image_count = handles.len() as u32;
        self.images = handles
            .into_iter()
            .map(|handle| SwapchainImage { handle, ..SwapchainImage::default() })
            .collect();
        for image in &mut self.images {
            let Fixed { usage, view_usage, .. } = self.plan.fixed;
            if view_usage.intersects(VIEWED) {
                let mut narrowed = (view_usage != usage)
                    .then(|| vk::ImageViewUsageCreateInfo::default().usage(view_usage));
                let mut info = vk::ImageViewCreateInfo::default()
                    .image(image.handle)
                    .view_type(vk::ImageViewType::TYPE_2D)
                    .format(self.plan.fixed.format.format)
                    .subresource_range(Self::WHOLE_IMAGE);
                push_some!(info, narrowed);
                // SAFETY: the view matches its image, whose usage allows one.
                image.view = retry_out_of_memory(|| unsafe {
                    context.device().create_image_view(&info, None)
                })
                .during("vkCreateImageView")?;
            }
            if !self.has_present_fences && !self.plan.mode.is_shared() {
                image.rendered = Some(create_semaphore(context)?);
            }
        }
        Ok(())
    }

    /// Returns the image's index and the driver's status.
    ///
    /// # Safety
    /// `semaphore` must be unsignalled, with nothing pending.
    #[inline]
    pub unsafe fn acquire(
        &self,
        context: &Context,
        semaphore: vk::Semaphore,
        timeout: Duration,
    ) -> Result<(u32, vk::Result)> {
        let (commands, timeout) = (&context.commands().swapchain, nanos(timeout));
        // SAFETY: the swapchain is live and ours, the caller vouches for the semaphore, the timeout
        // is finite, and the planner checked the device mask.
        retry_out_of_memory(|| unsafe {
            if self.plan.fixed.device_group.is_none() {
                return commands.acquire_next_image(
                    self.handle,
                    timeout,
                    semaphore,
                    vk::Fence::null(),
                );
            }
            let info = vk::AcquireNextImageInfoKHR::default()
                .swapchain(self.handle)
                .timeout(timeout)
                .semaphore(semaphore)
                .device_mask(self.plan.device_mask);
            commands
                .acquire_next_image2(&info)
                .unwrap_or(Err(vk::Result::ERROR_FEATURE_NOT_PRESENT))
        })
        .during("vkAcquireNextImageKHR")
    }

    /// A shared image is acquired once, so only its status tells of a change.
    pub fn status(&self, context: &Context) -> Result<vk::Result> {
        match &context.commands().shared_image {
            Some(commands) if self.granted.mode.is_shared() => {
                // SAFETY: the swapchain is live and ours.
                retry_out_of_memory(|| unsafe { commands.get_swapchain_status(self.handle) })
                    .during("vkGetSwapchainStatusKHR")
            }
            _ => Ok(vk::Result::SUCCESS),
        }
    }

    /// Takes over what `plan` changes in place, and says whether that includes the present mode.
    pub fn switch_to(&mut self, plan: Plan) -> bool {
        let is_other_mode = self.granted.mode != plan.mode;
        (self.granted.mode, self.granted.fallbacks) = (plan.mode, plan.fallbacks);
        self.plan.device_mask = plan.device_mask;
        self.plan.hdr_metadata = plan.hdr_metadata;
        self.plan.surface_state = plan.surface_state;
        is_other_mode
    }

    pub fn send_hdr_metadata(&self, context: &Context) {
        if let (Some(commands), Some(metadata)) =
            (&context.commands().hdr_metadata, self.plan.hdr_metadata)
        {
            // SAFETY: the swapchain is live and ours, and the config has dropped the metadata's chain.
            let sent = unsafe { commands.set_hdr_metadata(&[self.handle], &[metadata]) };
            debug_assert!(sent.is_ok(), "the two slices have one length");
        }
    }

    /// # Safety
    /// Its frames and presents must be over.
    pub unsafe fn destroy(self, context: &Context) {
        // SAFETY: the caller vouches that nothing is in use. Destroying a null handle does nothing.
        unsafe {
            self.images
                .iter()
                .for_each(|image| context.device().destroy_image_view(image.view, None));
            context.commands().swapchain.destroy_swapchain(self.handle, None);
            self.images
                .iter()
                .filter_map(|image| image.rendered)
                .for_each(|semaphore| context.device().destroy_semaphore(semaphore, None));
        }
    }
}

/// # Safety
/// As for [`Swapchain::create`].
unsafe fn create_handle(
    context: &Context,
    surface: vk::SurfaceKHR,
    old: vk::SwapchainKHR,
    plan: &Plan,
) -> Result<vk::SwapchainKHR> {
    let fixed = &plan.fixed;
    let mut flags = fixed.flags;
    if fixed.present_wait2 {
        flags |=
            vk::SwapchainCreateFlagsKHR::PRESENT_ID_2 | vk::SwapchainCreateFlagsKHR::PRESENT_WAIT_2;
    }
    if fixed.present_timing.is_some() {
        flags |= vk::SwapchainCreateFlagsKHR::PRESENT_ID_2
            | vk::SwapchainCreateFlagsKHR::PRESENT_TIMING_EXT;
    }
    let mut info = vk::SwapchainCreateInfoKHR::default()
        .flags(flags)
        .surface(surface)
        .min_image_count(plan.image_count)
        .image_format(fixed.format.format)
        .image_color_space(fixed.format.color_space)
        .image_extent(fixed.extent)
        .image_array_layers(1)
        .image_usage(fixed.usage)
        .pre_transform(fixed.transform)
        .composite_alpha(fixed.alpha)
        .present_mode(plan.mode.to_vk())
        .clipped(!fixed.preserve)
        .old_swapchain(old);
    // Concurrent sharing spares each frame a transfer of ownership, which a shared image cannot have.
    let families = [context.queue().family, context.present_queue().family];
    if families[0] != families[1] {
        info = info.image_sharing_mode(vk::SharingMode::CONCURRENT).queue_family_indices(&families);
    }

    let declared: Vec<_> = plan.declared.iter().map(|mode| mode.to_vk()).collect();
    let mut modes = (!declared.is_empty())
        .then(|| vk::SwapchainPresentModesCreateInfoKHR::default().present_modes(&declared));
    let [x, y] = fixed.gravity;
    let mut scaling = (!fixed.scaling.is_empty() || !x.is_empty()).then(|| {
        vk::SwapchainPresentScalingCreateInfoKHR::default()
            .scaling_behavior(fixed.scaling)
            .present_gravity_x(x)
            .present_gravity_y(y)
    });
    let mut group =
        fixed.device_group.map(|mode| vk::DeviceGroupSwapchainCreateInfoKHR::default().modes(mode));
    let (mut policy, mut monitor) = fixed.full_screen.links(context);
    push_some!(info, modes, scaling, group, policy, monitor);

    // SAFETY: the planner keeps the rules for creation, and the application vouched for its chain.
    let create = |p_next| unsafe {
        context
            .commands()
            .swapchain
            .create_swapchain(&vk::SwapchainCreateInfoKHR { p_next, ..info }, None)
    };
    fixed.chain.before(info.p_next, create).during("vkCreateSwapchainKHR")
}
