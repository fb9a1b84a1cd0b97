//! Submitting and presenting.

use std::time::Duration;

use vblank_vk::{VkResult, vk};

use super::{Held, Need, Presenter};
use crate::error::{ATTEMPTS, During, persist};
use crate::lifetimes::{Fate, PresentSync, Swapchain};
use crate::{Error, Result, Timestamp};

/// What became of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Presented {
    /// The driver accepted it.
    Queued,
    /// It will not be shown, because the window changed, the screen was lost or memory was short.
    /// The next acquire deals with that; an application that draws on demand should draw again.
    Discarded,
}

/// The coming present. It lives in the presenter, so that a `Frame` is small enough to move cheaply.
#[derive(Default)]
pub struct Request {
    pub index: u32,
    pub sync: PresentSync,
    pub target: Option<Timestamp>,
    /// It carries only the application's own chain, which is valid while its frame lives.
    pub info: vk::PresentInfoKHR<'static>,
    pub damage: Vec<vk::RectLayerKHR>,
}

impl Request {
    #[inline]
    pub fn restart(&mut self, index: u32, sync: PresentSync) {
        (self.index, self.sync, self.target, self.info.p_next) =
            (index, sync, None, std::ptr::null());
        self.damage.clear();
    }
}

impl Presenter {
    /// Submits the current slot, with its fence, and moves on to the next.
    #[inline]
    pub(super) fn submit(
        &mut self,
        held: Option<Held>,
        commands: Option<vk::CommandBuffer>,
        signal: Option<vk::Semaphore>,
        stage: vk::PipelineStageFlags,
    ) -> Result<()> {
        let slot = self.lifetimes.slots.current();
        let (wait, stages) = ([slot.acquired], [stage]);
        let mut info = vk::SubmitInfo::default()
            .command_buffers(commands.as_slice())
            .signal_semaphores(signal.as_slice());
        if held.is_some_and(|held| held.awaits_semaphore) {
            info = info.wait_semaphores(&wait).wait_dst_stage_mask(&stages);
        }
        // Unless it is told otherwise, a group of GPUs works on its first.
        let plan = self
            .lifetimes
            .current
            .as_ref()
            .map(|current| &current.plan)
            .filter(|plan| plan.fixed.device_group.is_some());
        let masks = [plan.map_or(1, |plan| plan.device_mask)];
        let first = [masks[0].trailing_zeros()];
        let mut group = plan.map(|_| {
            vk::DeviceGroupSubmitInfo::default()
                .wait_semaphore_device_indices(&first[..info.wait_semaphore_count as usize])
                .command_buffer_device_masks(&masks[..info.command_buffer_count as usize])
                .signal_semaphore_device_indices(&first[..info.signal_semaphore_count as usize])
        });
        push_some!(info, group);
        let device = self.context.device();
        // SAFETY: the queue is locked, the slot's fence is unsignalled, the semaphore that is waited
        // on has its signal pending, and `Lifetimes` gave the other out as free.
        let submit = |queue| unsafe { device.queue_submit(queue, &[info], slot.fence) };
        self.context.with_queue(|queue| persist(|| submit(queue))).during("vkQueueSubmit")?;
        self.lifetimes.slots.advance();
        Ok(())
    }

    /// Presents the held image, whose rendering has been submitted.
    pub(super) fn present(&mut self) -> Result<Presented> {
        // With no semaphore to order them, the present must not come before the rendering ends.
        if self.request.sync.semaphore.is_none()
            && let Err(error) = self.lifetimes.slots.wait_for_latest(Duration::MAX)
        {
            return Err(self.write_off_frame(error));
        }
        let id = self.last_frame + 1;
        let Some(current) = &self.lifetimes.current else { return Ok(Presented::Discarded) };
        let outcome = self.queue_present(current, id).during("vkQueuePresentKHR");
        if let Err(error @ Error::OutOfMemory) = outcome {
            // The specification allows presenting again, but the validation layer takes that for a hazard.
            let error = self.write_off_frame(error);
            self.short_presents += 1;
            return if self.short_presents < ATTEMPTS {
                Ok(Presented::Discarded)
            } else {
                Err(error)
            };
        }

        // Even a present that failed has taken the image and will wait on its semaphore.
        self.short_presents = 0;
        self.last_frame = id;
        self.seen_generation = current.granted.generation;
        self.held = current
            .granted
            .mode
            .is_shared()
            .then_some(Held { index: self.request.index, awaits_semaphore: false });
        self.lifetimes.commit_present(if outcome.is_ok() { Fate::Accepted } else { Fate::Failed });
        self.health.has_target = self.request.target.is_some();
        if let Some(current) = &mut self.lifetimes.current {
            current.images[self.request.index as usize].last_frame = Some(id);
        }
        let status = match outcome {
            Ok(status) => status,
            // After an error that has no defined effect, the swapchain is not to be trusted.
            Err(error) => {
                return self
                    .absorb(error)
                    .map(|()| Presented::Discarded)
                    .inspect_err(|_| self.require(Need::Swapchain));
            }
        };
        self.statistics.frames_presented += 1;
        self.health.last_queued = Some(id);
        if status == vk::Result::SUBOPTIMAL_KHR {
            self.note_suboptimal();
        } else {
            self.health.optimal_frames = self.health.optimal_frames.saturating_add(1);
        }
        if self.config.timing {
            self.read_timing();
        }
        Ok(Presented::Queued)
    }

