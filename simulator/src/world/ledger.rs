//! What a program can know to have ended on one device.
//!
//! The simulator is really done with a present's semaphores when the call returns. A program cannot
//! know that, so the ledger holds each present open until the program has seen proof: its fence or
//! id, its image acquired again and waited on, the same for an image of a later swapchain, or an
//! idle queue.

use std::collections::{BTreeMap, BTreeSet};

use vblank_vk::vk::{self, Handle};

use super::Present;
use crate::Object;
use crate::extension::{Extension, Feature};

/// A submission's or present's place in the order of the device's queue operations.
type Serial = u64;

/// A present, as something whose end can be seen.
#[derive(Clone, Copy)]
pub struct Proof {
    serial: Serial,
    pub queue: vk::Queue,
    pub swapchain: vk::SwapchainKHR,
    image: u32,
    pub frame: u64,
}

/// A present that is not known to have ended.
struct Open {
    present: Proof,
    id: Option<u64>,
    semaphores: Vec<vk::Semaphore>,
    /// The submission that is sure to start after its end.
    followed_by: Option<Serial>,
    /// Its swapchain is retired, lost or gone.
    superseded: bool,
}

impl Open {
    fn ends_before_reacquiring(&self, proof: Proof) -> bool {
        let own = self.present;
        let same_swapchain = own.swapchain == proof.swapchain;
        own.serial <= proof.serial
            && if same_swapchain { own.image == proof.image } else { self.superseded }
    }
}

#[derive(Clone, Copy)]
pub enum Semaphore {
    /// An acquire signalled it, of which the driver below knows nothing yet.
    Owed(Option<Proof>),
    Signalled,
    WaitedOn(Serial),
}

/// A fence that is signalled or will be. Only the first kind is, for the driver below.
#[derive(Clone, Copy)]
pub enum Fence {
    Submitted(Serial),
    Acquire(Option<Proof>),
    Present { present: Proof, known: bool },
}

#[derive(Default)]
pub struct Ledger {
    pub instance: vk::Instance,
    pub extensions: Vec<Extension>,
    pub features: Vec<Feature>,
    pub lost: bool,
    pub objects: BTreeSet<(Object, u64)>,
    pub semaphores: BTreeMap<vk::Semaphore, Semaphore>,
    /// The semaphores that count, which may be waited on before they are signalled.
    pub timelines: BTreeSet<vk::Semaphore>,
    pub fences: BTreeMap<vk::Fence, Fence>,
    open: Vec<Open>,
    serial: Serial,
    /// The program has seen the queues get this far.
    pub completed: Serial,
}

impl Ledger {
    /// Enters a batch's waits, and returns the semaphores that must first be signalled below.
    pub fn wait_on(&mut self, semaphores: &[vk::Semaphore]) -> Vec<vk::Semaphore> {
        self.serial += 1;
        let serial = self.serial;
        let mut owed = Vec::new();
        for &semaphore in semaphores {
            let before = self.semaphores.insert(semaphore, Semaphore::WaitedOn(serial));
            let Some(Semaphore::Owed(proof)) = before else { continue };
            owed.push(semaphore);
            let ended = self.calls(|open| proof.is_some_and(|it| open.ends_before_reacquiring(it)));
            for open in self.open.iter_mut().filter(|open| ended.contains(&open.present.serial)) {
                open.followed_by.get_or_insert(serial);
            }
        }
        owed
    }

    pub fn submitted(&mut self, fence: vk::Fence) {
        if !fence.is_null() {
            self.fences.insert(fence, Fence::Submitted(self.serial));
        }
    }

    pub fn born_signalled(&mut self, fence: vk::Fence) {
        self.fences.insert(fence, Fence::Submitted(0));
    }

