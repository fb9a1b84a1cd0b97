//! Handing out images, and taking them back unpresented.

use vblank_vk::vk::{self, Handle};

use super::swapchain::{Health, Owner};
use super::{SUCCESS, Shared, Status, World};
use crate::extension::Feature;
use crate::{EventKind, Fault, Rule};

/// A `VkAcquireNextImageInfoKHR`.
#[derive(Clone, Copy)]
pub struct Acquire {
    pub swapchain: vk::SwapchainKHR,
    pub timeout: u64,
    pub semaphore: vk::Semaphore,
    pub fence: vk::Fence,
}

/// The image, if there is one, and the success code.
type Acquired = Result<(Option<u32>, vk::Result), vk::Result>;

impl Shared {
    pub fn acquire(&self, acquire: Acquire) -> Acquired {
        self.lock().begin_acquire(acquire)?;
        let late = if acquire.timeout == 0 { vk::Result::NOT_READY } else { vk::Result::TIMEOUT };
        let answer = self.wait(acquire.timeout, |world| world.try_acquire(acquire).transpose());
        answer.unwrap_or(Ok((None, late)))
    }
}

impl World {
    fn begin_acquire(&mut self, acquire: Acquire) -> Result<(), vk::Result> {
        let handle = acquire.swapchain;
        let swapchain = self.current(handle, "an image was acquired")?;
        let (held, total) = (swapchain.owned_by(Owner::Program).len(), swapchain.images.len());
        let most = total.saturating_sub(swapchain.reserved as usize);
        let (device, shared) = (swapchain.request.device, swapchain.mode.is_shared());
        self.alive(device)?;
        let detail = format_args!(
            "an acquire with no timeout was made while {held} of {total} images were held; \
             it is sure to end only with at most {most}"
        );
        self.check(
            shared || held <= most || acquire.timeout != u64::MAX,
            Rule::TooManyImages,
            detail,
        );
        let signals = !(acquire.semaphore.is_null() && acquire.fence.is_null());
        let detail = format_args!("an acquire needs a semaphore, a fence or both");
        self.check(signals, Rule::AcquireSignals, detail);
        self.check_acquire_semaphore(device, acquire.semaphore);
        self.check_fence_is_free(device, acquire.fence, "an acquire");
        match self.faults.spring(Fault::OutOfMemory) {
            true => Err(vk::Result::ERROR_OUT_OF_HOST_MEMORY),
            false => Ok(()),
        }
    }

    fn try_acquire(
        &mut self,
        acquire: Acquire,
    ) -> Result<Option<(Option<u32>, vk::Result)>, vk::Result> {
        let handle = acquire.swapchain;
        let code = self.status(handle)?;
        let (now, drained) = (self.now, self.has_drained(handle, u64::MAX));
        let swapchain = self.swapchain(handle)?;
        let mut free = swapchain.owned_by(Owner::Nobody);
        if swapchain.mode.is_shared() {
            free = vec![0];
        } else if free.is_empty() && drained {
            if let Some(watchdog) = swapchain.watchdog {
                if watchdog <= now {
                    swapchain.health = Health::OutOfDate;
                    return Err(vk::Result::ERROR_OUT_OF_DATE_KHR);
                }
            } else if acquire.timeout == u64::MAX {
                // The program holds too many and would hang. Let it have the one on the screen.
                free = swapchain.owned_by(Owner::Display);
                if free.is_empty() {
                    return Ok(Some((None, vk::Result::TIMEOUT)));
                }
                let surface = swapchain.request.asked.surface;
                self.surfaces.entry(surface).and_modify(|surface| surface.on_screen = None);
            }
        }
        let Some(index) = self.random.pick(&free) else { return Ok(None) };
        let swapchain = self.swapchain(handle)?;
        let image = &mut swapchain.images[index as usize];
        image.owner = Owner::Program;
        let (device, proof) = (swapchain.request.device, image.last_present);
        self.ledger(device)?.acquired(acquire.semaphore, acquire.fence, proof);
        self.record(EventKind::Acquired { swapchain: handle, image: index });
        Ok(Some((Some(index), code)))
    }

    pub fn release_images(&mut self, handle: vk::SwapchainKHR, images: &[u32]) -> Status {
        let device = self.swapchain(handle)?.request.device;
        self.need_feature(device, Feature::Maintenance, "releasing images");
        for &image in images {
            if self.swapchain(handle)?.hand(image, Owner::Program, Owner::Nobody) {
                self.record(EventKind::Released { swapchain: handle, image });
            } else {
                self.misuse(
                    Rule::ImageNotHeld,
                    format!("image {image} was released, but not held"),
                );
            }
        }
        SUCCESS
    }
}
