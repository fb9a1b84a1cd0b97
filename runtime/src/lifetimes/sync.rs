//! Creating, waiting for and destroying semaphores and fences.

use std::time::Duration;

use vblank_vk::vk;

use crate::deadline::nanos;
use crate::error::{During, retry_out_of_memory};
use crate::{Context, Result};

/// A semaphore, and the fence that says when it is free.
#[derive(Clone, Copy, Default)]
pub struct Pair {
    pub semaphore: vk::Semaphore,
    pub fence: vk::Fence,
}

impl Pair {
    pub fn create(context: &Context) -> Result<Self> {
        let mut pair = Self { semaphore: create_semaphore(context)?, ..Self::default() };
        // SAFETY: the semaphore is new.
        pair.fence = create_fence(context).inspect_err(|_| unsafe { pair.destroy(context) })?;
        Ok(pair)
    }

    /// # Safety
    /// Neither may be in use.
    pub unsafe fn destroy(self, context: &Context) {
        // SAFETY: the caller's promise is the same. Destroying a null handle does nothing.
        unsafe {
            context.device().destroy_semaphore(self.semaphore, None);
            context.device().destroy_fence(self.fence, None);
        }
    }
}

pub fn create_semaphore(context: &Context) -> Result<vk::Semaphore> {
    let info = vk::SemaphoreCreateInfo::default();
    // SAFETY: the default create info is valid.
    retry_out_of_memory(|| unsafe { context.device().create_semaphore(&info, None) })
        .during("vkCreateSemaphore")
}

pub fn create_fence(context: &Context) -> Result<vk::Fence> {
    let info = vk::FenceCreateInfo::default();
    // SAFETY: the default create info is valid.
    retry_out_of_memory(|| unsafe { context.device().create_fence(&info, None) })
        .during("vkCreateFence")
}

/// Waits for a fence and, if it signals in time, resets it.
///
/// # Safety
/// The fence must be the caller's alone.
#[inline]
pub unsafe fn wait_and_reset(
    context: &Context,
    fence: vk::Fence,
    timeout: Duration,
) -> Result<bool> {
    let (device, timeout) = (context.device(), nanos(timeout));
    // SAFETY: the caller owns the fence, and one that has signalled is not pending.
    unsafe {
        let status = retry_out_of_memory(|| device.wait_for_fences(&[fence], true, timeout));
        if status.during("vkWaitForFences")? != vk::Result::SUCCESS {
            return Ok(false);
        }
        retry_out_of_memory(|| device.reset_fences(&[fence])).during("vkResetFences")?;
    }
    Ok(true)
}
