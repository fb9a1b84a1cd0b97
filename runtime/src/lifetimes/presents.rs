//! The pool of present fences, each with the semaphore that it guards.

use std::time::Duration;

use vblank_vk::vk;

use super::sync::{Pair, wait_and_reset};
use crate::{Context, Result};

/// More presents than any swapchain has under way, unless its fences do not signal. There is room
/// for this many from the start, so that frames do not allocate.
const MOST_PRESENTS: usize = 64;

/// What one present waits on, and what it signals.
#[derive(Clone, Copy, Default)]
pub struct PresentSync {
    /// None if nothing could prove it free again, which is so for a shared image without fences.
    pub semaphore: Option<vk::Semaphore>,
    pub fence: Option<vk::Fence>,
}

/// What came of a present, and so what its fence can be trusted to do.
#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    /// The fence should signal.
    Accepted,
    /// The fence should signal, but on some drivers never does.
    Failed,
    /// Nothing was queued: the fence will not signal, and the semaphore may stay signalled.
    NotQueued,
    /// It is unknown what was queued: the application dropped a frame that it may have submitted, or
    /// a present ran out of memory, perhaps halfway.
    Abandoned,
}

#[derive(Clone, Copy)]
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
    in_use: Vec<InUse>,
}

impl Presents {
    pub fn new(context: &Context) -> Self {
        let room = if context.features().maintenance1 { MOST_PRESENTS } else { 0 };
        Self {
            context: context.clone(),
            spare: Vec::with_capacity(room),
            in_use: Vec::with_capacity(room),
        }
    }

    /// The same pair until it is committed.
    #[inline]
    pub fn next(&mut self) -> Result<PresentSync> {
        if self.spare.is_empty() {
            self.spare.push(Pair::create(&self.context)?);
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
            self.keep(pair, generation, fate);
        }
    }

    /// Keeps a pair until its fence signals or its swapchain is destroyed.
    #[inline]
    pub fn keep(&mut self, pair: Pair, generation: u64, fate: Fate) {
        self.in_use.push(InUse { pair, generation, fate });
    }

    pub fn any(&self, generation: u64, fate: Fate) -> bool {
        self.in_use.iter().any(|present| present.generation == generation && present.fate == fate)
    }

    /// Whether this swapchain's fences have stopped signalling.
    #[inline]
    pub fn are_piling_up(&self, generation: u64, images: usize) -> bool {
        let most = MOST_PRESENTS + images;
        self.in_use.len() >= most && self.in_use[self.in_use.len() - most].generation == generation
    }

    /// Takes back the pairs whose fences have signalled. One that never does holds up no other.
    #[inline]
    pub fn recycle(&mut self) -> Result<()> {
        let mut index = 0;
        while let Some(present) = self.in_use.get(index) {
            let can_signal = matches!(present.fate, Fate::Accepted | Fate::Failed);
            if !can_signal || !self.take_back(index, Duration::ZERO)? {
                index += 1;
            }
        }
        Ok(())
    }

    /// Waits for this swapchain's newest accepted present. The fences of the others come before it.
    pub fn wait_for_accepted(&mut self, generation: u64, timeout: Duration) -> Result<()> {
        let is_wanted =
            |present: &InUse| present.generation == generation && present.fate == Fate::Accepted;
        if let Some(index) = self.in_use.iter().rposition(is_wanted) {
            self.take_back(index, timeout)?;
        }
        self.recycle()
    }

    fn take_back(&mut self, index: usize, timeout: Duration) -> Result<bool> {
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
        while self.in_use.first().is_some_and(|present| present.generation <= generation) {
            // SAFETY: the caller's promise covers it.
            unsafe { self.in_use.remove(0).pair.destroy(&self.context) };
        }
    }

    /// # Safety
    /// No frame may be under way.
    pub unsafe fn destroy_spare(&mut self) {
        while let Some(pair) = self.spare.pop() {
            // SAFETY: a spare pair is used only by the frame that is under way.
            unsafe { pair.destroy(&self.context) };
        }
    }
}
