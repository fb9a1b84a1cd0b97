//! One frame, from acquiring to presenting.

use std::fmt;

use vblank_vk::vk;

use super::image::barrier;
use super::{Access, Image, Presented, Presenter};
use crate::error::{During, retry_out_of_memory};
use crate::lifetimes::{Batch, Held};
use crate::{FrameStart, Granted, Result, Timestamp};

/// An image to draw to and present.
///
/// Either record into it with [`present_with`](Self::present_with), or submit for yourself and call
/// [`present`](Self::present). Dropping it unused loses nothing.
///
/// If you drop it after reading its semaphores or fence, as an early return or a panic may, it does
/// not matter whether you had submitted: the frame is written off, at the cost of a new swapchain. That
/// covers submissions to the context's own queues; wait for one to any other queue yourself.
#[must_use = "a frame is shown only if it is presented"]
pub struct Frame<'a> {
    presenter: &'a mut Presenter,
    held: Held,
    image: Image,
    access: Option<Access>,
    images_changed: bool,
    caller_signals_fence: bool,
    is_spent: bool,
}

impl<'a> Frame<'a> {
    #[inline]
    pub(super) fn new(presenter: &'a mut Presenter, held: Held) -> Result<Self> {
        let sync = presenter
            .swapchain
            .lifetimes
            .present_sync(held.index)
            .map_err(|error| presenter.swapchain.pass_on(error))?;
        let id = presenter.last_frame + 1;
        let swapchain = presenter
            .swapchain
            .lifetimes
            .current
            .as_ref()
            .expect("an image is held only of the current swapchain");
        let (granted, source) = (&swapchain.granted, &swapchain.images[held.index as usize]);
        let is_shared = granted.mode.is_shared();
        let present_layout = if is_shared {
            vk::ImageLayout::SHARED_PRESENT_KHR
        } else {
            vk::ImageLayout::PRESENT_SRC_KHR
        };
        let age = source
            .last_frame
            .filter(|_| is_shared || swapchain.plan.fixed.preserve)
            .map(|last| id - last);
        let image = Image {
            handle: source.handle,
            view: source.view,
            index: held.index,
            extent: granted.extent,
            format: granted.format.format,
            layout: if age.is_some() { present_layout } else { vk::ImageLayout::UNDEFINED },
            present_layout,
            age,
        };
        let images_changed = presenter.seen_generation != granted.generation;
        presenter.request.restart(held.index, sync);
        Ok(Self {
            presenter,
            held,
            image,
            access: None,
            images_changed,
            caller_signals_fence: false,
            is_spent: false,
        })
    }

    /// The image.
    #[inline]
    pub fn image(&self) -> &Image {
        &self.image
    }

    /// Numbers the frames that are presented, from 1.
    pub fn id(&self) -> u64 {
        self.presenter.last_frame + 1
    }

    /// Which of the [frames in flight](crate::Config::frames_in_flight) this is. The GPU has
    /// finished the last frame that had this slot, so whatever you keep for it is free.
    pub fn slot(&self) -> usize {
        self.presenter.swapchain.lifetimes.slots.position()
    }

    /// Whether the swapchain is new since the last present, so that what you keep for each image
    /// must be made again.
    pub fn images_changed(&self) -> bool {
        self.images_changed
    }

    /// What the swapchain is like.
    pub fn granted(&self) -> &Granted {
        self.presenter.granted().expect("a frame keeps its swapchain current")
    }

    /// The presenter, for what can be read from it.
    pub fn presenter(&self) -> &Presenter {
        self.presenter
    }

    /// Adds to what has changed since the last frame, which may save the compositor work. It is only
    /// a hint, so the whole image must still be right. The rectangle is in the window's orientation.
    pub fn add_damage(&mut self, rectangle: vk::Rect2D) {
        let Presenter { swapchain, request, .. } = &mut *self.presenter;
        if let Some(current) = swapchain.current()
            && swapchain.context.features().incremental_present
        {
            request.add_damage(&current.granted, rectangle);
        }
    }

    /// Says which start this frame belongs to, when a [`FrameWaiter`](crate::FrameWaiter) started it.
    /// Frames that were started before it and not presented are taken as skipped.
    pub fn set_start(&mut self, start: FrameStart) {
        self.presenter.schedule.set_start(start);
    }

    /// Asks that the frame not be shown before this time, in place of any target of the pacer's.
    ///
    /// The FIFO modes heed it. Where the surface takes no absolute target times, presenting waits
    /// until the frame can no longer be early, for at most the [timeout](crate::Config::timeout).
    pub fn set_target_time(&mut self, time: Timestamp) {
        self.presenter.request.target = Some(time);
    }

    /// Says how [`present_with`](Self::present_with) will write the image. The default is the first
    /// of colour attachment and transfer that the usage has. What the usage lacks becomes general.
    pub fn set_access(&mut self, access: Access) {
        self.access = Some(access);
    }

