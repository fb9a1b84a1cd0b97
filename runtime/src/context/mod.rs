//! The device and queues that presenters share.

mod adapter;
mod adoption;
mod builder;
mod commands;
mod features;
mod owner;
mod queue;
mod requirements;

use std::fmt;
use std::sync::Arc;

use vblank_vk::{Device, Entry, Instance, vk};

pub use self::adapter::Adapter;
pub use self::adoption::Adoption;
pub use self::builder::ContextBuilder;
pub(crate) use self::commands::Commands;
pub use self::features::Features;
pub use self::queue::{Queue, QueueLock};
pub(crate) use self::requirements::lists;
pub use self::requirements::{DeviceRequirements, InstanceRequirements};
use crate::{Result, SurfacelessSupport, surface};

/// A Vulkan device with a queue to render on and one to present on, which are usually the same.
///
/// Clones share it, and each [`Presenter`](crate::Presenter) holds one. When the last has gone, and
/// any clones of its [`Device`] and [`Instance`], those two are destroyed unless they were
/// [adopted](Adoption). So destroy your own objects first.
#[derive(Clone)]
pub struct Context(Arc<Shared>);

struct Shared {
    entry: Entry,
    instance: Instance,
    device: Device,
    adapter: Adapter,
    commands: Commands,
    features: Features,
    queue: Queue,
    present_queue: Queue,
    lock: Arc<dyn QueueLock>,
}

impl Context {
    /// Starts making a context with an instance and device of its own.
    pub fn builder() -> ContextBuilder {
        ContextBuilder::default()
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
        self.0.queue
    }

    /// The queue that frames are presented on.
    #[inline]
    pub fn present_queue(&self) -> Queue {
        self.0.present_queue
    }

    /// Gives `work` the render queue, while no presenter can touch it. `work` must not call a
    /// presenter, which would wait for the same lock.
    #[inline]
    pub fn with_queue<R>(&self, work: impl FnOnce(vk::Queue) -> R) -> R {
        self.locking(self.0.queue, work)
    }

    #[inline]
    pub(crate) fn locking<R>(&self, queue: Queue, work: impl FnOnce(vk::Queue) -> R) -> R {
        let (mut work, mut result) = (Some(work), None);
        self.0
            .lock
            .while_locked(queue, &mut || result = work.take().map(|work| work(queue.handle)));
        result.expect("a `QueueLock` runs its closure once")
    }

    /// What the device offers without a surface; none if the driver cannot say. On the desktop, it also takes a
    /// loader of 1.4.309 or later and a machine with one device.
    ///
    /// # Errors
    /// If the query fails.
    pub fn surfaceless_support(&self) -> Result<Option<SurfacelessSupport>> {
        surface::query_surfaceless(self)
    }

    #[inline]
    pub(crate) fn commands(&self) -> &Commands {
        &self.0.commands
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
