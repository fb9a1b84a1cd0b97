//! A context on the application's own device.

use std::ffi::CStr;
use std::fmt;
use std::sync::{Arc, Mutex};

use vblank_vk::{Device, Entry, Instance, vk};

use super::owner::Owner;
use super::{Adapter, Commands, Context, Features, Queue, QueueLock, Shared};
use crate::{Error, Result};

/// Makes a [`Context`] of an instance and device that the application created, with ash or anything
/// else, and goes on owning.
///
/// Create them with what [`InstanceRequirements`](super::InstanceRequirements) and
/// [`DeviceRequirements`](super::DeviceRequirements) name. `examples/ash_renderer.rs` shows it all.
#[must_use]
pub struct Adoption {
    entry: Entry,
    instance: Instance,
    physical_device: vk::PhysicalDevice,
    device: Device,
    queue: Queue,
    present_queue: Option<Queue>,
    features: Features,
    lock: Option<Arc<dyn QueueLock>>,
}

impl Adoption {
    /// Starts from a device and the queue to render on, which by default also presents.
    pub fn new(
        entry: &Entry,
        instance: &Instance,
        physical_device: vk::PhysicalDevice,
        device: &Device,
        queue_family: u32,
        queue: vk::Queue,
    ) -> Self {
        Self {
            entry: entry.clone(),
            instance: instance.clone(),
            physical_device,
            device: device.clone(),
            queue: Queue { handle: queue, family: queue_family },
            present_queue: None,
            features: Features::default(),
            lock: None,
        }
    }

    /// The optional features that the device was created with. By default the runtime uses none.
    pub fn features(self, features: Features) -> Self {
        Self { features, ..self }
    }

    /// Presents on another queue. If its family is another too, the images are shared by both.
    pub fn present_queue(self, family: u32, queue: vk::Queue) -> Self {
        Self { present_queue: Some(Queue { handle: queue, family }), ..self }
    }

    /// The application's own lock on the queues. Without it, use [`Context::with_queue`].
    pub fn queue_lock(self, lock: Arc<dyn QueueLock>) -> Self {
        Self { lock: Some(lock), ..self }
    }

    /// Makes the context.
    ///
    /// # Errors
    /// Unless the device has Vulkan 1.1 and `VK_KHR_swapchain`.
    ///
    /// # Safety
    /// - The handles must belong together, and outlive the context, its presenters, and any clone of
    ///   its instance or device.
    /// - The render queue's family must support graphics or compute.
    /// - Each of the features that has a feature struct must have been enabled through it.
    /// - While a presenter exists, other threads may use the queues only under the lock.
    pub unsafe fn adopt(self) -> Result<Context> {
        // SAFETY: the caller's promise is the same.
        unsafe { self.finish(false) }
    }

    /// # Safety
    /// As for [`Adoption::adopt`]. If it succeeds with `owns_handles`, it alone may destroy them.
    pub(super) unsafe fn finish(self, owns_handles: bool) -> Result<Context> {
        let Self { entry, instance, physical_device, device, queue, present_queue, features, lock } =
            self;
        if instance.api_version().min(device.api_version()) < vk::API_VERSION_1_1 {
            return Err(Error::VersionTooOld);
        }
        let (mut features, _) = features.backed_by(&|name: &CStr| device.has_extension(name));
        // SAFETY: the caller vouches that the handles belong together.
        let (commands, adapter) = unsafe {
            (
                Commands::load(&instance, physical_device, &device, &mut features)?,
                Adapter::describe(&instance, physical_device),
            )
        };
        let (instance, device) = if owns_handles {
            let owner = Arc::new(Owner { instance: instance.clone(), device: device.clone() });
            (instance.with_owner(owner.clone()), device.with_owner(owner))
        } else {
            (instance, device)
        };
        log::info!("presenting on {:?} with {features:?}", adapter.name);
        let (present_queue, lock) =
            (present_queue.unwrap_or(queue), lock.unwrap_or_else(|| Arc::new(Mutex::new(()))));
        Ok(Context(Arc::new(Shared {
            entry,
            instance,
            device,
            adapter,
            commands,
            features,
            queue,
            present_queue,
            lock,
        })))
    }
}

impl fmt::Debug for Adoption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Adoption")
            .field("device", &self.device.handle())
            .field("queue", &self.queue)
            .finish_non_exhaustive()
    }
}