    /// Chains a struct of your own to the present.
    ///
    /// # Safety
    /// It must be valid there, with its extension enabled, and not be one that the runtime chains
    /// itself: present ids, fences, modes, regions, present timing, GOOGLE times or device masks.
    pub unsafe fn push_next<T: vk::Extends<vk::PresentInfoKHR<'a>>>(&mut self, next: &'a mut T) {
        let chain = &mut self.presenter.request.info.p_next;
        *chain = vk::PresentInfoKHR { p_next: *chain, ..Default::default() }.push_next(next).p_next;
    }

    /// Has `record` write the frame's commands, then submits and presents them.
    ///
    /// The command buffer is recording, and the image is in [`Image::layout`]; leave both so. The
    /// runtime does the layout changes and all synchronisation. Do what can fail beforehand, while
    /// the frame can still be dropped.
    ///
    /// # Errors
    /// [`DeviceLost`](crate::Error::DeviceLost); or [`OutOfMemory`](crate::Error::OutOfMemory),
    /// [`WindowInUse`](crate::Error::WindowInUse) or [`Vulkan`](crate::Error::Vulkan) once four
    /// attempts in a row have failed.
    #[inline]
    pub fn present_with(
        mut self,
        record: impl FnOnce(vk::CommandBuffer, &Image),
    ) -> Result<Presented> {
        let (commands, image, access) =
            self.begin().map_err(|error| self.presenter.swapchain.pass_on(error))?;
        record(commands, &image);
        self.end(commands, &image, access)
            .map_err(|error| self.presenter.swapchain.pass_on(error))?;
        self.finish()
    }

    #[inline]
    fn begin(&self) -> Result<(vk::CommandBuffer, Image, Access)> {
        let (device, slot, granted) = (
            self.presenter.context().device(),
            self.presenter.swapchain.lifetimes.slots.current(),
            self.granted(),
        );
        let access = Access::choose(self.access, granted.usage);
        let (stage, flags, mut layout) = access.scope();
        let mut before = (stage, vk::AccessFlags::empty(), self.image.layout);
        if granted.mode.is_shared() {
            // It keeps its one layout, and no acquire orders this frame after the last.
            layout = self.image.present_layout;
            (before.0, before.1) =
                (vk::PipelineStageFlags::ALL_COMMANDS, vk::AccessFlags::MEMORY_WRITE);
        }
        let once = vk::CommandBufferBeginInfo::default()
            .flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        // SAFETY: the slot is free, so its pool is idle, and the image is ours and in that layout.
        unsafe {
            retry_out_of_memory(|| {
                device.reset_command_pool(slot.pool, vk::CommandPoolResetFlags::empty())
            })
            .during("vkResetCommandPool")?;
            device.begin_command_buffer(slot.commands, &once).during("vkBeginCommandBuffer")?;
            barrier(device, slot.commands, self.image.handle, before, (stage, flags, layout));
        }
        Ok((slot.commands, Image { layout, ..self.image }, access))
    }

    #[inline]
    fn end(&mut self, commands: vk::CommandBuffer, image: &Image, access: Access) -> Result<()> {
        let (device, (stage, flags, _)) = (self.presenter.context().device(), access.scope());
        let after = (
            vk::PipelineStageFlags::BOTTOM_OF_PIPE,
            vk::AccessFlags::empty(),
            image.present_layout,
        );
        // SAFETY: the buffer is still recording and the image in its layout, unless the application's
        // own unsafe code broke that.
        unsafe {
            barrier(device, commands, image.handle, (stage, flags, image.layout), after);
            device.end_command_buffer(commands).during("vkEndCommandBuffer")?;
        }
        self.presenter.swapchain.lifetimes.submit(Batch {
            wait_stage: self.held.awaits_semaphore.then_some(stage),
            commands: Some(commands),
            signal: self.presenter.request.sync.semaphore,
            ..Batch::default()
        })
    }

    /// What your submission must wait on before it touches the image. A shared image has it only in
    /// its first frame.
    pub fn wait_semaphore(&self) -> Option<vk::Semaphore> {
        let lifetimes = &self.presenter.swapchain.lifetimes;
        lifetimes.expose();
        self.held.awaits_semaphore.then(|| lifetimes.slots.current().sync.semaphore)
    }

    /// What your submission must signal when the image is complete. Only a shared image may lack it.
    pub fn signal_semaphore(&self) -> Option<vk::Semaphore> {
        self.presenter.swapchain.lifetimes.expose();
        self.presenter.request.sync.semaphore
    }

    /// A fence for your last submission to signal. If you do not take it, the runtime makes a
    /// submission of its own to learn when the frame is done.
    pub fn take_fence(&mut self) -> vk::Fence {
        self.caller_signals_fence = true;
        self.presenter.swapchain.lifetimes.expose();
        self.presenter.swapchain.lifetimes.slots.current().sync.fence
    }

    /// Presents what you have submitted yourself.
    ///
    /// # Errors
    /// Those of [`present_with`](Self::present_with).
    ///
    /// # Safety
    /// You must have submitted work, to a queue of the [render queue's](crate::Context::queue)
    /// family, that:
    /// - waits on [`wait_semaphore`](Self::wait_semaphore) before it touches the image;
    /// - takes the image from [`Image::layout`] to [`Image::present_layout`];
    /// - then signals [`signal_semaphore`](Self::signal_semaphore);
    /// - signals the fence if you [took](Self::take_fence) it, and otherwise is on the render queue.
    pub unsafe fn present(mut self) -> Result<Presented> {
        let swapchain = &mut self.presenter.swapchain;
        if self.caller_signals_fence {
            swapchain.lifetimes.slots.note_foreign_submission();
            swapchain.lifetimes.note_submitted();
        } else {
            // If this fails, the frame is written off like one that was dropped.
            swapchain.lifetimes.expose();
            swapchain
                .lifetimes
                .submit(Batch::default())
                .map_err(|error| swapchain.pass_on(error))?;
        }
        self.finish()
    }

    #[inline]
    fn finish(&mut self) -> Result<Presented> {
        self.is_spent = true;
        self.presenter.present()
    }
}

impl fmt::Debug for Frame<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Frame")
            .field("id", &self.id())
            .field("image", &self.image)
            .finish_non_exhaustive()
    }
}

impl Drop for Frame<'_> {
    #[inline]
    fn drop(&mut self) {
        if !self.is_spent
            && let Err(error) = self.presenter.release_unused()
        {
            log::warn!("could not release an unused image: {error}");
        }
    }
}
