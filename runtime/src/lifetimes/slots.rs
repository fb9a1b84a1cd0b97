//! The frames in flight.

use std::time::{Duration, Instant};

use vblank_vk::vk;

use super::markers::Markers;
use super::sync::{Pair, create_fence, wait_and_reset};
use crate::deadline::{Deadline, LONGEST_WAIT};
use crate::error::{During, retry_out_of_memory};
use crate::{Context, Result};

/// Numbers the submissions, from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Serial(u64);

#[derive(Clone, Copy, Default)]
pub struct Slot {
    /// The acquire semaphore, and a fence that is unsignalled whenever the slot is free.
    pub sync: Pair,
    pub pool: vk::CommandPool,
    pub commands: vk::CommandBuffer,
    pending: Option<Serial>,
    /// The application submitted the fence, perhaps to another queue.
    is_foreign: bool,
}

/// One batch for the render queue. The default is empty.
#[derive(Clone, Copy, Default)]
pub struct Batch {
    /// The stage at which it waits on the slot's acquire semaphore, if it does.
    pub wait_stage: Option<vk::PipelineStageFlags>,
    pub commands: Option<vk::CommandBuffer>,
    pub signal: Option<vk::Semaphore>,
    pub device_mask: Option<u32>,
}

/// What is known about a fence that is overdue.
enum Stall {
    Since(Instant),
    /// These were submitted after that serial. If they signal first, the earlier fence is lost.
    Probing(Markers, Serial),
}

/// A ring of slots, used in turn.
pub struct Slots {
    context: Context,
    ring: Vec<Slot>,
    next: usize,
    submitted: Serial,
    stall: Option<Stall>,
}

