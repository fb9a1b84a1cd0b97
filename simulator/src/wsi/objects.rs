//! All the surfaces, swapchains and devices of one simulator, and how they bear on each other.

use std::collections::BTreeMap;
use std::time::Duration;

use vblank_vk::VkResult;
use vblank_vk::vk::{self, Handle};

use super::device::{Device, FenceSignal, FenceStatus};
use super::exclusive::Hold;
use super::offer::Offer;
use super::query::SurfaceInfo;
use super::surface::{Surface, WindowId};
use super::swapchain::{Health, Swapchain};
use crate::display::Scanout;
use crate::{Profile, Screen};

/// A success code, or an error.
pub type Status = VkResult<vk::Result>;
pub const SUCCESS: Status = Ok(vk::Result::SUCCESS);

pub struct Wsi {
    pub profile: Profile,
    pub surfaces: BTreeMap<vk::SurfaceKHR, Surface>,
    pub swapchains: BTreeMap<vk::SwapchainKHR, Swapchain>,
    pub devices: BTreeMap<vk::Device, Device>,
    /// The surface whose picture changed last.
    pub last_changed: vk::SurfaceKHR,
    /// That picture, once its surface has been destroyed.
    left_on_screen: Option<Scanout>,
    handles: u64,
}

impl Wsi {
    pub fn new(profile: Profile) -> Self {
        let (surfaces, swapchains, devices, last_changed) = Default::default();
        Self {
            profile,
            surfaces,
            swapchains,
            devices,
            last_changed,
            left_on_screen: None,
            handles: 0,
        }
    }

    /// Handles are never used twice.
    pub fn new_handle<H: Handle>(&mut self) -> H {
        self.handles += 1;
        H::from_raw(self.handles)
    }

    /// The surface that `handle` is taken to mean. A loader passes its own handle to the commands
    /// it was built without, and there is no telling which of ours stands behind it.
    pub fn surface_behind(&self, instance: vk::Instance, handle: vk::SurfaceKHR) -> vk::SurfaceKHR {
        let is_foreign = handle.as_raw() > self.handles;
        let newest = self.surfaces.iter().rfind(|(_, surface)| surface.instance == instance);
        newest.filter(|_| is_foreign).map_or(handle, |(&newest, _)| newest)
    }

    /// Returns whether it existed.
    pub fn remove_surface(&mut self, handle: vk::SurfaceKHR) -> bool {
        let Some(surface) = self.surfaces.remove(&handle) else { return false };
        if handle == self.last_changed {
            self.left_on_screen = surface.scanout;
        }
        true
    }

