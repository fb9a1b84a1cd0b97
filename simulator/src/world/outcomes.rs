//! What the engine's outcomes mean for images, ids, timing records and pixels.

use std::time::Duration;

use vblank_vk::vk;

use super::World;
use super::present::Flight;
use super::swapchain::Owner;
use crate::EventKind;
use crate::clock::{nanoseconds, refresh_end};
use crate::engine::Outcome;
use crate::screen::Scanout;

/// How many timing records a swapchain keeps.
const TIMING_HISTORY: usize = 32;

impl World {
    pub(super) fn apply(&mut self, surface: vk::SurfaceKHR, outcomes: Vec<Outcome>) {
        for outcome in outcomes {
            match outcome {
                Outcome::Shown { frame, at, tear } => {
                    if let Some(flight) = self.land(surface, frame) {
                        self.show(surface, flight, at, tear);
                    }
                }
                Outcome::Dropped { frame, at } => {
                    if let Some(Flight { present, .. }) = self.land(surface, frame) {
                        self.free(present.swapchain, present.image);
                        self.record_at(
                            at,
                            EventKind::Dropped { frame, swapchain: present.swapchain },
                        );
                    }
                }
                Outcome::Repeated { at, count } => {
                    self.record_at(at, EventKind::Repeated { surface, count });
                }
                Outcome::Rescanned { at, count } => {
                    let on_screen = self.surfaces.get(&surface).and_then(|it| it.on_screen);
                    let swapchain = on_screen.and_then(|it| self.swapchains.get_mut(&it.0));
                    if let Some(pixels) = swapchain.and_then(|swapchain| swapchain.rescan.take()) {
                        self.scanout = Some((surface, Scanout::new(pixels)));
                    }
                    self.record_at(at, EventKind::Rescanned { surface, count });
                }
            }
        }
    }

    /// Takes a frame that has left the queue, one way or the other.
    fn land(&mut self, surface: vk::SurfaceKHR, frame: u64) -> Option<Flight> {
        let flight = self.surfaces.get_mut(&surface)?.flights.remove(&frame)?;
        let ids = &mut self.swapchains.get_mut(&flight.present.swapchain)?.ids;
        ids.settled = ids.settled.max(flight.present.id().unwrap_or(0));
        Some(flight)
    }

    fn show(&mut self, surface: vk::SurfaceKHR, flight: Flight, at: Duration, tear: Option<f32>) {
        let Flight { present, mode, since, earliest } = flight;
        let (frame, handle) = (present.frame, present.swapchain);
        let window = self.surfaces.get_mut(&surface);
        if let Some(replaced) = window.and_then(|it| it.on_screen.replace((handle, present.image)))
        {
            self.free(replaced.0, replaced.1);
        }
        if let Some(swapchain) = self.swapchains.get_mut(&handle) {
            swapchain.ids.shown = swapchain.ids.settled;
            if let Some(timing) = present.timing {
                let earliest = earliest.min(at);
                if swapchain.timings.len() == TIMING_HISTORY {
                    swapchain.timings.pop_front();
                }
                swapchain.timings.push_back(vk::PastPresentationTimingGOOGLE {
                    present_id: timing.present_id,
                    desired_present_time: timing.desired_present_time,
                    actual_present_time: nanoseconds(at),
                    earliest_present_time: nanoseconds(earliest),
                    present_margin: nanoseconds(earliest - since),
                });
            }
        }
        if let Some(pixels) = present.pixels {
            let scanout = match (self.scanout.take().filter(|it| it.0 == surface), tear) {
                (Some((_, old)), Some(tear)) => {
                    old.tear(pixels, tear, refresh_end(at, self.profile.period))
                }
                _ => Scanout::new(pixels),
            };
            self.scanout = Some((surface, scanout));
        }
        let latency = at - since;
        self.record_at(at, EventKind::Shown { frame, swapchain: handle, mode, latency, tear });
    }

    fn free(&mut self, swapchain: vk::SwapchainKHR, image: u32) {
        if let Some(swapchain) = self.swapchains.get_mut(&swapchain) {
            swapchain.hand(image, Owner::Display, Owner::Nobody);
        }
    }
}