impl Slots {
    pub fn new(context: &Context) -> Self {
        Self {
            context: context.clone(),
            ring: Vec::new(),
            next: 0,
            submitted: Serial(0),
            stall: None,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.ring.len()
    }

    /// The index of the slot that the coming frame uses.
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

    fn next_serial(&self) -> Serial {
        Serial(self.submitted.0 + 1)
    }

    /// Whether this submission, and each before it, has been seen to finish.
    pub fn has_finished(&self, serial: Serial) -> bool {
        serial <= self.submitted
            && self.ring.iter().all(|slot| slot.pending.is_none_or(|pending| pending > serial))
    }

    /// Submits with the current slot's fence, and moves on. The slot must be free.
    #[inline]
    pub fn submit(&mut self, batch: Batch) -> Result<()> {
        self.queue_submit(batch, self.current().sync)?;
        self.advance(false);
        Ok(())
    }

    /// The application has submitted the current slot's fence.
    pub fn note_foreign_submission(&mut self) {
        self.advance(true);
    }

    /// Gives the current slot a new semaphore and fence, submits an empty batch with that, and
    /// returns the old ones.
    pub fn replace_current_sync(&mut self) -> Result<Pair> {
        let new = Pair::create(&self.context)?;
        // SAFETY: a submission that fails uses nothing.
        let discard = |_: &_| unsafe { new.destroy(&self.context) };
        self.queue_submit(Batch::default(), new).inspect_err(discard)?;
        let old = std::mem::replace(&mut self.ring[self.next].sync, new);
        self.advance(false);
        Ok(old)
    }

    #[inline]
    fn advance(&mut self, is_foreign: bool) {
        self.submitted = self.next_serial();
        let slot = &mut self.ring[self.next];
        (slot.pending, slot.is_foreign) = (Some(self.submitted), is_foreign);
        self.next = if self.next + 1 == self.ring.len() { 0 } else { self.next + 1 };
    }

    fn queue_submit(&self, batch: Batch, sync: Pair) -> Result<()> {
        let wait = batch.wait_stage.map(|_| sync.semaphore);
        let mut info = vk::SubmitInfo::default()
            .wait_semaphores(wait.as_slice())
            .wait_dst_stage_mask(batch.wait_stage.as_slice())
            .command_buffers(batch.commands.as_slice())
            .signal_semaphores(batch.signal.as_slice());
        // Unless it is told otherwise, a device group works on its first device.
        let masks = [batch.device_mask.unwrap_or(1)];
        let first = [masks[0].trailing_zeros()];
        let mut group = batch.device_mask.map(|_| {
            vk::DeviceGroupSubmitInfo::default()
                .wait_semaphore_device_indices(&first[..info.wait_semaphore_count as usize])
                .command_buffer_device_masks(&masks[..info.command_buffer_count as usize])
                .signal_semaphore_device_indices(&first[..info.signal_semaphore_count as usize])
        });
        push_some!(info, group);
        let device = self.context.device();
        // SAFETY: the queue is locked, the fence is unsignalled, the semaphore that is waited on has
        // its signal pending, and `Lifetimes` gave the other out as free.
        let submit = |queue| unsafe { device.queue_submit(queue, &[info], sync.fence) };
        self.context
            .with_queue(|queue| retry_out_of_memory(|| submit(queue)))
            .during("vkQueueSubmit")
    }

    /// Waits for the current slot to be free, and says whether that happened in time.
    #[inline]
    pub fn wait_for_current(&mut self, deadline: Deadline) -> Result<bool> {
        self.wait_by(self.next, deadline)
    }

    /// Waits once for this submission alone, and says whether it has ended.
    pub fn wait_for(&mut self, serial: Serial, timeout: Duration) -> Result<bool> {
        let index = self.ring.iter().position(|slot| slot.pending == Some(serial));
        index.map_or(Ok(true), |index| self.wait(index, timeout))
    }

    /// Waits for this submission and each before it, and says whether they ended in time.
    pub fn wait_through(&mut self, serial: Serial, deadline: Deadline) -> Result<bool> {
        for index in 0..self.ring.len() {
            let is_wanted = self.ring[index].pending.is_some_and(|pending| pending <= serial);
            if is_wanted && !self.wait_by(index, deadline)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline]
    fn wait_by(&mut self, index: usize, deadline: Deadline) -> Result<bool> {
        // The usual case does not read the clock.
        Ok(self.wait(index, Duration::ZERO)? || self.wait_long(index, deadline)?)
    }

    fn wait_long(&mut self, index: usize, deadline: Deadline) -> Result<bool> {
        loop {
            let start = self.context.now();
            let timeout = deadline.next_wait(start);
            if !timeout.is_zero() && self.wait(index, timeout)? {
                return Ok(true);
            }
            self.investigate_stall(start)?;
            let is_free = self.ring[index].pending.is_none();
            // A wait that ends early would make this loop spin.
            if is_free || timeout < LONGEST_WAIT || self.context.now() - start < timeout / 2 {
                return Ok(is_free);
            }
        }
    }

    #[inline]
    fn wait(&mut self, index: usize, timeout: Duration) -> Result<bool> {
        let slot = &mut self.ring[index];
        if slot.pending.is_some()
            // SAFETY: the fence is this slot's own.
            && unsafe { wait_and_reset(&self.context, slot.sync.fence, timeout) }?
        {
            slot.pending = None;
            self.stall.take_if(|stall| matches!(stall, Stall::Since(_)));
        }
        Ok(slot.pending.is_none())
    }

    /// Tells a slow GPU from a lost device or a lost fence, by later fences on the same queues.
    #[cold]
    fn investigate_stall(&mut self, start: Instant) -> Result<()> {
        let (context, now) = (&self.context, self.context.now());
        match self.stall.get_or_insert(Stall::Since(start)) {
            Stall::Since(since) if now - *since < LONGEST_WAIT => Ok(()),
            stall @ Stall::Since(_) => {
                let mut markers = Markers::default();
                let queues = context.render_family_queues();
                let added = queues.iter().try_for_each(|&queue| markers.add(context, queue));
                // An incomplete set proves nothing.
                *stall =
                    Stall::Probing(markers, if added.is_ok() { self.submitted } else { Serial(0) });
                added
            }
            Stall::Probing(markers, serial) => {
                let serial = *serial;
                if markers.wait(context, Deadline { start: now, timeout: Duration::ZERO })? {
                    self.stall = None;
                    self.replace_lost_fences(serial)?;
                }
                Ok(())
            }
        }
    }

    /// The context's queues must have finished all that was submitted up to `serial`.
    fn replace_lost_fences(&mut self, serial: Serial) -> Result<()> {
        for index in 0..self.ring.len() {
            let Slot { pending, is_foreign, .. } = self.ring[index];
            let is_over = (!is_foreign || self.context.knows_all_queues())
                && pending.is_some_and(|pending| pending <= serial);
            if is_over && !self.wait(index, Duration::ZERO)? {
                log::warn!("a frame's fence never signalled; replacing it");
                let slot = &mut self.ring[index];
                let lost = std::mem::replace(&mut slot.sync.fence, create_fence(&self.context)?);
                slot.pending = None;
                // SAFETY: a later submission to its queue has completed.
                unsafe { self.context.device().destroy_fence(lost, None) };
            }
        }
        Ok(())
    }

    pub fn may_be_on_unknown_queue(&self) -> bool {
        !self.context.knows_all_queues()
            && self.ring.iter().any(|slot| slot.is_foreign && slot.pending.is_some())
    }

    /// Whether a probe may still be on the queue.
    pub fn is_probing(&self) -> bool {
        matches!(self.stall, Some(Stall::Probing(..)))
    }

    /// Changes the number of slots, and says whether that worked in time. No image may be held.
    pub fn resize(&mut self, count: usize, deadline: Deadline) -> Result<bool> {
        if !self.wait_through(self.submitted, deadline)? {
            return Ok(false);
        }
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
        Ok(true)
    }

    fn fill(&self, slot: &mut Slot) -> Result<()> {
        let device = self.context.device();
        slot.sync = Pair::create(&self.context)?;
        let pool = vk::CommandPoolCreateInfo::default()
            .flags(vk::CommandPoolCreateFlags::TRANSIENT)
            .queue_family_index(self.context.queue().family);
        // SAFETY: the family is the context's.
        slot.pool = retry_out_of_memory(|| unsafe { device.create_command_pool(&pool, None) })
            .during("vkCreateCommandPool")?;
        let buffer = vk::CommandBufferAllocateInfo::default()
            .command_pool(slot.pool)
            .command_buffer_count(1);
        // SAFETY: the pool is new.
        slot.commands = retry_out_of_memory(|| unsafe { device.allocate_command_buffers(&buffer) })
            .during("vkAllocateCommandBuffers")?[0];
        Ok(())
    }

    /// # Safety
    /// The last slot must not be in use.
    unsafe fn destroy_last(&mut self) {
        let Some(slot) = self.ring.pop() else { return };
        // SAFETY: the caller vouches for the slot. Destroying a null handle does nothing.
        unsafe {
            self.context.device().destroy_command_pool(slot.pool, None);
            slot.sync.destroy(&self.context);
        }
    }

    /// # Safety
    /// Nothing that was submitted may still be under way.
    pub unsafe fn destroy_all(&mut self) {
        // SAFETY: the caller's promise covers it.
        unsafe {
            while !self.ring.is_empty() {
                self.destroy_last();
            }
            if let Some(Stall::Probing(mut markers, _)) = self.stall.take() {
                markers.destroy(&self.context);
            }
        }
        self.next = 0;
    }
}
