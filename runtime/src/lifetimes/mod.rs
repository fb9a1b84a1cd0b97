//! The one owner of every object that the GPU or the display may still be using.
//!
//! - A **slot** (acquire semaphore, command buffer, fence) is free once its fence has signalled.
//! - A **present semaphore** is free once its present fence has signalled. Without those fences
//!   there is one for each image, which is free once that image has been acquired again. The fence
//!   of the rendering proves nothing about it.
//! - A **retired swapchain** goes once its frames are rendered and its presents are done. Without
//!   present fences, they are done once a later present is: when an image of a later swapchain has
//!   come back, and a frame that waited for it has finished.

mod presents;
mod slots;
mod swapchain;

use std::collections::VecDeque;
use std::time::Duration;

use vblank_vk::vk;

pub use self::presents::PresentSync;
use self::presents::Presents;
use self::slots::Serial;
pub use self::slots::Slots;
pub use self::swapchain::Swapchain;
use crate::error::{During, persist};
use crate::{Context, Error, Result};

/// When more swapchains than this are waiting, the presenter waits for them.
const MOST_RETIRED: usize = 8;
/// How long a present fence gets before the queue is idled instead. Some drivers never signal the
/// fence of a failed present.
const FENCE_PATIENCE: Duration = Duration::from_secs(1);

pub struct Lifetimes {
    context: Context,
    pub slots: Slots,
    pub current: Option<Swapchain>,
    presents: Presents,
    retired: VecDeque<Retired>,
}

struct Retired {
    swapchain: Swapchain,
    /// The submission whose end shows that nothing uses it; none until there is one.
    free_after: Option<Serial>,
}

impl Lifetimes {
    pub fn new(context: &Context) -> Self {
        Self {
            context: context.clone(),
            slots: Slots::new(context),
            current: None,
            presents: Presents::new(context),
            retired: VecDeque::new(),
        }
    }

    pub fn retiring(&self) -> usize {
        self.retired.len()
    }

    pub fn oldest_generation(&self) -> Option<u64> {
        self.retired
            .front()
            .map(|retired| &retired.swapchain)
            .or(self.current.as_ref())
            .map(|swapchain| swapchain.granted.generation)
    }

    /// Moves the current swapchain to the retired ones. No image of it may be held.
    pub fn retire(&mut self) {
        if let Some(swapchain) = self.current.take() {
            let is_proven = self.context.features().maintenance1 || !swapchain.has_presented;
            self.retired.push_back(Retired {
                swapchain,
                free_after: is_proven.then(|| self.slots.last_submitted()),
            });
        }
    }

    /// Notes that the coming submission waits for an image that has been presented and come back.
    #[inline]
    pub fn image_came_back(&mut self) {
        for retired in &mut self.retired {
            retired.free_after.get_or_insert(self.slots.next_serial());
        }
    }

    /// What the coming present of this image is to wait on and signal.
    #[inline]
    pub fn present_sync(&mut self, image: u32) -> Result<PresentSync> {
        match &self.current {
            Some(_) if self.context.features().maintenance1 => self.presents.next(),
            current => Ok(PresentSync {
                semaphore: current
                    .as_ref()
                    .and_then(|current| current.images[image as usize].rendered),
                fence: None,
            }),
        }
    }

    /// Hands the objects of [`Self::present_sync`] to the current swapchain, once something has
    /// signalled the semaphore. Unless the present was queued, they are never used again.
    #[inline]
    pub fn commit_present(&mut self, was_queued: bool) {
        if let Some(current) = &mut self.current {
            current.has_presented = true;
            self.presents.commit(current.granted.generation, was_queued);
        }
    }

    /// Recycles and destroys whatever has become free. It waits only if too much has piled up.
    #[inline]
    pub fn collect(&mut self) -> Result<()> {
        self.presents.recycle()?;
        if self.retired.is_empty() { Ok(()) } else { self.collect_retired() }
    }

