//! The device and queues that presenters share.

mod adapter;
mod commands;
mod extensions;
mod features;
mod owner;
mod queue;

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use vblank_vk::{Device, Entry, Instance, vk};

pub use self::adapter::Adapter;
pub(crate) use self::commands::Commands;
pub(crate) use self::extensions::{FeatureStructs, lists};
pub use self::features::Features;
pub(crate) use self::owner::{owned_device, owned_instance};
pub use self::queue::{Queue, QueueLock};
pub(crate) use self::queue::{QueueMutexes, Queues};
use crate::Result;
use crate::clock::{Clock, Timebase};
use crate::error::{During, retry_out_of_memory};

/// A Vulkan device with a queue to render on and one to present on, which are usually the same.
///
/// Clones share it, and each [`Presenter`](crate::Presenter) holds one. When the last has gone, and
/// any clones of its [`Device`] and [`Instance`], those two are destroyed unless they were
/// [adopted](crate::Adoption). So destroy your own objects first.
#[derive(Clone)]
pub struct Context(Arc<Parts>);

pub(crate) struct Parts {
    pub entry: Entry,
    pub instance: Instance,
    pub device: Device,
    pub adapter: Adapter,
    pub commands: Commands,
    pub features: Features,
    pub queues: Queues,
    pub lock: Arc<dyn QueueLock>,
    pub timebase: Timebase,
}

impl Context {
    pub(crate) fn new(parts: Parts) -> Self {
        Self(Arc::new(parts))
    }

    /// The Vulkan loader.
    pub fn entry(&self) -> &Entry {
        &self.0.entry
    }

    /// The instance, with its commands.
    pub fn instance(&self) -> &Instance {
        &self.0.instance
    }

    /// The device, with its commands.
    #[inline]
    pub fn device(&self) -> &Device {
        &self.0.device
    }

    /// The physical device.
    pub fn adapter(&self) -> &Adapter {
        &self.0.adapter
    }

    /// The optional features that are in use.
    #[inline]
    pub fn features(&self) -> &Features {
        &self.0.features
    }

    /// The queue that frames are rendered on. Use its handle only inside [`Context::with_queue`].
    #[inline]
    pub fn queue(&self) -> Queue {
        self.0.queues.render
    }

    /// The queue that frames are presented on.
    #[inline]
    pub fn present_queue(&self) -> Queue {
        self.0.queues.present
    }

    /// The queue that [`ContextBuilder::compute_queue`](crate::ContextBuilder::compute_queue) asked
    /// for. Use its handle only inside [`Context::lock_queue`].
    pub fn compute_queue(&self) -> Option<Queue> {
        self.0.queues.compute
    }

    /// The queue that [`ContextBuilder::transfer_queue`](crate::ContextBuilder::transfer_queue)
    /// asked for. Use its handle only inside [`Context::lock_queue`].
    pub fn transfer_queue(&self) -> Option<Queue> {
        self.0.queues.transfer
    }

    /// Runs `work` with the render queue locked: [`lock_queue`](Self::lock_queue) for
    /// [`queue`](Self::queue).
    #[inline]
    pub fn with_queue<R>(&self, work: impl FnOnce(vk::Queue) -> R) -> R {
        self.lock_queue(self.queue(), work)
    }

    /// Runs `work` while no presenter, and no other caller of this, uses that queue of the context.
    ///
    /// Each `VkQueue` has a lock of its own, so two roles that got the same queue share one. `work`
    /// must therefore not lock a queue again, nor call a presenter.
    #[inline]
    pub fn lock_queue<R>(&self, queue: Queue, work: impl FnOnce(vk::Queue) -> R) -> R {
        let (mut work, mut result) = (Some(work), None);
        self.0
            .lock
            .while_locked(queue, &mut || result = work.take().map(|work| work(queue.handle)));
        result.expect("a `QueueLock` runs its closure once")
    }

    /// Waits for each queue of the context in turn, under its lock. Use it in place of
    /// `vkDeviceWaitIdle`, which would need every lock at once.
    ///
    /// # Errors
    /// [`DeviceLost`](crate::Error::DeviceLost) or [`OutOfMemory`](crate::Error::OutOfMemory).
    pub fn wait_idle(&self) -> Result<()> {
        self.0.queues.distinct().into_iter().try_for_each(|queue| self.wait_queue_idle(queue))
    }

    /// The queues that a frame may be submitted to, the render queue first.
    pub(crate) fn render_family_queues(&self) -> Vec<Queue> {
        let mut queues = self.0.queues.distinct();
        queues.retain(|queue| queue.family == self.queue().family);
        queues
    }

    pub(crate) fn knows_all_queues(&self) -> bool {
        self.0.queues.is_complete
    }

    pub(crate) fn wait_queue_idle(&self, queue: Queue) -> Result<()> {
        // SAFETY: it runs with the queue locked.
        let wait = |queue| retry_out_of_memory(|| unsafe { self.device().queue_wait_idle(queue) });
        self.lock_queue(queue, wait).during("vkQueueWaitIdle")
    }

    #[inline]
    pub(crate) fn commands(&self) -> &Commands {
        &self.0.commands
    }

    /// The clock that every timeout is measured on.
    #[inline]
    pub(crate) fn now(&self) -> Instant {
        self.0.timebase.instant()
    }

    #[inline]
    pub(crate) fn clock(&self) -> &Arc<dyn Clock> {
        &self.0.timebase.clock
    }

    pub(crate) fn sleep(&self, duration: Duration) {
        self.clock().sleep_until(self.clock().now() + duration);
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("adapter", self.adapter())
            .field("features", self.features())
            .finish_non_exhaustive()
    }
}
