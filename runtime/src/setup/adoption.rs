//! A context on the application's own device.

use std::ffi::CStr;
use std::fmt;
use std::sync::Arc;

use vblank_vk::{Device, Entry, Instance, vk};

use crate::clock::{Clock, Timebase};
use crate::context::{Commands, Parts, QueueMutexes, Queues};
use crate::{Adapter, Context, Error, Features, Queue, QueueLock, Result};

/// Makes a [`Context`] of an instance and device that the application created, with ash or anything
/// else, and goes on owning.
///
/// Create them with what [`InstanceRequirements`](super::InstanceRequirements) and
/// [`DeviceRequirements`](super::DeviceRequirements) name. [`from_raw`](Self::from_raw)
/// takes another binding's handles; `examples/ash_renderer.rs` shows it all.
#[must_use]
pub struct Adoption {
    entry: Entry,
    instance: Instance,
    physical_device: vk::PhysicalDevice,
    device: Device,
    pub(super) queues: Queues,
    features: Features,
    lock: Option<Arc<dyn QueueLock>>,
    pub(super) timebase: Timebase,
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
        let render = Queue { handle: queue, family: queue_family };
        Self {
            entry: entry.clone(),
            instance: instance.clone(),
            physical_device,
            device: device.clone(),
            queues: Queues {
                render,
                present: render,
                compute: None,
                transfer: None,
                is_complete: false,
            },
            features: Features::default(),
            lock: None,
            timebase: Timebase::default(),
        }
    }

    /// The optional features that the device was created with. By default the runtime uses none.
    pub fn features(self, features: Features) -> Self {
        Self { features, ..self }
    }

    /// Presents on another queue. If its family is another too, the images use concurrent sharing.
    pub fn present_queue(self, family: u32, queue: vk::Queue) -> Self {
        Self { queues: Queues { present: Queue { handle: queue, family }, ..self.queues }, ..self }
    }

    /// The application's own lock on the queues. Without it each queue has a lock of its own, which
    /// [`Context::lock_queue`] takes.
    pub fn queue_lock(self, lock: Arc<dyn QueueLock>) -> Self {
        Self { lock: Some(lock), ..self }
    }

    /// The clock for pacing and for timeouts. The default is the system's.
    pub fn clock(self, clock: Arc<dyn Clock>) -> Self {
        Self { timebase: Timebase::new(clock), ..self }
    }

    /// Makes the context.
    ///
    /// # Errors
    /// - [`VersionTooOld`](Error::VersionTooOld) unless the device has Vulkan 1.1.
    /// - [`Load`](Error::Load) unless `VK_KHR_surface` and `VK_KHR_swapchain` are enabled.
    ///
    /// # Safety
    /// - The handles must belong together, and outlive the context, its presenters, and any clone of
    ///   its instance or device.
    /// - The render queue's family must support graphics or compute.
    /// - Each of the features that has a feature struct must have been enabled through it.
    /// - While a presenter exists, other threads may use the queues only under the lock.
    pub unsafe fn adopt(self) -> Result<Context> {
        let Self { entry, instance, physical_device, device, queues, features, lock, timebase } =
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
        log::info!("presenting on {:?} with {features:?}", adapter.name);
        let lock = lock.unwrap_or_else(|| Arc::new(QueueMutexes::new(queues)));
        Ok(Context::new(Parts {
            entry,
            instance,
            device,
            adapter,
            commands,
            features,
            queues,
            lock,
            timebase,
        }))
    }
}

impl fmt::Debug for Adoption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Adoption")
            .field("device", &self.device.handle())
            .field("queue", &self.queues.render)
            .finish_non_exhaustive()
    }
}
