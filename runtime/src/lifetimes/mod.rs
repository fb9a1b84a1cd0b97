//! The one owner of every object that the GPU or the presentation engine may still be using.
//!
//! - A **slot** (acquire semaphore, command buffer, fence) is free once its fence has signalled, or
//!   a later fence of the same queue has.
//! - A **present semaphore** is free once its present fence has signalled. Without those fences
//!   there is one for each image, which is free once that image has been acquired again. The fence
//!   of the rendering proves nothing about it.
//! - A **retired swapchain** goes once its frames are rendered and its presents are done. Where
//!   present fences are absent or overdue, they are done once an image of a later swapchain has come
//!   back and a frame that waited for it has finished, or once the present queue has been idled.
//! - An **abandoned frame**, whose semaphores the application has seen, may or may not have been
//!   submitted. Its objects are never used again, and go with its swapchain.

mod markers;
mod presents;
mod retired;
mod slots;
mod swapchain;
mod sync;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use vblank_vk::vk;

use self::presents::Presents;
pub use self::presents::{Fate, PresentSync};
use self::retired::Retired;
pub use self::slots::{Batch, Serial, Slots};
pub use self::swapchain::Swapchain;
use crate::deadline::{Deadline, LONGEST_WAIT};
use crate::error::During;
use crate::{Context, Error, Result};

/// How long a recreation waits in order to destroy old swapchains that it does not have to.
const TIDYING_WAIT: Duration = Duration::from_millis(10);
/// How long teardown waits for a fence that may be on a queue that the context does not know, and so
/// cannot idle. It is longer than any GPU's watchdog.
const UNKNOWN_QUEUE_WAIT: Duration = Duration::from_secs(10);

/// An image that is acquired and not yet presented.
#[derive(Clone, Copy)]
pub struct Held {
    pub index: u32,
    /// The current slot's semaphore will signal, and something must wait on it.
    pub awaits_semaphore: bool,
}

pub struct Lifetimes {
    context: Context,
    pub slots: Slots,
    pub current: Option<Swapchain>,
    pub held: Option<Held>,
    /// The state of the current slot's semaphore and fence is unknown.
    is_exposed: AtomicBool,
    presents: Presents,
    retired: Retired,
    /// It ends when a swapchain's present fences stop signalling.
    pub trusts_present_fences: bool,
}

impl Lifetimes {
    pub fn new(context: &Context) -> Self {
        Self {
            context: context.clone(),
            slots: Slots::new(context),
            current: None,
            held: None,
            is_exposed: AtomicBool::new(false),
            presents: Presents::new(context),
            retired: Retired::new(context),
            trusts_present_fences: context.features().maintenance1,
        }
    }

    pub fn retiring(&self) -> usize {
        self.retired.len()
    }

    pub fn oldest_generation(&self) -> Option<u64> {
        let current = self.current.as_ref().map(|swapchain| swapchain.granted.generation);
        self.retired.oldest_generation().or(current)
    }

    /// Notes that someone else may use the frame's semaphores and fence.
    #[inline]
    pub fn expose(&self) {
        self.is_exposed.store(true, Relaxed);
    }

    /// Whether the swapchain has to be replaced for the state that its objects are in.
    #[inline]
    pub fn is_spoiled(&self) -> bool {
        self.is_exposed.load(Relaxed)
            || self
                .current
                .as_ref()
                .is_some_and(|current| current.has_present_fences && !self.trusts_present_fences)
    }

    /// Notes an acquired image, and says whether it has been presented before.
    #[inline]
    pub fn hold(&mut self, index: u32) -> bool {
        self.held = Some(Held { index, awaits_semaphore: true });
        self.has_come_back(index)
    }

    #[inline]
    fn has_come_back(&self, index: u32) -> bool {
        let image = self.current.as_ref().and_then(|current| current.images.get(index as usize));
        image.is_some_and(|image| image.last_frame.is_some())
    }

    /// What the coming present of this image is to wait on and signal.
    #[inline]
    pub fn present_sync(&mut self, image: u32) -> Result<PresentSync> {
        match &self.current {
            Some(current) if current.has_present_fences => self.presents.next(),
            current => Ok(PresentSync {
                semaphore: current
                    .as_ref()
                    .and_then(|current| current.images[image as usize].rendered),
                fence: None,
            }),
        }
    }

    /// Submits the current slot. If `batch` waits on the acquire semaphore, it is the held image's.
    #[inline]
    pub fn submit(&mut self, batch: Batch) -> Result<()> {
        let plan = self.current.as_ref().map(|current| &current.plan);
        let device_mask = plan.and_then(|plan| plan.fixed.device_group.map(|_| plan.device_mask));
        self.slots.submit(Batch { device_mask, ..batch })?;
        self.note_submitted();
        Ok(())
    }

    /// The slot has moved on, and the acquire semaphore has been waited on.
    #[inline]
    pub fn note_submitted(&mut self) {
        *self.is_exposed.get_mut() = false;
        if let Some(held @ Held { index, awaits_semaphore: true }) = self.held {
            self.held = Some(Held { awaits_semaphore: false, ..held });
            if self.has_come_back(index) {
                self.retired.note_image_came_back(self.slots.last_submitted());
            }
        }
    }

