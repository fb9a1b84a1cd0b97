//! A swapchain's state, and the commands that only read or end it.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use vblank_vk::vk::{self, Handle};

use super::exclusive::Hold;
use super::ledger::Proof;
use super::{Backing, SUCCESS, Status, SwapchainRequest, World};
use crate::extension::Feature;
use crate::{EventKind, HdrMetadata, Mode, Object, Rule, Screen};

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

pub struct Image {
    pub backing: Backing,
    pub owner: Owner,
    /// What acquiring it again will show to have ended.
    pub last_present: Option<Proof>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WaitVersion {
    One,
    Two,
}

#[derive(Default)]
pub struct PresentIds {
    /// The highest that the program has used.
    pub given: u64,
    /// The highest whose present succeeded.
    pub queued: u64,
    /// The ids below `queued` that no successful present had.
    pub gaps: Vec<std::ops::Range<u64>>,
    /// The highest that has been shown, or replaced by a frame that has.
    pub shown: u64,
    /// The highest that has been shown or dropped.
    pub settled: u64,
}

pub struct Swapchain {
    pub request: SwapchainRequest,
    pub images: Vec<Image>,
    /// An acquire is sure to end only while the program leaves this many images unheld.
    pub reserved: u32,
    pub mode: Mode,
    pub health: Health,
    pub retired: bool,
    /// The real window has been given this swapchain's size.
    pub has_window: bool,
    pub hold: Hold,
    pub ids: PresentIds,
    pub timings: VecDeque<vk::PastPresentationTimingGOOGLE>,
    pub pending_metadata: Option<HdrMetadata>,
    /// The queue that keeps a continuously shared image on the screen.
    pub rescan_queue: Option<vk::Queue>,
    /// What the next refresh will find in that image.
    pub rescan: Option<Screen>,
    /// From when a withheld image makes a starved swapchain out of date.
    pub watchdog: Option<Duration>,
    pub private_data: BTreeMap<vk::PrivateDataSlot, u64>,
}

impl Swapchain {
    pub fn new(
        request: SwapchainRequest,
        images: Vec<Backing>,
        reserved: u32,
        health: Health,
    ) -> Self {
        let image = |backing| Image { backing, owner: Owner::Nobody, last_present: None };
        Self {
            mode: request.mode,
            request,
            images: images.into_iter().map(image).collect(),
            reserved,
            health,
            retired: false,
            has_window: false,
            hold: Hold::No,
            ids: PresentIds::default(),
            timings: VecDeque::new(),
            pending_metadata: None,
            rescan_queue: None,
            rescan: None,
            watchdog: None,
            private_data: BTreeMap::new(),
        }
    }

    /// Returns whether it held exclusivity.
    pub fn retire(&mut self) -> bool {
        self.retired = true;
        self.rescan_queue = None;
        std::mem::replace(&mut self.hold, Hold::No) == Hold::Yes
    }

    pub fn owned_by(&self, owner: Owner) -> Vec<u32> {
        (0..)
            .zip(&self.images)
            .filter(|(_, it)| it.owner == owner)
            .map(|(index, _)| index)
            .collect()
    }

    /// Passes an image on, if `from` has it.
    pub fn hand(&mut self, image: u32, from: Owner, to: Owner) -> bool {
        let image = self.images.get_mut(image as usize).filter(|image| image.owner == from);
        image.map(|image| image.owner = to).is_some()
    }
}

impl World {
    pub fn swapchain(&mut self, handle: vk::SwapchainKHR) -> Result<&mut Swapchain, vk::Result> {
        let detail = format_args!("swapchain {handle:?} was used, but does not exist");
        self.check(self.swapchains.contains_key(&handle), Rule::UnknownHandle, detail);
        self.swapchains.get_mut(&handle).ok_or(vk::Result::ERROR_SURFACE_LOST_KHR)
    }

    /// Records misuse and fails if the swapchain is retired.
    pub(super) fn current(
        &mut self,
        handle: vk::SwapchainKHR,
        action: &str,
    ) -> Result<&mut Swapchain, vk::Result> {
        if self.swapchain(handle)?.retired {
            self.misuse(
                Rule::RetiredSwapchain,
                format!("{action} on retired swapchain {handle:?}"),
            );
            return Err(vk::Result::ERROR_OUT_OF_DATE_KHR);
        }
        self.swapchain(handle)
    }

    /// Fails if the swapchain's device or surface is lost.
    pub(super) fn reachable(
        &mut self,
        handle: vk::SwapchainKHR,
    ) -> Result<&mut Swapchain, vk::Result> {
        let request = &self.swapchain(handle)?.request;
        let (device, surface) = (request.device, request.asked.surface);
        self.alive(device)?;
        if self.surfaces.get(&surface).is_none_or(|surface| surface.lost) {
            return Err(vk::Result::ERROR_SURFACE_LOST_KHR);
        }
        self.swapchain(handle)
    }

    /// What any command on this swapchain returns, with the gravest first.
    pub fn status(&mut self, handle: vk::SwapchainKHR) -> Status {
        let swapchain = self.reachable(handle)?;
        match (swapchain.health, swapchain.hold) {
            (Health::OutOfDate, _) => Err(vk::Result::ERROR_OUT_OF_DATE_KHR),
            (_, Hold::LostUntold) => {
                swapchain.hold = Hold::No;
                Err(vk::Result::ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT)
            }
            (Health::Suboptimal, _) => Ok(vk::Result::SUBOPTIMAL_KHR),
            (Health::Good, _) => SUCCESS,
        }
    }