    pub fn offer(&self, info: SurfaceInfo, now: Duration) -> Offer<'_> {
        Offer { profile: &self.profile, surface: self.surfaces.get(&info.surface), info, now }
    }

    /// Gives a window a new size, which its swapchains then do not have.
    pub fn resize(&mut self, handle: vk::SurfaceKHR, extent: vk::Extent2D) {
        let Some(surface) = self.surfaces.get_mut(&handle) else { return };
        if surface.extent.replace(extent) != Some(extent) {
            surface.changed_unseen = true;
            let own = self.swapchains.values_mut().filter(|it| it.surface() == handle);
            own.for_each(Swapchain::degrade_for_resize);
        }
    }

    /// The swapchains, not retired, of this surface's window.
    pub fn current_on(
        &self,
        surface: vk::SurfaceKHR,
        even_if_lost: bool,
    ) -> impl Iterator<Item = vk::SwapchainKHR> {
        let window = self.window_of(surface);
        let shares_window = move |other: &Swapchain| {
            let counts =
                even_if_lost || self.surfaces.get(&other.surface()).is_some_and(|it| !it.lost);
            other.surface() == surface
                || window != WindowId::Headless && other.window == window && counts
        };
        (self.swapchains.iter())
            .filter(move |(_, it)| !it.retired && shares_window(it))
            .map(|(&handle, _)| handle)
    }

    pub fn window_of(&self, surface: vk::SurfaceKHR) -> WindowId {
        self.surfaces.get(&surface).map_or(WindowId::Headless, |it| it.window)
    }

    pub fn surface_of(&self, swapchain: vk::SwapchainKHR) -> Option<&Surface> {
        self.surfaces.get(&self.swapchains.get(&swapchain)?.surface())
    }

    /// Fails if the device is lost.
    pub fn live_device(&mut self, device: vk::Device) -> VkResult<&mut Device> {
        self.devices.get_mut(&device).filter(|it| !it.lost).ok_or(vk::Result::ERROR_DEVICE_LOST)
    }

    /// Fails if the surface is lost.
    pub fn live_surface(&mut self, surface: vk::SurfaceKHR) -> VkResult<&mut Surface> {
        self.surfaces
            .get_mut(&surface)
            .filter(|it| !it.lost)
            .ok_or(vk::Result::ERROR_SURFACE_LOST_KHR)
    }

    /// One that does not exist counts as lost, which every command on a swapchain may return.
    pub fn swapchain(&mut self, handle: vk::SwapchainKHR) -> VkResult<&mut Swapchain> {
        self.swapchains.get_mut(&handle).ok_or(vk::Result::ERROR_SURFACE_LOST_KHR)
    }

    /// Fails if the swapchain's device or surface is lost.
    pub fn live_swapchain(&mut self, handle: vk::SwapchainKHR) -> VkResult<&mut Swapchain> {
        let swapchain = self.swapchain(handle)?;
        let (device, surface) = (swapchain.request.device, swapchain.surface());
        self.live_device(device)?;
        self.live_surface(surface)?;
        self.swapchain(handle)
    }

    /// What any command on this swapchain returns, with the gravest first.
    pub fn status(&mut self, handle: vk::SwapchainKHR) -> Status {
        let swapchain = self.live_swapchain(handle)?;
        match (swapchain.health, swapchain.hold) {
            (Health::OutOfDate, _) => Err(vk::Result::ERROR_OUT_OF_DATE_KHR),
            (_, Hold::LostUnreported) => {
                swapchain.hold = Hold::No;
                Err(vk::Result::ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT)
            }
            (Health::Suboptimal, _) => Ok(vk::Result::SUBOPTIMAL_KHR),
            (Health::Good, _) => SUCCESS,
        }
    }

    /// Whether the display has dealt with this swapchain's frames, up to `frame`.
    pub fn has_drained(&self, handle: vk::SwapchainKHR, frame: u64) -> bool {
        self.surface_of(handle).is_none_or(|it| {
            it.flights.range(..=frame).all(|(_, flight)| flight.swapchain != handle)
        })
    }

    pub fn fence_status(&self, device: vk::Device, fence: vk::Fence, now: Duration) -> FenceStatus {
        let Some(device) = self.devices.get(&device) else { return FenceStatus::Unused };
        match device.fences.get(&fence).copied() {
            None => FenceStatus::Unused,
            Some(FenceSignal::Submission { ends }) if ends <= now || device.lost => {
                FenceStatus::UpToNextDriver
            }
            Some(FenceSignal::Present { swapchain, frame, rendered })
                if rendered <= now && self.has_drained(swapchain, frame) =>
            {
                FenceStatus::Signaled
            }
            Some(FenceSignal::Done) => FenceStatus::Signaled,
            Some(_) => FenceStatus::Pending,
        }
    }

    /// The swapchain that holds exclusivity.
    pub fn exclusive_holder(&self) -> Option<vk::SwapchainKHR> {
        self.swapchains.iter().find(|(_, it)| it.hold == Hold::Yes).map(|(&handle, _)| handle)
    }

    /// When something will next change without the program's doing.
    pub fn next_change(&self, now: Duration) -> Option<Duration> {
        let updates = self.surfaces.values().filter_map(|surface| surface.compositor.next_change());
        let watchdogs = self.swapchains.values().filter_map(|swapchain| swapchain.watchdog);
        updates.chain(watchdogs).filter(|&time| time > now).min()
    }

    /// What is being scanned out in the window that changed last.
    pub fn screen(&self, now: Duration) -> Option<Screen> {
        let surface = self.surfaces.get(&self.last_changed);
        let scanout = surface.map_or(&self.left_on_screen, |surface| &surface.scanout);
        scanout.as_ref().map(|scanout| scanout.at(now).clone())
    }
}
