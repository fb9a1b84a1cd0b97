//! Empty submissions whose fences show that a queue has got past all that came before them. Unlike
//! `vkQueueWaitIdle`, they can be waited for with a timeout and without the queue's lock.

use vblank_vk::vk;

use super::sync::{create_fence, wait_and_reset};
use crate::deadline::Deadline;
use crate::error::{During, retry_out_of_memory};
use crate::{Context, Queue, Result};

#[derive(Default)]
pub struct Markers(Vec<vk::Fence>);

impl Markers {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, context: &Context, queue: Queue) -> Result<()> {
        let (device, fence) = (context.device(), create_fence(context)?);
        let batch = [vk::SubmitInfo::default()];
        // SAFETY: the queue is locked, and the fence is new.
        let submit =
            |queue| retry_out_of_memory(|| unsafe { device.queue_submit(queue, &batch, fence) });
        let submitted = context.lock_queue(queue, submit).during("vkQueueSubmit");
        match submitted {
            Ok(()) => self.0.push(fence),
            // SAFETY: a submission that fails uses nothing.
            Err(_) => unsafe { device.destroy_fence(fence, None) },
        }
        submitted
    }

    /// Says whether all have signalled in time, and destroys those that have.
    pub fn wait(&mut self, context: &Context, deadline: Deadline) -> Result<bool> {
        while let Some(&fence) = self.0.last() {
            // SAFETY: the fence is ours alone, and is destroyed only once it has signalled.
            unsafe {
                if !wait_and_reset(context, fence, deadline.next_wait(context.now()))? {
                    return Ok(false);
                }
                context.device().destroy_fence(fence, None);
            }
            self.0.pop();
        }
        Ok(true)
    }

    /// # Safety
    /// Their queues must have been idled.
    pub unsafe fn destroy(&mut self, context: &Context) {
        while let Some(fence) = self.0.pop() {
            // SAFETY: the caller's promise covers it.
            unsafe { context.device().destroy_fence(fence, None) };
        }
    }
}
