//! Presents, from the call to the screen.

use std::time::Duration;

use vblank_vk::vk;

use super::surface::is_sideways;
use super::swapchain::Owner;
use super::{Status, World};
use crate::clock::refresh_end;
use crate::extension::{Extension, Feature};
use crate::{EventKind, Fault, Mode, Rule, Screen};

/// How long a swapchain may be starved by a withheld image.
const WATCHDOG: Duration = Duration::from_secs(1);

/// One swapchain's part of a `VkPresentInfoKHR` and its chain.
#[derive(Default)]
pub struct Present {
    pub swapchain: vk::SwapchainKHR,
    pub image: u32,
    pub fence: Option<vk::Fence>,
    pub mode: Option<vk::PresentModeKHR>,
    pub id: Option<u64>,
    pub id2: Option<u64>,
    pub timing: Option<vk::PresentTimeGOOGLE>,
    pub regions: Option<Vec<vk::RectLayerKHR>>,
    pub group: Option<(vk::DeviceGroupPresentModeFlagsKHR, u32)>,
    pub pixels: Option<Screen>,
    /// Set by [`World::begin_present`].
    pub frame: u64,
}

impl Present {
    pub fn id(&self) -> Option<u64> {
        self.id2.max(self.id).filter(|&id| id != 0)
    }

    fn target(&self) -> Option<Duration> {
        let time = self.timing.map(|timing| timing.desired_present_time);
        time.filter(|&time| time != 0).map(Duration::from_nanos)
    }
}

/// A present in the engine's queue.
pub struct Flight {
    pub present: Present,
    pub mode: Mode,
    pub since: Duration,
    /// The first vertical blank that it could have had, but for its target.
    pub earliest: Duration,
}

/// An image to copy from.
pub type Source = (vk::Image, vk::Extent2D, vk::Format);

impl World {
    /// Numbers the presents and lets faults strike. After an error, nothing else has changed.
    pub fn begin_present(
        &mut self,
        device: vk::Device,
        presents: &mut [Present],
    ) -> Result<(), vk::Result> {
        self.polls = 0;
        for present in presents.iter_mut() {
            self.frames += 1;
            present.frame = self.frames;
            self.strike_planned();
        }
        let mut verdict = self.alive(device);
        if verdict.is_ok() && self.faults.spring(Fault::OutOfMemory) {
            verdict = Err(vk::Result::ERROR_OUT_OF_HOST_MEMORY);
        }
        if let Err(error) = verdict {
            presents.iter().for_each(|present| self.record_present(present, error));
            return verdict;
        }
        let declares = |present: &Present| {
            self.swapchains.get(&present.swapchain).map(|it| it.request.modes.is_empty())
        };
        let alike = presents.windows(2).all(|pair| declares(&pair[0]) == declares(&pair[1]));
        let detail = format_args!("in one present, all swapchains declare modes or none does");
        self.check(alike, Rule::ModeSwitch, detail);
        for (at, present) in presents.iter().enumerate() {
            let once = presents[..at].iter().all(|other| other.swapchain != present.swapchain);
            let detail = format_args!("a present names swapchain {:?} twice", present.swapchain);
            self.check(once, Rule::PresentParameter, detail);
            self.check_present(device, present);
        }
        Ok(())
    }

    fn check_present(&mut self, device: vk::Device, present: &Present) {
        let features = [
            (present.fence.is_some(), Feature::Maintenance, "a present fence"),
            (present.mode.is_some(), Feature::Maintenance, "switching modes"),
            (present.id.is_some_and(|id| id != 0), Feature::PresentId, "VkPresentIdKHR"),
            (present.id2.is_some_and(|id| id != 0), Feature::PresentId2, "VkPresentId2KHR"),
        ];
        for (_, feature, what) in features.into_iter().filter(|it| it.0) {
            self.need_feature(device, feature, what);
        }
        if present.timing.is_some() {
            self.need_extension(device, Extension::DisplayTiming, "a target time");
        }
        if present.regions.is_some() {
            self.need_extension(device, Extension::Incremental, "a present region");
        }
        if present.id2.is_some_and(|id| id != 0) {
            self.need_flag(present.swapchain, vk::SwapchainCreateFlagsKHR::PRESENT_ID_2);
        }
        self.check_fence_is_free(device, present.fence.unwrap_or_default(), "a present");

        let Some(swapchain) = self.swapchains.get(&present.swapchain) else { return };
        let (request, last) = (swapchain.request.clone(), swapchain.ids.given);
        if let Some(id) = present.id() {
            let detail = format_args!("present id {id} follows {last}, but ids must increase");
            self.check(id > last, Rule::PresentId, detail);
        }
        if let Some(mode) = present.mode {
            let declared = request.modes.iter().chain([&request.mode]).any(|it| it.to_vk() == mode);
            let detail = format_args!("a present switches to {mode:?}, which was not declared");
            self.check(declared, Rule::ModeSwitch, detail);
        }
        if let Some((mode, mask)) = present.group {
            let holds = mode.as_raw().is_power_of_two() && request.group_modes.contains(mode);
            let detail = format_args!("device-group mode {mode:?} or mask {mask} was not declared");
            self.check(holds && mask == 1, Rule::DeviceGroup, detail);
        }
        let vk::Extent2D { mut width, mut height } = request.extent;
        if is_sideways(request.transform) {
            (width, height) = (height, width);
        }
        let within = |start: i32, length: u32, limit: u32| {
            u32::try_from(start).is_ok_and(|start| start.saturating_add(length) <= limit)
        };
        for region in present.regions.iter().flatten() {
            let inside = within(region.offset.x, region.extent.width, width)
                && within(region.offset.y, region.extent.height, height);
            let detail = format_args!("{region:?} is outside the image of {width}x{height}");
            self.check(inside && region.layer < request.layers, Rule::PresentRegion, detail);
        }
    }

