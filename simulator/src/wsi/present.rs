//! The arguments of acquires and presents.

use std::time::Duration;

use vblank_vk::vk;

use super::timing::TimingRequest;
use crate::Profile;
use crate::display::engine::Target;

/// A `VkAcquireNextImageInfoKHR`.
#[derive(Clone, Copy)]
pub struct Acquire {
    pub swapchain: vk::SwapchainKHR,
    pub timeout: u64,
    pub semaphore: vk::Semaphore,
    pub fence: vk::Fence,
    pub device_mask: u32,
}

/// A `VkPresentInfoKHR`, and the queue that it was given to.
#[derive(Default)]
pub struct PresentCall {
    pub device: vk::Device,
    pub queue: vk::Queue,
    pub queue_cannot_present: bool,
    pub waits: Vec<vk::Semaphore>,
    pub presents: Vec<Present>,
    /// The structs in the chain that have another `swapchainCount`: the VUID of each.
    pub miscounted: Vec<&'static str>,
}

/// One swapchain's part of a present.
#[derive(Default)]
pub struct Present {
    pub swapchain: vk::SwapchainKHR,
    pub image: u32,
    pub fence: Option<vk::Fence>,
    pub mode: Option<vk::PresentModeKHR>,
    pub id: Option<u64>,
    pub id2: Option<u64>,
    pub google_time: Option<vk::PresentTimeGOOGLE>,
    pub timing: Option<TimingRequest>,
    pub regions: Option<Vec<vk::RectLayerKHR>>,
    /// The device-group mode and device mask.
    pub group: Option<(vk::DeviceGroupPresentModeFlagsKHR, u32)>,
    /// Its number, which the simulator gives it.
    pub frame: u64,
}

impl Present {
    pub fn id(&self) -> Option<u64> {
        self.id2.max(self.id).filter(|&id| id != 0)
    }

    pub fn target(&self, profile: &Profile) -> Option<Target> {
        let google = self.google_time.map(|time| time.desired_present_time).filter(|&it| it != 0);
        let google = google.map(|time| Target::At(Duration::from_nanos(time)));
        self.timing.and_then(|timing| timing.target(profile)).or(google)
    }

    /// Its request, if that takes a slot in the swapchain's queue of timing results.
    pub fn stage_queries(&self) -> Option<TimingRequest> {
        self.timing.filter(|timing| !timing.stages.is_empty())
    }
}
