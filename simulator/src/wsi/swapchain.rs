//! A swapchain, and who has its images.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use vblank_vk::vk;

use super::exclusive::Hold;
use super::ids::PresentIds;
use super::metadata::HdrMetadata;
use super::offer::Offer;
use super::query::SurfaceInfo;
use super::surface::WindowId;
use super::timing::TimingQueue;
use crate::profile::MOST_IMAGES;
use crate::{Mode, Policy, Profile, Screen};

/// A `VkSwapchainCreateInfoKHR` and its chain.
#[derive(Clone)]
pub struct SwapchainRequest {
    pub device: vk::Device,
    pub info: SurfaceInfo,
    pub old: vk::SwapchainKHR,
    pub mode: Mode,
    /// The modes declared for switching.
    pub modes: Vec<Mode>,
    /// Values that are no present mode. FIFO stands in for each.
    pub unknown_modes: Vec<vk::PresentModeKHR>,
    pub min_image_count: u32,
    pub format: vk::SurfaceFormatKHR,
    pub extent: vk::Extent2D,
    pub layers: u32,
    pub usage: vk::ImageUsageFlags,
    pub transform: vk::SurfaceTransformFlagsKHR,
    pub alpha: vk::CompositeAlphaFlagsKHR,
    pub flags: vk::SwapchainCreateFlagsKHR,
    /// The formats that views may have besides `format`.
    pub view_formats: Vec<vk::Format>,
    pub scaling: vk::PresentScalingFlagsKHR,
    pub gravity: [vk::PresentGravityFlagsKHR; 2],
    pub group_modes: vk::DeviceGroupPresentModeFlagsKHR,
}

impl SwapchainRequest {
    /// A request with an empty chain.
    pub fn new(device: vk::Device, info: &vk::SwapchainCreateInfoKHR<'_>) -> Self {
        let mut request = Self {
            device,
            info: SurfaceInfo::plain(info.surface),
            old: info.old_swapchain,
            mode: Mode::Fifo,
            modes: Vec::new(),
            unknown_modes: Vec::new(),
            min_image_count: info.min_image_count,
            format: vk::SurfaceFormatKHR {
                format: info.image_format,
                color_space: info.image_color_space,
            },
            extent: info.image_extent,
            layers: info.image_array_layers,
            usage: info.image_usage,
            transform: info.pre_transform,
            alpha: info.composite_alpha,
            flags: info.flags,
            view_formats: Vec::new(),
            scaling: Default::default(),
            gravity: Default::default(),
            group_modes: vk::DeviceGroupPresentModeFlagsKHR::LOCAL,
        };
        request.mode = request.read_mode(info.present_mode);
        request
    }

    pub fn read_mode(&mut self, mode: vk::PresentModeKHR) -> Mode {
        Mode::from_vk(mode).unwrap_or_else(|| {
            self.unknown_modes.push(mode);
            Mode::Fifo
        })
    }

    pub fn all_modes(&self) -> impl Iterator<Item = Mode> {
        std::iter::once(self.mode).chain(self.modes.iter().copied().filter(|&it| it != self.mode))
    }

    /// The least and greatest extent that it may have.
    pub fn extent_range(&self, offer: Offer<'_>) -> [vk::Extent2D; 2] {
        if self.scaling.is_empty() {
            let plain = offer.capabilities();
            [plain.min_image_extent, plain.max_image_extent]
        } else {
            let scaled = offer.for_mode(self.mode).scaling();
            [scaled.min_scaled_image_extent, scaled.max_scaled_image_extent]
        }
    }

    pub fn extent_fits(&self, offer: Offer<'_>) -> bool {
        let [min, max] = self.extent_range(offer);
        (min.width.max(1)..=max.width).contains(&self.extent.width)
            && (min.height.max(1)..=max.height).contains(&self.extent.height)
    }

    /// How many images it gets.
    pub fn image_count(&self, profile: &Profile) -> u32 {
        if self.mode.is_shared() {
            return 1;
        }
        let least = self.least_for_modes(profile).max(self.reserved_images(profile));
        let wanted = self.min_image_count.min(MOST_IMAGES).max(least);
        let most = Some(profile.image_counts(None, self.info.policy).1).filter(|&most| most != 0);
        (wanted + profile.spare_images).min(most.unwrap_or(u32::MAX).max(wanted))
    }

    /// An acquire is sure to end only while the program leaves this many images unacquired.
    pub fn reserved_images(&self, profile: &Profile) -> u32 {
        if self.modes.is_empty() {
            profile.image_counts(None, self.info.policy).0
        } else {
            self.least_for_modes(profile)
        }
    }

    fn least_for_modes(&self, profile: &Profile) -> u32 {
        self.all_modes()
            .map(|mode| profile.image_counts(Some(mode), self.info.policy).0)
            .max()
            .unwrap_or(1)
    }
}