    /// The image to copy for the screen, if pixels are kept and the program holds it.
    pub fn source(&self, swapchain: vk::SwapchainKHR, image: u32) -> Option<Source> {
        let swapchain = self.swapchains.get(&swapchain).filter(|_| self.keeps_pixels)?;
        let image = swapchain.images.get(image as usize).filter(|it| it.owner == Owner::Program)?;
        Some((image.backing.image, swapchain.request.extent, swapchain.request.format.format))
    }

    /// The continuously shared images that work on this queue may have changed.
    pub fn rescan_sources(&self, queue: vk::Queue) -> Vec<(vk::SwapchainKHR, Source)> {
        let shared = self.swapchains.iter().filter(|(_, it)| it.rescan_queue == Some(queue));
        shared.filter_map(|(&handle, _)| Some((handle, self.source(handle, 0)?))).collect()
    }

    pub fn set_rescan(&mut self, swapchain: vk::SwapchainKHR, pixels: Screen) {
        self.swapchains.entry(swapchain).and_modify(|swapchain| swapchain.rescan = Some(pixels));
    }

    /// Queues presents whose rendering has finished, and gives each one's result.
    pub fn finish_present(
        &mut self,
        (device, queue): (vk::Device, vk::Queue),
        semaphores: &[vk::Semaphore],
        presents: Vec<Present>,
    ) -> Vec<vk::Result> {
        self.pass(self.frame_time);
        let Ok(ledger) = self.ledger(device) else { return Vec::new() };
        let proofs = ledger.presented(queue, semaphores, &presents);
        let results = presents.into_iter().zip(proofs).map(|(present, proof)| {
            let swapchain = self.swapchains.get_mut(&present.swapchain);
            if let Some(image) = swapchain.and_then(|it| it.images.get_mut(present.image as usize))
            {
                image.last_present = Some(proof);
            }
            self.enqueue(queue, present).unwrap_or_else(|error| error)
        });
        results.collect()
    }

    fn enqueue(&mut self, queue: vk::Queue, present: Present) -> Status {
        let (handle, image) = (present.swapchain, present.image);
        self.swapchain(handle)?;
        let mut status = self.status(handle);
        let swapchain = self.swapchain(handle)?;
        if status.is_ok() && swapchain.lacks_exclusivity() {
            status = Err(vk::Result::ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT);
        }
        let switch = present.mode.and_then(Mode::from_vk);
        let switch = switch.filter(|mode| swapchain.request.modes.contains(mode));
        swapchain.mode = switch.unwrap_or(swapchain.mode);
        swapchain.ids.given = swapchain.ids.given.max(present.id().unwrap_or(0));
        let (mode, surface) = (swapchain.mode, swapchain.request.asked.surface);
        let next_owner = match status {
            _ if mode.is_shared() => Owner::Program,
            Ok(_) => Owner::Display,
            Err(_) => Owner::Nobody,
        };
        let was_held = swapchain.hand(image, Owner::Program, next_owner);
        let detail = format_args!("image {image} was presented, but not held");
        self.check(was_held, Rule::ImageNotHeld, detail);
        self.record_present(&present, status.unwrap_or_else(|error| error));
        if status.is_err() || !was_held {
            return status;
        }

        let withheld = !mode.is_shared() && self.faults.spring(Fault::ImageWithheld);
        let (now, period) = (self.now, self.profile.period);
        let swapchain = self.swapchain(handle)?;
        if withheld {
            swapchain.hand(image, Owner::Display, Owner::Withheld);
            swapchain.watchdog = Some(now + WATCHDOG);
        }
        if let Some(id) = present.id().filter(|&id| id > swapchain.ids.queued) {
            let skipped = std::mem::replace(&mut swapchain.ids.queued, id) + 1..id;
            swapchain.ids.gaps.extend(Some(skipped).filter(|gap| !gap.is_empty()));
        }
        swapchain.rescan = None;
        swapchain.rescan_queue =
            (mode == Mode::SharedContinuous && !swapchain.retired).then_some(queue);
        if let Some(metadata) = swapchain.pending_metadata.take() {
            self.record(EventKind::HdrMetadata { swapchain: handle, metadata });
        }
        if let Some(window) = self.surfaces.get_mut(&surface) {
            let outcomes = window.engine.present(present.frame, mode, present.target());
            let ahead = window.engine.queued().count().saturating_sub(1) as u32;
            let earliest = refresh_end(now, period) + period * ahead;
            window.flights.insert(present.frame, Flight { present, mode, since: now, earliest });
            self.apply(surface, outcomes);
        }
        status
    }

    fn record_present(&mut self, present: &Present, result: vk::Result) {
        let Some(swapchain) = self.swapchains.get(&present.swapchain) else { return };
        self.record(EventKind::Presented {
            frame: present.frame,
            swapchain: present.swapchain,
            image: present.image,
            mode: swapchain.mode,
            id: present.id(),
            target: present.target(),
            regions: present.regions.as_ref().map_or(0, |regions| regions.len() as u32),
            group_mode: present.group.map_or(vk::DeviceGroupPresentModeFlagsKHR::LOCAL, |it| it.0),
            result,
        });
    }
}