    /// Gives up a frame that was rendered and cannot be presented. Its image is still acquired and
    /// its semaphore signalled, so both go with the swapchain.
    #[cold]
    pub(super) fn write_off_frame(&mut self, error: Error) -> Error {
        // The frame's work may have no fence. If this fails too, the device is lost.
        let _ = self.lifetimes.idle(self.context.queue());
        self.held = None;
        self.lifetimes.commit_present(Fate::NotQueued);
        self.require(Need::Swapchain);
        self.note_fatal(error)
    }

    #[inline]
    fn queue_present(&self, swapchain: &Swapchain, id: u64) -> VkResult<vk::Result> {
        let (features, plan) = (self.context.features(), &swapchain.plan);
        let (handles, indices, ids, modes) =
            ([swapchain.handle], [self.request.index], [id], [swapchain.granted.mode.to_vk()]);
        let times = [vk::PresentTimeGOOGLE {
            present_id: id as u32,
            desired_present_time: self.request.target.map_or(0, Timestamp::as_nanos),
        }];
        let regions = [vk::PresentRegionKHR::default().rectangles(&self.request.damage)];
        let masks = [plan.device_mask];
        let is_timed =
            features.display_timing && (self.config.timing || self.request.target.is_some());

        let mut fence = self.request.sync.fence.is_some().then(|| {
            vk::SwapchainPresentFenceInfoKHR::default().fences(self.request.sync.fence.as_slice())
        });
        let mut mode = (plan.declared.len() > 1)
            .then(|| vk::SwapchainPresentModeInfoKHR::default().present_modes(&modes));
        let mut id2 =
            plan.fixed.present_wait2.then(|| vk::PresentId2KHR::default().present_ids(&ids));
        let mut id1 = (features.present_wait && !plan.fixed.present_wait2)
            .then(|| vk::PresentIdKHR::default().present_ids(&ids));
        let mut time = is_timed.then(|| vk::PresentTimesInfoGOOGLE::default().times(&times));
        let mut damage = (!self.request.damage.is_empty())
            .then(|| vk::PresentRegionsKHR::default().regions(&regions));
        let mut group = plan
            .fixed
            .device_group
            .map(|mode| vk::DeviceGroupPresentInfoKHR::default().device_masks(&masks).mode(mode));
        let mut info = self
            .request
            .info
            .wait_semaphores(self.request.sync.semaphore.as_slice())
            .swapchains(&handles)
            .image_indices(&indices);
        push_some!(info, fence, mode, id2, id1, time, damage, group);

        let (commands, queue) = (&self.context.commands().swapchain, self.context.present_queue());
        // SAFETY: the queue is locked and supports the surface, the image is acquired and will be in
        // its present layout, and each chained struct's feature is enabled.
        self.context.locking(queue, |queue| unsafe { commands.queue_present(queue, &info) })
    }

    /// Clips a damaged rectangle to the image, as Vulkan requires.
    pub(super) fn add_damage(&mut self, vk::Rect2D { offset, extent }: vk::Rect2D) {
        let Some(granted) = self.granted().filter(|_| self.context.features().incremental_present)
        else {
            return;
        };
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
            self.request.damage.push(vk::RectLayerKHR {
                offset: vk::Offset2D { x, y },
                extent: vk::Extent2D { width, height },
                layer: 0,
            });
        }
    }
}
