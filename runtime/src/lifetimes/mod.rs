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

use self::presents::Presents;
pub use self::presents::{Fate, PresentSync};
use self::slots::Serial;
pub use self::slots::Slots;
pub use self::swapchain::Swapchain;
use crate::error::{During, persist};
use crate::{Context, Error, Queue, Result};

/// With this many swapchains waiting, no other is made until one has gone.
const MOST_RETIRED: usize = 8;
/// How long the fence of a failed present gets, before idling the queue has to do instead.
const FAILED_PATIENCE: Duration = Duration::from_millis(200);
/// How long an accepted present gets when its swapchain has to go. Nothing can stand in for its fence.
const ACCEPTED_PATIENCE: Duration = Duration::from_secs(5);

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
    /// signalled the semaphore.
    #[inline]
    pub fn commit_present(&mut self, fate: Fate) {
        if let Some(current) = &mut self.current {
            current.has_presented = true;
            self.presents.commit(current.granted.generation, fate);
        }
    }

    /// Recycles and destroys whatever has become free, without waiting.
    #[inline]
    pub fn collect(&mut self) -> Result<()> {
        self.presents.recycle()?;
        while let Some(oldest) = self.retired.front() {
            let is_rendered =
                oldest.free_after.is_some_and(|serial| self.slots.has_finished(serial));
            if !is_rendered || self.presents.are_pending(oldest.swapchain.granted.generation) {
                break;
            }
            self.destroy_oldest();
        }
        Ok(())
    }

    /// Sees to it that one more swapchain can be retired, and says whether that worked in time.
    pub fn make_room(&mut self, timeout: Duration) -> Result<bool> {
        self.collect()?;
        if self.retired.len() < MOST_RETIRED {
            return Ok(true);
        }
        // Idling the queue, where it comes to that, frees them all at once.
        self.destroy_first(
            if self.context.features().maintenance1 { 1 } else { self.retired.len() },
            timeout,
        )
    }

    /// Waits for every retired swapchain and destroys it.
    pub fn drain_retired(&mut self) -> Result<()> {
        let is_drained =
            self.retired.is_empty() || self.destroy_first(self.retired.len(), ACCEPTED_PATIENCE)?;
        is_drained
            .then_some(())
            .ok_or_else(|| Error::from_vulkan("waiting for a present", vk::Result::TIMEOUT))
    }

    fn destroy_first(&mut self, count: usize, timeout: Duration) -> Result<bool> {
        let waited = self.wait_until_unused(count - 1, timeout);
        if matches!(waited, Ok(true))
            || waited.as_ref().is_err_and(|error| self.is_idle_after(error))
        {
            (0..count).for_each(|_| self.destroy_oldest());
        }
        waited
    }

    /// Waits for the retired swapchains up to the one at this place.
    fn wait_until_unused(&mut self, last: usize, timeout: Duration) -> Result<bool> {
        let (generation, has_fences) =
            (self.retired[last].swapchain.granted.generation, self.context.features().maintenance1);
        if !self.presents.wait_for(generation, Fate::Accepted, timeout)? {
            return Ok(false);
        }
        self.slots.wait_through(
            self.retired[last]
                .free_after
                .filter(|_| has_fences)
                .unwrap_or(self.slots.last_submitted()),
        )?;
        if !has_fences || !self.presents.wait_for(generation, Fate::Failed, FAILED_PATIENCE)? {
            self.idle(self.context.present_queue())?;
        }
        Ok(true)
    }

    /// Whether nothing is in use although a wait failed. On a lost device every wait ends, and
    /// counts as a success, but only for the work that it waited for.
    fn is_idle_after(&self, error: &Error) -> bool {
        let is_idle = |queue| matches!(self.idle(queue), Ok(()) | Err(Error::DeviceLost));
        matches!(error, Error::DeviceLost)
            && [self.context.queue(), self.context.present_queue()].into_iter().all(is_idle)
    }

    pub fn idle(&self, queue: Queue) -> Result<()> {
        // SAFETY: it runs with the queue locked.
        let wait = |queue| persist(|| unsafe { self.context.device().queue_wait_idle(queue) });
        self.context.locking(queue, wait).during("vkQueueWaitIdle")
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
            && !self.is_idle_after(&error)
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
