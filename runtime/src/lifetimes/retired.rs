//! Swapchains that have been replaced, and when each may be destroyed.

use std::time::{Duration, Instant};

use super::markers::Markers;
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
/// The most that a target time adds to that.
const FURTHEST_TARGET: Duration = Duration::from_secs(30);

struct Entry {
    swapchain: Swapchain,
    /// When it was retired, or its last target time if that is later.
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
            (self.since + FENCE_GRACE).saturating_duration_since(context.now())
        } else {
            Duration::ZERO
        }
    }
}

pub struct Retired {
    context: Context,
    /// Oldest first.
    entries: Vec<Entry>,
    /// On the other queues to which an abandoned frame may have gone. Nothing is destroyed before them.
    other_queues: Markers,
    /// On the present queue, which is to be idled once it has got that far.
    before_idling: Markers,
}

impl Retired {
    pub fn new(context: &Context) -> Self {
        Self {
            context: context.clone(),
            entries: Vec::new(),
            other_queues: Markers::default(),
            before_idling: Markers::default(),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn oldest_generation(&self) -> Option<u64> {
        self.entries.first().map(Entry::generation)
    }

    pub fn push(&mut self, swapchain: Swapchain, last_use: Serial) {
        let now = self.context.now();
        let since =
            swapchain.last_target.map_or(now, |target| target.clamp(now, now + FURTHEST_TARGET));
        self.entries.push(Entry { swapchain, since, last_use, superseded_by: None });
    }

    /// The application may have submitted a frame to a queue other than the render queue.
    pub fn await_other_queues(&mut self) -> Result<()> {
        for queue in self.context.render_family_queues().into_iter().skip(1) {
            self.other_queues.add(&self.context, queue)?;
        }
        Ok(())
    }

    /// Whether a marker may still be on some queue.
    pub fn has_markers(&self) -> bool {
        !self.other_queues.is_empty() || !self.before_idling.is_empty()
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
    pub fn collect(&mut self, slots: &Slots, presents: &mut Presents) -> Result<()> {
        let at_once = Deadline { start: self.context.now(), timeout: Duration::ZERO };
        if !self.other_queues.wait(&self.context, at_once)? {
            return Ok(());
        }
        while let Some(oldest) = self.entries.first() {
            let is_superseded =
                oldest.superseded_by.is_some_and(|serial| slots.has_finished(serial));
            let is_free = oldest.is_proven(presents)
                || (is_superseded && oldest.grace(presents, &self.context).is_zero());
            if !is_free || !slots.has_finished(oldest.last_use) {
                break;
            }
            // SAFETY: its frames and presents are over.
            unsafe { self.destroy_oldest(presents) };
        }
        Ok(())
    }

    /// Destroys at least the oldest `count`, and says whether that worked in time.
    ///
    /// Where fences prove nothing, the present queue is idled. That has no timeout, so it is done only
    /// once the presenter's frames and a marker on that queue have finished.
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
        if count > 0 && !self.other_queues.wait(&self.context, deadline)? {
            return Ok(false);
        }
        self.collect(slots, presents)?;
        if self.len() <= goal {
            return Ok(true);
        }
        if !slots.wait_through(slots.last_submitted(), deadline)? {
            return Ok(false);
        }
        let queue = self.context.present_queue();
        if self.before_idling.is_empty() {
            self.before_idling.add(&self.context, queue)?;
        }
        if !self.before_idling.wait(&self.context, deadline)? {
            return Ok(false);
        }
        self.context.wait_queue_idle(queue)?;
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
    /// All frames, presents and markers must be over.
    pub unsafe fn destroy_all(&mut self, presents: &mut Presents) {
        // SAFETY: the caller's promise covers each.
        unsafe {
            while !self.entries.is_empty() {
                self.destroy_oldest(presents);
            }
            self.other_queues.destroy(&self.context);
            self.before_idling.destroy(&self.context);
        }
    }

    /// # Safety
    /// Its frames and presents must be over.
    unsafe fn destroy_oldest(&mut self, presents: &mut Presents) {
        let oldest = self.entries.remove(0);
        let generation = oldest.generation();
        // SAFETY: the caller's promise is the same.
        unsafe {
            oldest.swapchain.destroy(&self.context);
            presents.destroy_through(generation);
        }
    }
}
