//! What a program can know to have ended on one device.
//!
//! The simulator is soon done with a present's semaphores. A program cannot
//! know when, so the ledger holds each present open until the program has seen proof: its fence or
//! id, its image acquired again and waited on, the same for an image of a later swapchain, or an
//! idle queue.

use std::collections::{BTreeMap, BTreeSet};

use vblank_vk::vk::{self, Handle};

use super::objects::ObjectId;
use super::timelines::Timelines;
use crate::wsi::PresentCall;

/// A submission's or present's place in the order of the device's queue operations.
pub type Serial = u64;

/// A present, as something whose end can be seen.
#[derive(Clone, Copy)]
pub struct Proof {
    serial: Serial,
    queue: vk::Queue,
    swapchain: vk::SwapchainKHR,
    image: u32,
    pub frame: u64,
}

impl Proof {
    /// Whether the two are of one swapchain and queue, in this order.
    fn is_no_later_than(self, other: Self) -> bool {
        (self.swapchain, self.queue) == (other.swapchain, other.queue)
            && self.serial <= other.serial
    }
}

/// A present that is not known to have ended.
struct Open {
    present: Proof,
    id: Option<u64>,
    semaphores: Vec<vk::Semaphore>,
    /// The submission that is sure to start after its end.
    followed_by: Option<Serial>,
    /// The same, given that the presents of one swapchain end in order.
    overtaken_by: Option<Serial>,
    /// Its swapchain is retired, lost or gone.
    superseded: bool,
}

impl Open {
    /// Whether the program has seen a later submission end, which is all that a wait for an idle
    /// queue does.
    fn is_as_good_as_idle(&self, completed: Serial) -> bool {
        completed > self.present.serial
    }

    fn ends_before_reacquiring(&self, proof: Proof) -> bool {
        let own = self.present;
        let same_swapchain = own.swapchain == proof.swapchain;
        own.serial <= proof.serial
            && if same_swapchain { own.image == proof.image } else { self.superseded }
    }
}

/// What was last done with a binary semaphore.
#[derive(Clone, Copy)]
pub enum Semaphore {
    /// An acquire signals it, after the image's last present.
    Acquired(Option<Proof>),
    /// A batch signals it, after all that was submitted up to `covers`.
    Signaled {
        covers: Serial,
    },
    WaitedOn(Serial),
}

/// A fence that is signaled or will be.
#[derive(Clone, Copy)]
pub enum Fence {
    Submitted(Serial),
    Acquire(Option<Proof>),
    Present { present: Proof, seen: bool },
}

#[derive(Default)]
pub struct Ledger {
    pub semaphores: BTreeMap<vk::Semaphore, Semaphore>,
    pub fences: BTreeMap<vk::Fence, Fence>,
    /// The last batch to use each object, while that may not have ended.
    last_uses: BTreeMap<ObjectId, Serial>,
    open: Vec<Open>,
    pub timelines: Timelines,
    serial: Serial,
    /// The program has seen the queues get this far.
    completed: Serial,
}

impl Ledger {
    /// Enters a batch that waits on these binary semaphores.
    pub fn begin_batch(&mut self, waits: &[vk::Semaphore]) -> Serial {
        self.serial += 1;
        let serial = self.serial;
        for &semaphore in waits {
            let before = self.semaphores.insert(semaphore, Semaphore::WaitedOn(serial));
            let Some(Semaphore::Acquired(Some(proof))) = before else { continue };
            self.overtake(proof, serial);
            let ended = self.calls(|open| open.ends_before_reacquiring(proof));
            for open in self.open.iter_mut().filter(|open| ended.contains(&open.present.serial)) {
                open.followed_by.get_or_insert(serial);
            }
        }
        serial
    }

    /// Notes that the current batch uses an object.
    pub fn use_object(&mut self, object: ObjectId) {
        self.last_uses.insert(object, self.serial);
    }

    pub fn is_in_use(&self, object: ObjectId) -> bool {
        self.last_uses.contains_key(&object)
    }

    pub fn forget_uses(&mut self, object: ObjectId) {
        self.last_uses.remove(&object);
    }

    pub fn has_ended(&self, serial: Serial) -> bool {
        serial <= self.completed
    }

    pub fn submitted(&mut self, fence: vk::Fence) {
        // It has a place of its own, as a submission may have no batch.
        self.serial += 1;
        self.fences.insert(fence, Fence::Submitted(self.serial));
    }

    pub fn created_signaled(&mut self, fence: vk::Fence) {
        self.fences.insert(fence, Fence::Submitted(0));
    }

    /// Stops holding a program to a present fence that a fault keeps from signaling.
    pub fn excuse(&mut self, fence: vk::Fence) {
        if let Some(Fence::Present { seen, .. }) = self.fences.get_mut(&fence) {
            *seen = true;
        }
    }

    pub fn acquired(&mut self, semaphore: vk::Semaphore, fence: vk::Fence, proof: Option<Proof>) {
        if !semaphore.is_null() {
            self.semaphores.insert(semaphore, Semaphore::Acquired(proof));
        }
        if !fence.is_null() {
            self.fences.insert(fence, Fence::Acquire(proof));
        }
    }