    /// Hands the objects of [`Self::present_sync`] to the current swapchain. Unless the present was
    /// queued, the swapchain must then be retired.
    #[inline]
    pub fn commit_present(&mut self, fate: Fate) {
        let Some(current) = &mut self.current else { return };
        current.has_presented = true;
        if !current.granted.mode.is_shared() || matches!(fate, Fate::NotQueued | Fate::Abandoned) {
            self.held = None;
        }
        if current.has_present_fences {
            let generation = current.granted.generation;
            self.presents.commit(generation, fate);
            if self.presents.are_piling_up(generation, current.images.len()) {
                log::warn!("present fences do not signal; doing without them");
                self.trusts_present_fences = false;
            }
        }
    }

    /// Lets go of the held image. It stays acquired, so its swapchain must be retired or told.
    pub fn abandon_held(&mut self) -> Result<()> {
        if *self.is_exposed.get_mut() {
            let generation = self.current.as_ref().map_or(0, |current| current.granted.generation);
            self.retired.await_other_queues()?;
            let old = self.slots.replace_current_sync()?;
            self.presents.keep(old, generation, Fate::Abandoned);
            *self.is_exposed.get_mut() = false;
            self.commit_present(Fate::NotQueued);
        } else if self.held.is_some_and(|held| held.awaits_semaphore) {
            // A semaphore with a signal pending can be neither reused nor destroyed.
            let wait_stage = Some(vk::PipelineStageFlags::ALL_COMMANDS);
            self.submit(Batch { wait_stage, ..Batch::default() })?;
        }
        self.held = None;
        Ok(())
    }

    /// Returns the held image to the driver, which must have maintenance1.
    pub fn release_held(&mut self) -> Result<()> {
        let (Some(held), Some(current)) = (self.held, &self.current) else { return Ok(()) };
        let indices = [held.index];
        let info = vk::ReleaseSwapchainImagesInfoKHR::default()
            .swapchain(current.handle)
            .image_indices(&indices);
        self.abandon_held()?;
        let Some(commands) = &self.context.commands().maintenance1 else { return Ok(()) };
        // SAFETY: the image is acquired, and no command has touched it since.
        unsafe { commands.release(&info) }.during("vkReleaseSwapchainImagesKHR")
    }

    /// Moves the current swapchain to the retired ones.
    pub fn retire(&mut self) -> Result<()> {
        self.abandon_held()?;
        self.push_retired();
        Ok(())
    }

    fn push_retired(&mut self) {
        if let Some(swapchain) = self.current.take() {
            self.retired.push(swapchain, self.slots.last_submitted());
        }
    }

    /// Recycles and destroys whatever has become free, without waiting.
    #[inline]
    pub fn collect(&mut self) -> Result<()> {
        self.presents.recycle()?;
        if self.retired.len() > 0 {
            self.retired.collect(&self.slots, &mut self.presents)?;
            // A shared image never comes back, so where fences fail, nothing would prove them free.
            if self.current.as_ref().is_some_and(|current| current.granted.mode.is_shared()) {
                self.destroy_retired(self.deadline(Duration::ZERO))?;
            }
        }
        Ok(())
    }

    /// Sees to it that one more swapchain can be retired, and says whether that worked in time.
    pub fn make_room(&mut self, deadline: Deadline) -> Result<bool> {
        self.collect()?;
        let briefly = self.deadline(deadline.next_wait(self.context.now()).min(TIDYING_WAIT));
        if !briefly.timeout.is_zero() {
            self.destroy_oldest(self.retired.excess().1, briefly)?;
        }
        self.destroy_oldest(self.retired.excess().0, deadline)
    }

    fn destroy_oldest(&mut self, count: usize, deadline: Deadline) -> Result<bool> {
        self.retired.destroy(count, &mut self.slots, &mut self.presents, deadline)
    }

    /// Destroys every retired swapchain, and says whether that worked in time.
    pub fn destroy_retired(&mut self, deadline: Deadline) -> Result<bool> {
        self.destroy_oldest(self.retired.len(), deadline)
    }

    /// Waits for everything and destroys it, which leaves this as it was when new.
    ///
    /// Fences get a second. Then the queues are idled, which ends when the GPU finishes or is lost:
    /// the application may destroy what its frames use as soon as this returns.
    pub fn destroy_all(&mut self) -> Result<()> {
        let patience =
            if self.slots.may_be_on_unknown_queue() { UNKNOWN_QUEUE_WAIT } else { LONGEST_WAIT };
        let deadline = self.deadline(patience);
        let is_settled = self.abandon_held().is_ok();
        if !is_settled {
            self.commit_present(Fate::NotQueued);
        }
        self.push_retired();
        let waited = self.slots.wait_through(self.slots.last_submitted(), deadline);
        let is_finished = is_settled
            && matches!(waited, Ok(true))
            && matches!(self.destroy_retired(self.deadline(LONGEST_WAIT)), Ok(true))
            && !self.slots.is_probing()
            && !self.retired.has_markers();
        let mut outcome = Ok(());
        if !is_finished {
            let mut queues = self.context.render_family_queues();
            queues.push(self.context.present_queue());
            for queue in queues {
                match self.context.wait_queue_idle(queue) {
                    // On a lost device every wait ends, and counts as a success.
                    lost @ Err(Error::DeviceLost) => outcome = lost,
                    idled => idled?,
                }
            }
        }
        // SAFETY: all work has ended.
        unsafe {
            self.retired.destroy_all(&mut self.presents);
            self.slots.destroy_all();
            self.presents.destroy_spare();
        }
        (self.held, self.is_exposed) = (None, AtomicBool::new(false));
        outcome
    }

    fn deadline(&self, timeout: Duration) -> Deadline {
        Deadline { start: self.context.now(), timeout }
    }
}
