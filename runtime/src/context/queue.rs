//! Queues, and the lock that Vulkan wants around them.

use std::sync::{Mutex, PoisonError};

use vblank_vk::vk;

/// A queue, with its family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Queue {
    /// The queue.
    pub handle: vk::Queue,
    /// The index of its family.
    pub family: u32,
}

/// The lock under which an application shares its queues with the runtime. Any [`Mutex`] is one.
///
/// # Safety
/// It must run `work` exactly once, while no other thread uses that queue.
pub unsafe trait QueueLock: Send + Sync {
    /// Runs `work` with `queue` locked.
    fn while_locked(&self, queue: Queue, work: &mut dyn FnMut());
}

// SAFETY: the mutex keeps other threads from every queue.
unsafe impl<T: Send> QueueLock for Mutex<T> {
    fn while_locked(&self, _: Queue, work: &mut dyn FnMut()) {
        // A panic elsewhere leaves the queue as usable as it was.
        let _guard = self.lock().unwrap_or_else(PoisonError::into_inner);
        work();
    }
}

/// A context's queues, by role. Several roles may have the same queue.
#[derive(Clone, Copy, Debug)]
pub struct Queues {
    pub render: Queue,
    pub present: Queue,
    pub compute: Option<Queue>,
    pub transfer: Option<Queue>,
    /// The device has no others, as the builder created it.
    pub is_complete: bool,
}

impl Queues {
    pub fn distinct(self) -> Vec<Queue> {
        let mut distinct = vec![self.render];
        for queue in [Some(self.present), self.compute, self.transfer] {
            distinct.extend(queue.filter(|queue| !distinct.contains(queue)));
        }
        distinct
    }
}

/// A mutex for each queue, so that a present that blocks holds up no other queue.
pub struct QueueMutexes(Vec<(vk::Queue, Mutex<()>)>);

impl QueueMutexes {
    pub fn new(queues: Queues) -> Self {
        Self(queues.distinct().iter().map(|queue| (queue.handle, Mutex::new(()))).collect())
    }
}

// SAFETY: a queue always gets the same mutex. One of another context gets the render queue's.
unsafe impl QueueLock for QueueMutexes {
    fn while_locked(&self, queue: Queue, work: &mut dyn FnMut()) {
        let own = self.0.iter().find(|(handle, _)| *handle == queue.handle);
        own.unwrap_or(&self.0[0]).1.while_locked(queue, work);
    }
}
