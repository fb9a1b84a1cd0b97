//! The frames in flight.

use std::time::{Duration, Instant};

use vblank_vk::vk;

use super::{create_fence, create_semaphore, wait_and_reset};
use crate::error::{During, persist};
use crate::timing::nanos;
use crate::{Context, Result};

/// Numbers the submissions, from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Serial(u64);

#[derive(Clone, Copy, Default)]
pub struct Slot {
    pub acquired: vk::Semaphore,
    /// Unsignalled whenever the slot is free.
    pub fence: vk::Fence,
    pub pool: vk::CommandPool,
    pub commands: vk::CommandBuffer,
    pending: Option<Serial>,
}

/// A ring of slots, used in turn.
pub struct Slots {
    context: Context,
    ring: Vec<Slot>,
    next: usize,
    submitted: Serial,
}

impl Slots {
    pub fn new(context: &Context) -> Self {
        Self { context: context.clone(), ring: Vec::new(), next: 0, submitted: Serial(0) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.ring.len()
    }

    /// The place of the slot that the coming frame uses.
    #[inline]
    pub fn position(&self) -> usize {
        self.next
    }

    #[inline]
    pub fn current(&self) -> &Slot {
        &self.ring[self.next]
    }

    pub fn last_submitted(&self) -> Serial {
        self.submitted
    }

    pub fn next_serial(&self) -> Serial {
        Serial(self.submitted.0 + 1)
    }

    pub fn has_finished(&self, serial: Serial) -> bool {
        serial <= self.submitted
            && self.ring.iter().all(|slot| slot.pending.is_none_or(|pending| pending > serial))
    }

    /// Records that the current slot's fence has been submitted, and moves on.
    #[inline]
    pub fn advance(&mut self) {
        self.submitted = self.next_serial();
        self.ring[self.next].pending = Some(self.submitted);
        self.next = if self.next + 1 == self.ring.len() { 0 } else { self.next + 1 };
    }

    /// Waits for the current slot to be free, and says how much of the timeout is then left.
    #[inline]
    pub fn wait_for_current(&mut self, timeout: Duration) -> Result<Option<Duration>> {
        // The usual case does not read the clock.
        if self.free(self.next, 0)? {
            return Ok(Some(timeout));
        }
        let start = Instant::now();
        Ok((!timeout.is_zero() && self.free(self.next, nanos(timeout))?)
            .then(|| timeout.saturating_sub(start.elapsed())))
    }

    /// Waits for the latest submission, and says whether it ended in time.
    pub fn wait_for_latest(&mut self, timeout: Duration) -> Result<bool> {
        let latest = self.ring.iter().position(|slot| slot.pending == Some(self.submitted));
        latest.map_or(Ok(true), |latest| self.free(latest, nanos(timeout)))
    }

    /// Waits for the GPU, which either finishes or is lost.
    pub fn wait_through(&mut self, serial: Serial) -> Result<()> {
        for index in 0..self.ring.len() {
            while self.ring[index].pending.is_some_and(|pending| pending <= serial) {
                self.free(index, u64::MAX)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn free(&mut self, index: usize, timeout: u64) -> Result<bool> {
        let slot = &mut self.ring[index];
        // SAFETY: the fence is this slot's own.
        if slot.pending.is_some() && unsafe { wait_and_reset(&self.context, slot.fence, timeout) }?
        {
            slot.pending = None;
        }
        Ok(slot.pending.is_none())
    }

    /// Changes the number of slots. No image may be held.
    pub fn resize(&mut self, count: usize) -> Result<()> {
        self.wait_through(self.submitted)?;
        self.next = 0;
        while self.ring.len() > count {
            // SAFETY: every slot is free.
            unsafe { self.destroy_last() };
        }
        while self.ring.len() < count {
            let mut slot = Slot::default();
            let filled = self.fill(&mut slot);
            self.ring.push(slot);
            // SAFETY: the slot is new.
            filled.inspect_err(|_| unsafe { self.destroy_last() })?;
        }
        Ok(())
    }

    fn fill(&self, slot: &mut Slot) -> Result<()> {
        let device = self.context.device();
        slot.acquired = create_semaphore(&self.context)?;
        slot.fence = create_fence(&self.context)?;
        let pool = vk::CommandPoolCreateInfo::default()
            .flags(vk::CommandPoolCreateFlags::TRANSIENT)
            .queue_family_index(self.context.queue().family);
        // SAFETY: the family is the context's.
        slot.pool = persist(|| unsafe { device.create_command_pool(&pool, None) })
            .during("vkCreateCommandPool")?;
        let buffer = vk::CommandBufferAllocateInfo::default()
            .command_pool(slot.pool)
            .command_buffer_count(1);
        // SAFETY: the pool is new.
        slot.commands = persist(|| unsafe { device.allocate_command_buffers(&buffer) })
            .during("vkAllocateCommandBuffers")?[0];
        Ok(())
    }

    /// # Safety
    /// The last slot must not be in use.
    unsafe fn destroy_last(&mut self) {
        let (device, Some(slot)) = (self.context.device(), self.ring.pop()) else { return };
        // SAFETY: the caller vouches for the slot. Destroying a null handle does nothing.
        unsafe {
            device.destroy_command_pool(slot.pool, None);
            device.destroy_fence(slot.fence, None);
            device.destroy_semaphore(slot.acquired, None);
        }
    }

    /// # Safety
    /// No slot may be in use.
    pub unsafe fn destroy_all(&mut self) {
        while !self.ring.is_empty() {
            // SAFETY: the caller's promise covers it.
            unsafe { self.destroy_last() };
        }
    }
}
