//! Swapchains that have been replaced, and when each may be destroyed.

use std::time::{Duration, Instant};

use super::presents::{Fate, Presents};
use super::slots::{Serial, Slots};
use super::swapchain::Swapchain;
use crate::deadline::Deadline;
use crate::{Context, Result};

/// With this many waiting, no swapchain is created until the oldest has gone.
const MOST_RETIRED: usize = 8;
/// The same once the oldest is this old. A hidden window's images never come back to free it.
const LONGEST_RETIRED: Duration = Duration::from_secs(1);
/// How long after retirement an accepted present's fence is waited for. Then the weaker proofs do,
/// which are all that a driver without present fences ever has.
const FENCE_GRACE: Duration = Duration::from_millis(250);

struct Entry {
    swapchain: Swapchain,
    since: Instant,
    /// The last submission that may use its images.
    last_use: Serial,
    /// The first submission that waited for a later swapchain's image to come back.
    superseded_by: Option<Serial>,
}

impl Entry {
    fn generation(&self) -> u64 {
        self.swapchain.granted.generation
    }

    /// Whether its own fences say that all its presents are done.
    fn is_proven(&self, presents: &Presents) -> bool {
        let is_pending = |&fate: &Fate| presents.any(self.generation(), fate);
        (self.swapchain.has_present_fences || !self.swapchain.has_presented)
            && ![Fate::Accepted, Fate::Failed, Fate::Abandoned].iter().any(is_pending)
    }

    /// How much longer its accepted presents are to be waited for.
    fn grace(&self, presents: &Presents, context: &Context) -> Duration {
        if presents.any(self.generation(), Fate::Accepted) {
            FENCE_GRACE.saturating_sub(context.now().saturating_duration_since(self.since))
        } else {
            Duration::ZERO
        }
    }
}

pub struct Retired {
    context: Context,
    /// Oldest first.
    entries: Vec<Entry>,
}

impl Retired {
    pub fn new(context: &Context) -> Self {
        Self { context: context.clone(), entries: Vec::new() }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn oldest_generation(&self) -> Option<u64> {
        self.entries.first().map(Entry::generation)
    }

    pub fn push(&mut self, swapchain: Swapchain, last_use: Serial) {
        let since = self.context.now();
        self.entries.push(Entry { swapchain, since, last_use, superseded_by: None });
    }

    /// That submission waits for an image of the current swapchain that has been presented before.
    #[inline]
    pub fn note_image_came_back(&mut self, submission: Serial) {
        for entry in &mut self.entries {
            entry.superseded_by.get_or_insert(submission);
        }
    }

    /// How many must go before another swapchain is retired, and how many had better.
    pub fn excess(&self) -> (usize, usize) {
        let now = self.context.now();
        let is_old = |entry: &&Entry| now.saturating_duration_since(entry.since) >= LONGEST_RETIRED;
        ((self.len() + 1).saturating_sub(MOST_RETIRED), self.entries.iter().filter(is_old).count())
    }

    /// Destroys those that are known to be free, without waiting.
    pub fn collect(&mut self, slots: &Slots, presents: &mut Presents) {
        while let Some(oldest) = self.entries.first() {
            let is_superseded = presents.have_passed(oldest.generation())
                || oldest.superseded_by.is_some_and(|serial| slots.has_finished(serial));
            let is_free = oldest.is_proven(presents)
                || (is_superseded && oldest.grace(presents, &self.context).is_zero());
            if !is_free || !slots.has_finished(oldest.last_use) {
                break;
            }
            // SAFETY: its frames and presents are over.
            unsafe { self.destroy_oldest(presents) };
        }
    }

    /// Destroys at least the oldest `count`, and says whether that worked in time.
    ///
    /// Where fences prove nothing, the present queue is idled. That is done only once the
    /// presenter's own frames have finished, so it waits for no work of theirs.
    pub fn destroy(
        &mut self,
        count: usize,
        slots: &mut Slots,
        presents: &mut Presents,
        deadline: Deadline,
    ) -> Result<bool> {
        let goal = self.len() - count;
        for entry in &self.entries[..count] {
            if !slots.wait_through(entry.last_use, deadline)? {
                return Ok(false);
            }
            let (grace, timeout) =
                (entry.grace(presents, &self.context), deadline.next_wait(self.context.now()));
            presents.wait_for_accepted(entry.generation(), grace.min(timeout))?;
            if timeout < grace && presents.any(entry.generation(), Fate::Accepted) {
                return Ok(false);
            }
        }
        self.collect(slots, presents);
        if self.len() <= goal {
            return Ok(true);
        }
        if !slots.wait_through(slots.last_submitted(), deadline)? {
            return Ok(false);
        }
        self.context.wait_queue_idle(self.context.present_queue())?;
        presents.recycle()?;
        while let Some(oldest) = self.entries.first()
            && (self.len() > goal || oldest.grace(presents, &self.context).is_zero())
        {
            // SAFETY: every frame has finished, and the present queue is idle.
            unsafe { self.destroy_oldest(presents) };
        }
        Ok(true)
    }

    /// # Safety
    /// Its frames and presents must be over.
    pub unsafe fn destroy_oldest(&mut self, presents: &mut Presents) {
        let oldest = self.entries.remove(0);
        let generation = oldest.generation();
        // SAFETY: the caller's promise is the same.
        unsafe {
            oldest.swapchain.destroy(&self.context);
            presents.destroy_through(generation);
        }
    }
}
