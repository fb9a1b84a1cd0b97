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
