//! Devices, and the rules for their semaphores and fences.

use vblank_vk::vk::{self, Handle};

use super::World;
use super::ledger::{Fence, Ledger, Semaphore};
use crate::extension::{Extension, Feature};
use crate::{Object, Rule};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FenceStatus {
    /// Nothing has been asked to signal it.
    Unused,
    /// The driver below will signal it, or has.
    Below,
    /// The display will signal it.
    Pending,
    Signalled,
}

impl World {
    pub fn create_device(
        &mut self,
        (instance, device): (vk::Instance, vk::Device),
        extensions: &[Extension],
        mut features: Vec<Feature>,
    ) {
        for extension in extensions.iter().filter(|extension| extension.is_of_device()) {
            for needed in extension.needs() {
                let detail = format_args!("{extension} was enabled without {needed}");
                self.check(extensions.contains(needed), Rule::NotEnabled, detail);
            }
        }
        features.retain(|feature| feature.comes_with(extensions));
        let ledger = self.devices.entry(device).or_default();
        (ledger.instance, ledger.extensions, ledger.features) =
            (instance, extensions.into(), features);
        self.count(Object::Device, 1);
    }

    /// Returns the images of the swapchains that were left behind.
    pub fn destroy_device(&mut self, device: vk::Device) -> Vec<super::Backing> {
        let Some(ledger) = self.devices.remove(&device) else { return Vec::new() };
        let own = self.swapchains.iter().filter(|(_, it)| it.request.device == device);
        let swapchains: Vec<_> = own.map(|(&handle, _)| handle).collect();
        for &object in Object::ALL {
            let left = match object {
                Object::Swapchain => swapchains.len(),
                _ => ledger.objects.iter().filter(|it| it.0 == object).count(),
            };
            let detail = format_args!("a device was destroyed with {left} left of kind {object}");
            self.check(left == 0, Rule::Leak, detail);
        }
        self.count(Object::Device, -1);
        let backings = swapchains.iter().flat_map(|&it| self.backings(it)).flatten().collect();
        self.swapchains.retain(|handle, _| !swapchains.contains(handle));
        backings
    }

    pub fn ledger(&mut self, device: vk::Device) -> Result<&mut Ledger, vk::Result> {
        self.devices.get_mut(&device).ok_or(vk::Result::ERROR_DEVICE_LOST)
    }

    pub fn alive(&mut self, device: vk::Device) -> Result<(), vk::Result> {
        if self.ledger(device)?.lost { Err(vk::Result::ERROR_DEVICE_LOST) } else { Ok(()) }
    }

    pub(super) fn need_feature(&mut self, device: vk::Device, feature: Feature, what: &str) {
        let has = self.ledger(device).is_ok_and(|ledger| ledger.features.contains(&feature));
        let detail = format_args!("{what} needs the feature {feature} and its extension");
        self.check(has, Rule::NotEnabled, detail);
    }

    pub(super) fn need_extension(&mut self, device: vk::Device, extension: Extension, what: &str) {
        let has = self.ledger(device).is_ok_and(|ledger| ledger.extensions.contains(&extension));
        self.check(has, Rule::NotEnabled, format_args!("{what} needs {extension}"));
    }

    pub fn created(&mut self, device: vk::Device, object: Object, handle: u64) {
        if self.ledger(device).is_ok_and(|ledger| ledger.objects.insert((object, handle))) {
            self.count(object, 1);
        }
    }

    pub fn destroyed(&mut self, device: vk::Device, object: Object, handle: u64) {
        let Ok(ledger) = self.ledger(device) else { return };
        if !ledger.objects.remove(&(object, handle)) {
            return;
        }
        if object == Object::Semaphore {
            let semaphore = vk::Semaphore::from_raw(handle);
            ledger.semaphores.remove(&semaphore);
            ledger.timelines.remove(&semaphore);
            if let Some(frame) = ledger.reclaim(semaphore, false) {
                let detail = format!(
                    "a semaphore was destroyed while present {frame} might still wait on it; \
                     wait for its present fence, or for the queue to be idle"
                );
                self.misuse(Rule::SemaphoreDestroyedEarly, detail);
            }
        } else if object == Object::Fence {
            self.clear_fence(device, vk::Fence::from_raw(handle), "destroyed");
        }
        self.count(object, -1);
    }