    pub fn backings(&mut self, handle: vk::SwapchainKHR) -> Result<Vec<Backing>, vk::Result> {
        Ok(self.swapchain(handle)?.images.iter().map(|image| image.backing).collect())
    }

    /// Whether the display has dealt with this swapchain's frames, up to `frame`.
    pub fn has_drained(&self, handle: vk::SwapchainKHR, frame: u64) -> bool {
        let surface = self.swapchains.get(&handle).map(|it| it.request.asked.surface);
        let Some(surface) = surface.and_then(|it| self.surfaces.get(&it)) else { return true };
        surface.flights.range(..=frame).all(|(_, flight)| flight.present.swapchain != handle)
    }

    /// Returns the images, for the driver below to destroy.
    pub fn destroy_swapchain(
        &mut self,
        handle: vk::SwapchainKHR,
    ) -> Result<Vec<Backing>, vk::Result> {
        if handle.is_null() {
            return Ok(Vec::new());
        }
        let request = &self.swapchain(handle)?.request;
        let (device, surface) = (request.device, request.asked.surface);
        let unfinished =
            self.devices.get_mut(&device).is_some_and(|it| it.forget_swapchain(handle));
        let detail = format_args!(
            "swapchain {handle:?} was destroyed while a present might still use it; \
             wait for its present fences, or for the queue to be idle"
        );
        self.check(!unfinished, Rule::SwapchainDestroyedEarly, detail);
        if let Some(window) = self.surfaces.get_mut(&surface) {
            let flights = &window.flights;
            let own = |frame| flights.get(&frame).is_some_and(|it| it.present.swapchain == handle);
            let outcomes = window.engine.discard(own);
            self.apply(surface, outcomes);
        }
        let backings = self.backings(handle);
        self.swapchains.remove(&handle);
        self.record(EventKind::SwapchainDestroyed { swapchain: handle });
        self.count(Object::Swapchain, -1);
        backings
    }

    pub fn set_metadata(&mut self, handle: vk::SwapchainKHR, metadata: HdrMetadata) {
        if let Ok(swapchain) = self.swapchain(handle) {
            swapchain.pending_metadata = Some(metadata);
        }
    }

    pub fn refresh_period(&mut self, handle: vk::SwapchainKHR) -> Result<Duration, vk::Result> {
        self.reachable(handle)?;
        Ok(self.profile.period)
    }

    /// The timing records that have not been read.
    pub fn timings(
        &mut self,
        handle: vk::SwapchainKHR,
    ) -> Result<&mut VecDeque<vk::PastPresentationTimingGOOGLE>, vk::Result> {
        if self.reachable(handle)?.timings.is_empty() {
            self.poll();
        }
        Ok(&mut self.swapchain(handle)?.timings)
    }

    /// Checks a wait for a present id, before it begins.
    pub fn begin_present_wait(
        &mut self,
        handle: vk::SwapchainKHR,
        id: u64,
        version: WaitVersion,
    ) -> Status {
        if version == WaitVersion::One {
            let device = self.current(handle, "a present wait")?.request.device;
            self.need_feature(device, Feature::PresentWait, "vkWaitForPresentKHR");
            return SUCCESS;
        }
        let swapchain = self.swapchain(handle)?;
        let (device, was_queued) = (
            swapchain.request.device,
            id <= swapchain.ids.queued && !swapchain.ids.gaps.iter().any(|gap| gap.contains(&id)),
        );
        self.need_feature(device, Feature::PresentWait2, "vkWaitForPresent2KHR");
        self.need_flag(handle, vk::SwapchainCreateFlagsKHR::PRESENT_WAIT_2);
        let detail = format_args!("id {id} was waited for, but no present with it has succeeded");
        self.check(was_queued, Rule::PresentId, detail);
        if was_queued { SUCCESS } else { Err(vk::Result::ERROR_OUT_OF_DATE_KHR) }
    }

    /// How that wait ends, if it ends now.
    pub fn end_present_wait(
        &mut self,
        handle: vk::SwapchainKHR,
        id: u64,
        version: WaitVersion,
    ) -> Option<Status> {
        let swapchain = match self.reachable(handle) {
            Ok(swapchain) => swapchain,
            Err(error) => return Some(Err(error)),
        };
        let ids = &swapchain.ids;
        if id <= if version == WaitVersion::One { ids.shown } else { ids.settled } {
            let device = swapchain.request.device;
            self.devices.entry(device).and_modify(|ledger| ledger.saw_id(handle, id));
            return Some(SUCCESS);
        }
        if swapchain.retired && id > ids.queued {
            return Some(Err(vk::Result::ERROR_OUT_OF_DATE_KHR));
        }
        // The program must not be left waiting for a present that it has seen fail.
        if id > ids.queued && id <= ids.given && swapchain.lacks_exclusivity() {
            return Some(Err(vk::Result::ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT));
        }
        self.status(handle).err().map(Err)
    }

    pub(super) fn need_flag(
        &mut self,
        handle: vk::SwapchainKHR,
        flag: vk::SwapchainCreateFlagsKHR,
    ) {
        let has = self.swapchains.get(&handle).is_none_or(|it| it.request.flags.contains(flag));
        let detail = format_args!("swapchain {handle:?} was not created with the flag {flag:?}");
        self.check(has, Rule::NotEnabled, detail);
    }
}
