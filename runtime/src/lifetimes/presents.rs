//! The pool of present fences, each with the semaphore that it guards. It is empty without
//! maintenance1.

use std::collections::VecDeque;
use std::time::Duration;

use vblank_vk::vk;

use super::{create_fence, create_semaphore, wait_and_reset};
use crate::timing::nanos;
use crate::{Context, Result};

/// Room for as many presents as any swapchain has under way, so that frames do not allocate.
const USUAL_PRESENTS: usize = 64;

/// What one present waits on, and what it signals.
#[derive(Clone, Copy, Default)]
pub struct PresentSync {
    /// None if nothing could prove it free again, which is so for a shared image without fences.
    pub semaphore: Option<vk::Semaphore>,
    pub fence: Option<vk::Fence>,
}

#[derive(Clone, Copy)]
struct Pair {
    semaphore: vk::Semaphore,
    fence: vk::Fence,
}

/// What the driver said to a present, and so what its fence can be trusted to do.
#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    /// The fence will signal.
    Accepted,
    /// The fence should signal, but on some drivers never does.
    Failed,
    /// Nothing was queued: the fence will not signal, and the semaphore stays signalled.
    NotQueued,
}

struct InUse {
    pair: Pair,
    generation: u64,
    fate: Fate,
}

pub struct Presents {
    context: Context,
    /// The last is the one that the coming present uses.
    spare: Vec<Pair>,
    /// Oldest first.
    in_use: VecDeque<InUse>,
}

impl Presents {
    pub fn new(context: &Context) -> Self {
        let room = if context.features().maintenance1 { USUAL_PRESENTS } else { 0 };
        Self {
            context: context.clone(),
            spare: Vec::with_capacity(room),
            in_use: VecDeque::with_capacity(room),
        }
    }

    /// The same pair until it is committed.
    pub fn next(&mut self) -> Result<PresentSync> {
        if self.spare.is_empty() {
            let semaphore = create_semaphore(&self.context)?;
            // SAFETY: the semaphore is new.
            let fence = create_fence(&self.context).inspect_err(|_| unsafe {
                self.context.device().destroy_semaphore(semaphore, None)
            })?;
            self.spare.push(Pair { semaphore, fence });
        }
        let pair = self.spare.last();
        Ok(PresentSync {
            semaphore: pair.map(|pair| pair.semaphore),
            fence: pair.map(|pair| pair.fence),
        })
    }

    #[inline]
    pub fn commit(&mut self, generation: u64, fate: Fate) {
        if let Some(pair) = self.spare.pop() {
            self.in_use.push_back(InUse { pair, generation, fate });
        }
    }

    pub fn are_pending(&self, generation: u64) -> bool {
        self.in_use
            .iter()
            .any(|present| present.fate != Fate::NotQueued && present.generation <= generation)
    }

    /// Takes back the pairs whose fences have signalled.
    #[inline]
    pub fn recycle(&mut self) -> Result<()> {
        // Each swapchain's fences signal in order, so the first that has not ends its turn.
        let (mut index, mut stalled) = (0, None);
        while let Some(&InUse { generation, fate, .. }) = self.in_use.get(index) {
            if stalled == Some(generation)
                || fate == Fate::NotQueued
                || !self.take_back(index, 0)?
            {
                index += 1;
                stalled = if fate == Fate::Accepted { Some(generation) } else { stalled };
            }
        }
        Ok(())
    }

    /// Waits for the presents with this fate of the swapchains up to this one, and says whether all
    /// ended in time.
    pub fn wait_for(&mut self, generation: u64, fate: Fate, patience: Duration) -> Result<bool> {
        while let Some(index) = self
            .in_use
            .iter()
            .position(|present| present.fate == fate && present.generation <= generation)
        {
            if !self.take_back(index, nanos(patience))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn take_back(&mut self, index: usize, timeout: u64) -> Result<bool> {
        let pair = self.in_use[index].pair;
        // SAFETY: the fence is the pool's own.
        let is_done = unsafe { wait_and_reset(&self.context, pair.fence, timeout) }?;
        if is_done {
            self.in_use.remove(index);
            self.spare.push(pair);
        }
        Ok(is_done)
    }

    /// # Safety
    /// The frames and presents of the swapchains up to this one must be over.
    pub unsafe fn destroy_through(&mut self, generation: u64) {
        while let Some(present) =
            self.in_use.front().filter(|present| present.generation <= generation)
        {
            // SAFETY: the caller's promise covers it.
            unsafe { self.destroy(present.pair) };
            self.in_use.pop_front();
        }
    }

    /// # Safety
    /// No frame may be under way.
    pub unsafe fn destroy_spare(&mut self) {
        while let Some(pair) = self.spare.pop() {
            // SAFETY: a spare pair is used only by the frame that is under way.
            unsafe { self.destroy(pair) };
        }
    }

    /// # Safety
    /// The pair must not be in use.
    unsafe fn destroy(&self, pair: Pair) {
        // SAFETY: the caller's promise is the same.
        unsafe {
            self.context.device().destroy_semaphore(pair.semaphore, None);
            self.context.device().destroy_fence(pair.fence, None);
        }
    }
}