/// The GPU that a swapchain is asked of.
#[derive(Default)]
pub struct Renderer {
    pub gpu: vk::PhysicalDevice,
    pub is_only_gpu: bool,
    /// The profile's formats that it can draw to, and that the instance may see.
    pub formats: Vec<vk::SurfaceFormatKHR>,
    /// `maxImageDimension2D`.
    pub largest_side: u32,
}

/// What the next driver made for one image.
#[derive(Clone, Copy, Default)]
pub struct Backing {
    pub image: vk::Image,
    pub memory: vk::DeviceMemory,
}

/// An image whose pixels are to be read.
#[derive(Clone, Copy)]
pub struct Source {
    pub image: vk::Image,
    pub extent: vk::Extent2D,
    pub format: vk::Format,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Health {
    Good,
    Suboptimal,
    OutOfDate,
}

/// Who has an image.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Nobody,
    Program,
    /// It is queued or on the screen.
    Display,
    /// It will never come back.
    Withheld,
}

pub struct Swapchain {
    pub request: SwapchainRequest,
    /// That of its surface, which a program may wrongly destroy first.
    pub window: WindowId,
    pub backings: Vec<Backing>,
    owners: Vec<Owner>,
    pub mode: Mode,
    pub health: Health,
    pub retired: bool,
    pub hold: Hold,
    pub ids: PresentIds,
    /// The queue of its last present.
    pub queue: Option<vk::Queue>,
    /// Whether a present to it has succeeded.
    pub has_presented: bool,
    pub google_timings: VecDeque<vk::PastPresentationTimingGOOGLE>,
    pub timings: TimingQueue,
    pub pending_metadata: Option<HdrMetadata>,
    /// What the next refresh will find in a continuously shared image.
    pub rescan: Option<Screen>,
    /// From when a withheld image makes a starved swapchain out of date.
    pub watchdog: Option<Duration>,
    pub acquires_fail: bool,
    pub private_data: BTreeMap<vk::PrivateDataSlot, u64>,
}

impl Swapchain {
    pub fn new(
        request: SwapchainRequest,
        window: WindowId,
        backings: Vec<Backing>,
        health: Health,
    ) -> Self {
        Self {
            mode: request.mode,
            request,
            window,
            owners: vec![Owner::Nobody; backings.len()],
            backings,
            health,
            retired: false,
            hold: Hold::No,
            ids: PresentIds::default(),
            queue: None,
            has_presented: false,
            google_timings: VecDeque::new(),
            timings: TimingQueue::default(),
            pending_metadata: None,
            rescan: None,
            watchdog: None,
            acquires_fail: false,
            private_data: BTreeMap::new(),
        }
    }

    pub fn surface(&self) -> vk::SurfaceKHR {
        self.request.info.surface
    }

    /// Returns whether it held exclusivity.
    pub fn retire(&mut self) -> bool {
        self.retired = true;
        std::mem::replace(&mut self.hold, Hold::No) == Hold::Yes
    }

    pub fn degrade(&mut self, health: Health) {
        self.health = self.health.max(health);
    }

    /// What a change of its window's size makes of it.
    pub fn degrade_for_resize(&mut self) {
        self.degrade(if self.request.scaling.is_empty() {
            Health::OutOfDate
        } else {
            Health::Suboptimal
        });
    }

    pub fn is_application_controlled(&self) -> bool {
        self.request.info.policy == Some(Policy::Application)
    }

    pub fn lacks_exclusivity(&self) -> bool {
        self.is_application_controlled() && self.hold != Hold::Yes
    }

    /// The mode of a present that asks to switch to `wanted`.
    pub fn mode_after(&self, wanted: Option<vk::PresentModeKHR>) -> Mode {
        wanted
            .and_then(Mode::from_vk)
            .filter(|it| self.request.modes.contains(it))
            .unwrap_or(self.mode)
    }

    /// Whether the display reads its image at every refresh, so that work on `queue` changes the screen.
    pub fn is_rescanned_after(&self, queue: vk::Queue) -> bool {
        self.mode == Mode::SharedContinuous
            && self.has_presented
            && !self.retired
            && self.queue == Some(queue)
    }

    pub fn is_acquired(&self, image: u32) -> bool {
        self.owners.get(image as usize) == Some(&Owner::Program)
    }

    pub fn owned_by(&self, owner: Owner) -> Vec<u32> {
        (0..).zip(&self.owners).filter(|&(_, &it)| it == owner).map(|(index, _)| index).collect()
    }

    /// Passes an image on, if `from` has it.
    pub fn hand(&mut self, image: u32, from: Owner, to: Owner) -> bool {
        let owner = self.owners.get_mut(image as usize).filter(|owner| **owner == from);
        owner.map(|owner| *owner = to).is_some()
    }

    /// An image to read, if the program has acquired it.
    pub fn source(&self, image: u32) -> Option<Source> {
        let image = self.backings.get(image as usize).filter(|_| self.is_acquired(image))?.image;
        Some(Source { image, extent: self.request.extent, format: self.request.format.format })
    }
}