    fn collect_retired(&mut self) -> Result<()> {
        if self.retired.len() > MOST_RETIRED {
            let oldest = &self.retired[0];
            let (generation, free_after) = (oldest.swapchain.granted.generation, oldest.free_after);
            match free_after {
                Some(serial) if self.presents.wait_for(generation, FENCE_PATIENCE)? => {
                    self.slots.wait_through(serial)?
                }
                _ => return self.drain_retired(),
            }
        }
        while let Some(oldest) = self.retired.front() {
            let generation = oldest.swapchain.granted.generation;
            if !oldest.free_after.is_some_and(|serial| self.slots.has_finished(serial))
                || self.presents.are_pending(generation)
            {
                break;
            }
            self.destroy_oldest();
        }
        Ok(())
    }

    /// Waits for every retired swapchain and destroys it.
    pub fn drain_retired(&mut self) -> Result<()> {
        let Some(newest) = self.retired.back().map(|retired| retired.swapchain.granted.generation)
        else {
            return Ok(());
        };
        let waited = self.wait_for_all(newest);
        // A lost device uses nothing any more. After any other failure, the objects may be in use.
        if matches!(waited, Ok(()) | Err(Error::DeviceLost)) {
            while !self.retired.is_empty() {
                self.destroy_oldest();
            }
        }
        waited
    }

    fn wait_for_all(&mut self, generation: u64) -> Result<()> {
        self.slots.wait_through(self.slots.last_submitted())?;
        if self.context.features().maintenance1
            && self.presents.wait_for(generation, FENCE_PATIENCE)?
        {
            return Ok(());
        }
        let (device, queue) = (self.context.device(), self.context.present_queue().handle);
        // SAFETY: the queue is locked.
        self.context
            .with_queue(|_| persist(|| unsafe { device.queue_wait_idle(queue) }))
            .during("vkQueueWaitIdle")
    }

    fn destroy_oldest(&mut self) {
        if let Some(Retired { swapchain, .. }) = self.retired.pop_front() {
            let generation = swapchain.granted.generation;
            // SAFETY: each caller has seen that its frames and presents are over.
            unsafe {
                swapchain.destroy(&self.context);
                self.presents.destroy_through(generation);
            }
        }
    }

    /// Waits for everything and destroys it. If that cannot be done safely it says so, and leaks.
    pub fn shut_down(&mut self) -> bool {
        self.retire();
        let drained = self
            .drain_retired()
            .and_then(|()| self.slots.wait_through(self.slots.last_submitted()));
        if let Err(error) = drained
            && !matches!(error, Error::DeviceLost)
        {
            log::error!("leaking a swapchain that may still be in use: {error}");
            return false;
        }
        // SAFETY: all work has ended.
        unsafe {
            self.slots.destroy_all();
            self.presents.destroy_spare();
        }
        true
    }
}

fn create_semaphore(context: &Context) -> Result<vk::Semaphore> {
    // SAFETY: the default create info is valid.
    persist(|| unsafe {
        context.device().create_semaphore(&vk::SemaphoreCreateInfo::default(), None)
    })
    .during("vkCreateSemaphore")
}

fn create_fence(context: &Context) -> Result<vk::Fence> {
    // SAFETY: the default create info is valid.
    persist(|| unsafe { context.device().create_fence(&vk::FenceCreateInfo::default(), None) })
        .during("vkCreateFence")
}

/// Waits for a fence and, if it signals in time, resets it.
///
/// # Safety
/// The fence must be the caller's alone.
#[inline]
unsafe fn wait_and_reset(context: &Context, fence: vk::Fence, timeout: u64) -> Result<bool> {
    let device = context.device();
    // SAFETY: the caller owns the fence, and one that has signalled is not pending.
    unsafe {
        if persist(|| device.wait_for_fences(&[fence], true, timeout)).during("vkWaitForFences")?
            != vk::Result::SUCCESS
        {
            return Ok(false);
        }
        persist(|| device.reset_fences(&[fence])).during("vkResetFences").map(|()| true)
    }
}
