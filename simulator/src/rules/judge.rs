//! What the checks remember between calls.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use vblank_vk::vk;

use super::findings::Findings;
use super::images::Images;
use super::ledger::Ledger;
use super::objects::ObjectId;
use super::recordings::Recordings;
use super::recovery::Recovery;
use super::stall::Stalls;
use super::table::Rule;
use crate::wsi::{Swapchain, Wsi};

/// The records of one device.
#[derive(Default)]
pub struct Books {
    pub ledger: Ledger,
    pub images: Images,
    pub recordings: Recordings,
    pub stalls: Stalls,
    pub recovery: Recovery,
    /// Its objects of the kinds that are counted.
    pub objects: BTreeSet<ObjectId>,
}

impl Books {
    pub fn saw_fence(&mut self, fence: vk::Fence) {
        self.ledger.saw_fence(fence);
        self.images.saw_fence(fence);
    }
}

#[derive(Default)]
pub struct Judge {
    pub findings: Findings,
    pub books: BTreeMap<vk::Device, Books>,
}

impl Judge {
    pub fn of(&mut self, device: vk::Device) -> (&mut Books, &mut Findings) {
        (self.books.entry(device).or_default(), &mut self.findings)
    }

    /// The swapchain, which must exist.
    pub fn existing<'a>(
        &mut self,
        wsi: &'a Wsi,
        handle: vk::SwapchainKHR,
    ) -> Option<&'a Swapchain> {
        let swapchain = wsi.swapchains.get(&handle);
        let detail = || format!("swapchain {handle:?} was used, but does not exist");
        self.findings.check(swapchain.is_some(), Rule::UnknownHandle, detail).on(handle);
        swapchain
    }

    /// The swapchain, which must exist and not be retired.
    pub fn current<'a>(
        &mut self,
        wsi: &'a Wsi,
        handle: vk::SwapchainKHR,
        vuid: &'static str,
    ) -> Option<&'a Swapchain> {
        let swapchain = self.existing(wsi, handle)?;
        let detail =
            || format!("swapchain {handle:?} was used after it had been passed as oldSwapchain");
        self.findings
            .check(!swapchain.retired, Rule::RetiredSwapchain, detail)
            .vuid(vuid)
            .on(handle);
        Some(swapchain).filter(|swapchain| !swapchain.retired)
    }

    /// Takes the result of an acquire or a present. There is no recovering while a window is minimized.
    pub fn note_result(
        &mut self,
        wsi: &Wsi,
        handle: vk::SwapchainKHR,
        result: vk::Result,
        now: Duration,
    ) {
        let (Some(swapchain), Some(surface)) =
            (wsi.swapchains.get(&handle), wsi.surface_of(handle))
        else {
            return;
        };
        if !surface.is_unusable(now) && !swapchain.retired {
            let (books, findings) = self.of(swapchain.request.device);
            books.recovery.saw_result(findings, handle, result);
        }
    }

    /// Takes in the devices and surfaces that are lost, after which less is asked of a program.
    pub fn note_losses(&mut self, wsi: &Wsi) {
        for (&handle, swapchain) in &wsi.swapchains {
            if wsi.surface_of(handle).is_some_and(|surface| surface.lost) {
                self.of(swapchain.request.device).0.ledger.supersede(handle);
            }
        }
        for (&handle, _) in wsi.devices.iter().filter(|(_, device)| device.lost) {
            self.of(handle).0.ledger.saw_idle(None);
        }
    }
}