    /// Enters a call, and gives a proof for each of its presents.
    pub fn presented(&mut self, call: &PresentCall) -> Vec<Proof> {
        self.begin_batch(&call.waits);
        self.serial += 1;
        for semaphore in &call.waits {
            self.semaphores.remove(semaphore);
        }
        let mut proofs = Vec::new();
        for part in &call.presents {
            let (swapchain, image, frame) = (part.swapchain, part.image, part.frame);
            let present = Proof { serial: self.serial, queue: call.queue, swapchain, image, frame };
            // This one stands in for earlier ones that hold nothing, or a shared image's would pile up.
            self.open.retain(|it| {
                (it.present.swapchain, it.present.image) != (swapchain, image)
                    || !it.semaphores.is_empty()
            });
            let (id, semaphores) = (part.id(), call.waits.clone());
            self.open.push(Open {
                present,
                id,
                semaphores,
                followed_by: None,
                overtaken_by: None,
                superseded: false,
            });
            if let Some(fence) = part.fence.filter(|fence| !fence.is_null()) {
                self.fences.insert(fence, Fence::Present { present, seen: false });
            }
            proofs.push(present);
        }
        proofs
    }

    /// Takes a semaphore from the presents that hold it, and returns the frame of one that may not
    /// have ended: by the time the queue gets here, or else as far as the host knows.
    pub fn reclaim(&mut self, semaphore: vk::Semaphore, on_queue: bool) -> Option<u64> {
        let mut frame = None;
        for open in self.open.iter_mut().filter(|open| open.semaphores.contains(&semaphore)) {
            open.semaphores.retain(|&held| held != semaphore);
            if !(on_queue && open.followed_by.is_some()) {
                frame = Some(open.present.frame);
            }
        }
        frame
    }

    /// The same for a semaphore that is destroyed. For that, any later present of the swapchain
    /// whose image has come back is proof enough, as it is to the validation layer.
    pub fn reclaim_for_good(&mut self, semaphore: vk::Semaphore) -> Option<u64> {
        let completed = self.completed;
        for open in &mut self.open {
            if open.overtaken_by.is_some_and(|it| it <= completed)
                || open.is_as_good_as_idle(completed)
            {
                open.semaphores.retain(|&held| held != semaphore);
            }
        }
        self.reclaim(semaphore, false)
    }

    pub fn supersede(&mut self, swapchain: vk::SwapchainKHR) {
        let own = self.open.iter_mut().filter(|open| open.present.swapchain == swapchain);
        own.for_each(|open| open.superseded = true);
    }

    /// Returns whether any of its presents may not have ended.
    pub fn forget_swapchain(&mut self, swapchain: vk::SwapchainKHR) -> bool {
        self.supersede(swapchain);
        let mut own = self.open.iter().filter(|open| open.present.swapchain == swapchain);
        own.any(|open| !open.is_as_good_as_idle(self.completed))
    }

    pub fn saw_fence(&mut self, fence: vk::Fence) {
        match self.fences.get(&fence).copied() {
            Some(Fence::Submitted(serial)) => self.saw_serial(serial),
            Some(Fence::Acquire(Some(proof))) => {
                self.overtake(proof, 0);
                self.close(|open| open.ends_before_reacquiring(proof));
                self.saw_serial(proof.serial);
            }
            Some(Fence::Present { present, .. }) => {
                // A swapchain's fences signal in order.
                let earlier = |other: Proof| other.is_no_later_than(present);
                self.close(|open| earlier(open.present));
                self.see_fences(earlier);
                self.saw_serial(present.serial);
            }
            Some(Fence::Acquire(None)) | None => {}
        }
    }

    pub fn saw_id(&mut self, swapchain: vk::SwapchainKHR, id: u64) {
        self.close(|open| {
            open.present.swapchain == swapchain && open.id.is_some_and(|it| it <= id)
        });
    }

    pub fn saw_timeline(&mut self, semaphore: vk::Semaphore, value: u64) {
        let covers = self.timelines.see(semaphore, value);
        self.saw_serial(covers.min(self.serial));
    }

    /// The program saw an event or a query move, which is taken to cover all that it submitted.
    pub fn saw_progress(&mut self) {
        self.saw_serial(self.serial);
    }

    /// The program saw this queue idle, or all of them.
    pub fn saw_idle(&mut self, queue: Option<vk::Queue>) {
        let on_queue = |present: Proof| queue.is_none_or(|queue| queue == present.queue);
        self.close(|open| on_queue(open.present));
        self.see_fences(on_queue);
        self.saw_progress();
    }

    fn overtake(&mut self, later: Proof, batch: Serial) {
        for open in self.open.iter_mut().filter(|open| open.present.is_no_later_than(later)) {
            open.overtaken_by.get_or_insert(batch);
        }
    }

    fn see_fences(&mut self, chosen: impl Fn(Proof) -> bool) {
        for fence in self.fences.values_mut() {
            if let Fence::Present { present, seen } = fence {
                *seen |= chosen(*present);
            }
        }
    }

    fn saw_serial(&mut self, serial: Serial) {
        self.completed = self.completed.max(serial);
        let completed = self.completed;
        self.last_uses.retain(|_, &mut serial| serial > completed);
        self.open.retain(|open| open.followed_by.is_none_or(|next| next > completed));
    }

    /// Ends these presents, and so the work that they waited for.
    fn close(&mut self, chosen: impl Fn(&Open) -> bool) {
        let ended = self.calls(chosen);
        self.open.retain(|open| !ended.contains(&open.present.serial));
        self.saw_serial(ended.last().copied().unwrap_or(0));
    }

    /// The calls that made these presents. One call waits once, however many swapchains it has.
    fn calls(&self, chosen: impl Fn(&Open) -> bool) -> BTreeSet<Serial> {
        self.open.iter().filter(|open| chosen(open)).map(|open| open.present.serial).collect()
    }
}