    /// Enters one batch, and returns the semaphores that must first be signalled below.
    pub fn submit(
        &mut self,
        device: vk::Device,
        waits: &[vk::Semaphore],
        signals: &[vk::Semaphore],
    ) -> Result<Vec<vk::Semaphore>, vk::Result> {
        for &semaphore in waits {
            let ledger = self.ledger(device)?;
            let will_signal = matches!(
                ledger.semaphores.get(&semaphore),
                Some(Semaphore::Owed(_) | Semaphore::Signalled)
            );
            if !will_signal && !ledger.timelines.contains(&semaphore) {
                // Signalling it ourselves lets the program carry on, where a real driver would hang.
                ledger.semaphores.insert(semaphore, Semaphore::Owed(None));
                self.misuse(Rule::SemaphoreNotSignalled, "a submission waits on a semaphore whose signal has not been submitted; an acquire that fails signals nothing");
            }
        }
        let owed = self.ledger(device)?.wait_on(waits);
        for &semaphore in signals {
            self.check_not_presenting(device, semaphore, true);
            self.ledger(device)?.semaphores.insert(semaphore, Semaphore::Signalled);
        }
        Ok(owed)
    }

    /// Enters a present's waits, and returns those that the driver below can make.
    pub fn present_waits(
        &mut self,
        device: vk::Device,
        semaphores: &[vk::Semaphore],
    ) -> Result<Vec<vk::Semaphore>, vk::Result> {
        let mut real = Vec::new();
        for &semaphore in semaphores {
            match self.ledger(device)?.semaphores.get(&semaphore) {
                Some(Semaphore::Signalled) => real.push(semaphore),
                Some(Semaphore::Owed(_)) => {}
                _ => self.misuse(
                    Rule::SemaphoreNotSignalled,
                    "a present waits on a semaphore whose signal has not been submitted",
                ),
            }
        }
        self.ledger(device)?.wait_on(semaphores);
        Ok(real)
    }

    fn check_not_presenting(
        &mut self,
        device: vk::Device,
        semaphore: vk::Semaphore,
        on_queue: bool,
    ) {
        if let Some(frame) = self.ledger(device).ok().and_then(|it| it.reclaim(semaphore, on_queue))
        {
            let detail = format!(
                "a semaphore was signalled again while present {frame} might still wait on it; \
                 keep one for each swapchain image, or wait for a present fence"
            );
            self.misuse(Rule::SemaphoreReused, detail);
        }
    }

    pub(super) fn check_acquire_semaphore(&mut self, device: vk::Device, semaphore: vk::Semaphore) {
        self.check_not_presenting(device, semaphore, false);
        let Ok(ledger) = self.ledger(device) else { return };
        let problem = match ledger.semaphores.get(&semaphore) {
            Some(Semaphore::Owed(_) | Semaphore::Signalled) => "is still signalled",
            Some(&Semaphore::WaitedOn(serial)) if serial > ledger.completed => {
                "a submission might still wait on; wait for that submission's fence first"
            }
            _ => return,
        };
        self.misuse(
            Rule::AcquireSignals,
            format!("an acquire was given a semaphore that {problem}"),
        );
    }

    pub fn check_fence_is_free(&mut self, device: vk::Device, fence: vk::Fence, what: &str) {
        let free = self.fence_status(device, fence) == FenceStatus::Unused;
        let detail = format_args!("{what} was given a fence that is signalled or pending");
        self.check(free, Rule::FenceInUse, detail);
    }

    pub fn fence_status(&self, device: vk::Device, fence: vk::Fence) -> FenceStatus {
        match self.devices.get(&device).and_then(|ledger| ledger.fences.get(&fence)) {
            None => FenceStatus::Unused,
            Some(Fence::Submitted(_)) => FenceStatus::Below,
            // It signals as late as it can: when the frame leaves the queue.
            Some(Fence::Present { present, known: false })
                if !self.has_drained(present.swapchain, present.frame) =>
            {
                FenceStatus::Pending
            }
            Some(_) => FenceStatus::Signalled,
        }
    }

    pub fn clear_fence(&mut self, device: vk::Device, fence: vk::Fence, action: &str) {
        let before = self.ledger(device).ok().and_then(|ledger| ledger.fences.remove(&fence));
        if let Some(Fence::Present { present, known: false }) = before {
            let frame = present.frame;
            let detail =
                format!("the fence of present {frame} was {action} before it was seen to signal");
            self.misuse(Rule::FenceInUse, detail);
        }
    }
}
