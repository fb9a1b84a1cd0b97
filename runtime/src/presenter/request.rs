//! The `VkPresentInfoKHR` of the coming present.

use vblank_vk::{VkResult, vk};

use crate::lifetimes::{PresentSync, Swapchain};
use crate::timing::Delivery;
use crate::{Context, Granted, Timestamp};

/// It lives in the presenter, so that a `Frame` is small enough to move cheaply.
#[derive(Default)]
pub struct Request {
    pub index: u32,
    pub sync: PresentSync,
    pub target: Option<Timestamp>,
    /// It carries only the application's own chain, which is valid while its frame lives.
    pub info: vk::PresentInfoKHR<'static>,
    damage: Vec<vk::RectLayerKHR>,
}

impl Request {
    #[inline]
    pub fn restart(&mut self, index: u32, sync: PresentSync) {
        (self.index, self.sync, self.target, self.info.p_next) =
            (index, sync, None, std::ptr::null());
        self.damage.clear();
    }

    /// Clips a damaged rectangle to the image, as Vulkan requires.
    pub fn add_damage(&mut self, granted: &Granted, vk::Rect2D { offset, extent }: vk::Rect2D) {
        let vk::Extent2D { mut width, mut height } = granted.extent;
        if crate::plan::is_quarter_turn(granted.transform) {
            (width, height) = (height, width);
        }
        let clip = |start: i32, length: u32, limit: u32| {
            let [start, end] = [i64::from(start), i64::from(start) + i64::from(length)]
                .map(|edge| edge.clamp(0, limit.into()));
            (start as i32, (end - start) as u32)
        };
        let ((x, width), (y, height)) =
            (clip(offset.x, extent.width, width), clip(offset.y, extent.height, height));
        if width != 0 && height != 0 {
            self.damage.push(vk::RectLayerKHR {
                offset: vk::Offset2D { x, y },
                extent: vk::Extent2D { width, height },
                layer: 0,
            });
        }
    }

    /// # Safety
    /// The image must be an acquired one of `swapchain`, whose rendering has been submitted.
    #[inline]
    pub unsafe fn present(
        &self,
        context: &Context,
        swapchain: &Swapchain,
        id: u64,
        timing: Option<&Delivery>,
    ) -> VkResult<vk::Result> {
        let plan = &swapchain.plan;
        let google_time = timing.and_then(|timing| timing.google_time);
        let (handles, indices, ids, modes) =
            ([swapchain.handle], [self.index], [id], [swapchain.granted.mode.to_vk()]);
        let times = [vk::PresentTimeGOOGLE {
            present_id: id as u32,
            desired_present_time: google_time.map_or(0, Timestamp::as_nanos),
        }];
        let regions = [vk::PresentRegionKHR::default().rectangles(&self.damage)];
        let masks = [plan.device_mask];

        let mut fence = (self.sync.fence.is_some()).then(|| {
            vk::SwapchainPresentFenceInfoKHR::default().fences(self.sync.fence.as_slice())
        });
        let mut mode = (plan.declared.len() > 1)
            .then(|| vk::SwapchainPresentModeInfoKHR::default().present_modes(&modes));
        let mut id2 = (plan.fixed.present_wait2 || plan.fixed.present_timing.is_some())
            .then(|| vk::PresentId2KHR::default().present_ids(&ids));
        let mut id1 = (plan.fixed.present_wait && !plan.fixed.present_wait2)
            .then(|| vk::PresentIdKHR::default().present_ids(&ids));
        let mut time = google_time.map(|_| vk::PresentTimesInfoGOOGLE::default().times(&times));
        let mut timings = timing.and_then(|timing| timing.present_timing.as_ref()).map(|info| {
            vk::PresentTimingsInfoEXT::default().timing_infos(std::slice::from_ref(info))
        });
        let mut damage =
            (!self.damage.is_empty()).then(|| vk::PresentRegionsKHR::default().regions(&regions));
        let mut group = (plan.fixed.device_group)
            .map(|mode| vk::DeviceGroupPresentInfoKHR::default().device_masks(&masks).mode(mode));
        let mut info = (self.info)
            .wait_semaphores(self.sync.semaphore.as_slice())
            .swapchains(&handles)
            .image_indices(&indices);
        push_some!(info, fence, mode, id2, id1, time, timings, damage, group);

        let (commands, queue) = (&context.commands().swapchain, context.present_queue());
        // SAFETY: the queue is locked and supports the surface, the image is acquired and will be in
        // its present layout, and each chained struct's feature is enabled.
        context.lock_queue(queue, |queue| unsafe { commands.queue_present(queue, &info) })
    }
}