    pub fn acquired(&mut self, semaphore: vk::Semaphore, fence: vk::Fence, proof: Option<Proof>) {
        // One that is really signalled is misuse, and must not be signalled a second time.
        let signalled = matches!(self.semaphores.get(&semaphore), Some(Semaphore::Signalled));
        if !semaphore.is_null() && !signalled {
            self.semaphores.insert(semaphore, Semaphore::Owed(proof));
        }
        if !fence.is_null() {
            self.fences.insert(fence, Fence::Acquire(proof));
        }
    }

    pub fn presented(
        &mut self,
        queue: vk::Queue,
        semaphores: &[vk::Semaphore],
        presents: &[Present],
    ) -> Vec<Proof> {
        self.serial += 1;
        for semaphore in semaphores {
            self.semaphores.remove(semaphore);
        }
        let open = |call: &Present| {
            let Present { swapchain, image, frame, .. } = *call;
            let present = Proof { serial: self.serial, queue, swapchain, image, frame };
            // This one stands in for earlier ones that hold nothing, or a shared image's would pile up.
            self.open.retain(|it| {
                (it.present.swapchain, it.present.image) != (swapchain, image)
                    || !it.semaphores.is_empty()
            });
            let (id, semaphores) = (call.id(), semaphores.to_vec());
            self.open.push(Open { present, id, semaphores, followed_by: None, superseded: false });
            if let Some(fence) = call.fence.filter(|fence| !fence.is_null()) {
                self.fences.insert(fence, Fence::Present { present, known: false });
            }
            present
        };
        presents.iter().map(open).collect()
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

    pub fn supersede(&mut self, swapchain: vk::SwapchainKHR) {
        let own = self.open.iter_mut().filter(|open| open.present.swapchain == swapchain);
        own.for_each(|open| open.superseded = true);
    }

    /// Returns whether any of its presents may not have ended.
    pub fn forget_swapchain(&mut self, swapchain: vk::SwapchainKHR) -> bool {
        self.supersede(swapchain);
        self.open.iter().any(|open| open.present.swapchain == swapchain)
    }

    pub fn saw_fence(&mut self, fence: vk::Fence) {
        match self.fences.get(&fence).copied() {
            Some(Fence::Submitted(serial)) => self.saw_serial(serial),
            Some(Fence::Acquire(Some(proof))) => {
                self.close(|open| open.ends_before_reacquiring(proof));
            }
            Some(Fence::Present { present, .. }) => {
                // A swapchain's fences signal in order.
                let earlier = |other: Proof| {
                    (other.swapchain, other.queue) == (present.swapchain, present.queue)
                        && other.serial <= present.serial
                };
                self.close(|open| earlier(open.present));
                self.know_fences(earlier);
            }
            Some(Fence::Acquire(None)) | None => {}
        }
    }

    pub fn saw_id(&mut self, swapchain: vk::SwapchainKHR, id: u64) {
        self.close(|open| {
            open.present.swapchain == swapchain && open.id.is_some_and(|it| it <= id)
        });
    }

    /// The program saw a timeline semaphore move, which is taken to cover all that it submitted.
    pub fn saw_progress(&mut self) {
        self.saw_serial(self.serial);
    }

    /// The program saw this queue idle, or all of them.
    pub fn saw_idle(&mut self, queue: Option<vk::Queue>) {
        let on_queue = |present: Proof| queue.is_none_or(|queue| queue == present.queue);
        self.close(|open| on_queue(open.present));
        self.know_fences(on_queue);
        self.saw_progress();
    }

    /// On a lost device, everything has ended.
    pub fn lose(&mut self) {
        self.lost = true;
        self.saw_idle(None);
    }

    fn know_fences(&mut self, chosen: impl Fn(Proof) -> bool) {
        for fence in self.fences.values_mut() {
            if let Fence::Present { present, known } = fence {
                *known |= chosen(*present);
            }
        }
    }

    fn saw_serial(&mut self, serial: Serial) {
        self.completed = self.completed.max(serial);
        let completed = self.completed;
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
