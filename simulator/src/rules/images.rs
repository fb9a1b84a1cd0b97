//! What a program has done with each swapchain image.

use std::collections::BTreeMap;

use vblank_vk::vk;

use super::ledger::{Proof, Serial};

/// A swapchain image, by a name that is never used twice.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ImageId {
    pub swapchain: vk::SwapchainKHR,
    pub index: u32,
}

#[derive(Default)]
pub struct ImageRecord {
    pub handle: vk::Image,
    /// After all that has been submitted.
    pub layout: vk::ImageLayout,
    /// The last batch that used it since it was acquired.
    pub last_use: Serial,
    /// What acquiring it again will show to have ended.
    pub last_present: Option<Proof>,
    /// The semaphore and fence of its acquire, until one of them has been waited on.
    pub unwaited: Option<(vk::Semaphore, vk::Fence)>,
}

#[derive(Default)]
pub struct Images {
    /// With aliases, and with the images of destroyed swapchains until their handles are used again.
    by_handle: BTreeMap<vk::Image, ImageId>,
    records: BTreeMap<ImageId, ImageRecord>,
}

impl Images {
    pub fn add(&mut self, id: ImageId, handle: vk::Image) {
        self.by_handle.insert(handle, id);
        self.records.insert(id, ImageRecord { handle, ..ImageRecord::default() });
    }

    pub fn add_alias(&mut self, handle: vk::Image, swapchain: vk::SwapchainKHR, index: u32) {
        self.by_handle.insert(handle, ImageId { swapchain, index });
    }

    /// Notes that this handle is now that of an ordinary image.
    pub fn forget_handle(&mut self, handle: vk::Image) {
        self.by_handle.remove(&handle);
    }

    /// Returns the last batch that used any of its images.
    pub fn forget_swapchain(&mut self, swapchain: vk::SwapchainKHR) -> Serial {
        let own = self.records.iter().filter(|(id, _)| id.swapchain == swapchain);
        let last_use = own.map(|(_, record)| record.last_use).max();
        self.records.retain(|id, _| id.swapchain != swapchain);
        last_use.unwrap_or(0)
    }

    pub fn id_of(&self, handle: vk::Image) -> Option<ImageId> {
        self.by_handle.get(&handle).copied()
    }

    /// There is none once its swapchain has been destroyed.
    pub fn record(&mut self, id: ImageId) -> Option<&mut ImageRecord> {
        self.records.get_mut(&id)
    }

    pub fn saw_waits(&mut self, semaphores: &[vk::Semaphore]) {
        for record in self.records.values_mut() {
            record.unwaited.take_if(|(semaphore, _)| semaphores.contains(semaphore));
        }
    }

    pub fn saw_fence(&mut self, seen: vk::Fence) {
        for record in self.records.values_mut() {
            record.unwaited.take_if(|(_, fence)| *fence == seen);
        }
    }
}
