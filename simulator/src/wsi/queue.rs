//! Frames from their present to the screen, and what that means for images, ids, timings and pixels.

use std::time::Duration;

use vblank_vk::vk;

use super::objects::Wsi;
use super::present::Present;
use super::surface::Flight;
use super::swapchain::Owner;
use super::timing::Fate;
use crate::clock::{nanoseconds, refresh_end};
use crate::display::engine::{Outcome, Target};
use crate::display::{Scanout, Submitted};
use crate::{Mode, Screen};

/// How many records of `VK_GOOGLE_display_timing` a swapchain keeps.
const TIMING_HISTORY: usize = 32;

/// Something that the display did.
pub enum Update {
    Shown {
        frame: u64,
        swapchain: vk::SwapchainKHR,
        mode: Mode,
        latency: Duration,
        tear: Option<f32>,
        pixels: Option<Screen>,
    },
    Dropped {
        frame: u64,
        swapchain: vk::SwapchainKHR,
    },
    Repeated {
        surface: vk::SurfaceKHR,
        count: u64,
    },
    Rescanned {
        surface: vk::SurfaceKHR,
        count: u64,
    },
}

/// Queues a present that has been accepted, whose rendering ends on the simulated GPU at `rendered`.
/// It goes no further until [`set_rendered`].
pub fn enqueue(wsi: &mut Wsi, present: &Present, rendered: Duration) -> Option<()> {
    let Present { swapchain: handle, image, frame, google_time, .. } = *present;
    let swapchain = wsi.swapchains.get_mut(&handle)?;
    let is_first = !std::mem::replace(&mut swapchain.has_presented, true);
    let target = present.target(&wsi.profile).filter(|it| !is_first || matches!(it, Target::At(_)));
    let (id, mode) = (present.id(), swapchain.mode);
    swapchain.ids.queue(id.unwrap_or(0));
    swapchain.rescan = None;
    if let Some(request) = present.stage_queries() {
        swapchain.timings.push(frame, present.id2.unwrap_or(0), request);
    }
    let surface = wsi.surfaces.get_mut(&swapchain.surface())?;
    surface.compositor.submit(Submitted { frame, mode, target, rendered: None });
    let flight = Flight { swapchain: handle, image, mode, id, google_time, rendered, pixels: None };
    surface.flights.insert(frame, flight);
    Some(())
}

/// Notes that the next driver has rendered a frame by `now`.
pub fn set_rendered(
    wsi: &mut Wsi,
    frame: u64,
    pixels: Option<Screen>,
    now: Duration,
) -> Option<()> {
    let surface = wsi.surfaces.values_mut().find(|surface| surface.flights.contains_key(&frame))?;
    let flight = surface.flights.get_mut(&frame)?;
    (flight.rendered, flight.pixels) = (flight.rendered.max(now), pixels);
    surface.compositor.set_rendered(frame, flight.rendered);
    wsi.swapchains.get_mut(&flight.swapchain)?.timings.set_rendered(frame, flight.rendered);
    Some(())
}

/// Runs every window's display up to `now`. They have no thread: each call catches up first.
pub fn advance(wsi: &mut Wsi, now: Duration) -> Vec<(Duration, Update)> {
    let mut outcomes = Vec::new();
    for (&handle, surface) in &mut wsi.surfaces {
        outcomes.extend(surface.compositor.advance(now).into_iter().map(|it| (handle, it)));
    }
    outcomes.into_iter().filter_map(|(surface, outcome)| apply(wsi, surface, outcome)).collect()
}

/// Drops the frames of a swapchain that is about to be destroyed.
pub fn discard(
    wsi: &mut Wsi,
    swapchain: vk::SwapchainKHR,
    now: Duration,
) -> Vec<(Duration, Update)> {
    let handle = wsi.swapchains.get(&swapchain).map(|it| it.surface()).unwrap_or_default();
    let Some(surface) = wsi.surfaces.get_mut(&handle) else { return Vec::new() };
    let is_own = |frame| surface.flights.get(&frame).is_some_and(|it| it.swapchain == swapchain);
    let outcomes = surface.compositor.discard(now, is_own);
    outcomes.into_iter().filter_map(|outcome| apply(wsi, handle, outcome)).collect()
}

fn apply(wsi: &mut Wsi, surface: vk::SurfaceKHR, outcome: Outcome) -> Option<(Duration, Update)> {
    Some(match outcome {
        Outcome::Shown { frame, at, tear } => (at, show(wsi, surface, frame, at, tear)?),
        Outcome::Dropped { frame, at } => {
            let flight = wsi.surfaces.get_mut(&surface)?.flights.remove(&frame)?;
            let swapchain = wsi.swapchains.get_mut(&flight.swapchain)?;
            swapchain.ids.settle(flight.id, false);
            swapchain.timings.settle(frame, Fate::Dropped);
            swapchain.hand(flight.image, Owner::Display, Owner::Nobody);
            (at, Update::Dropped { frame, swapchain: flight.swapchain })
        }
        Outcome::Repeated { at, count } => (at, Update::Repeated { surface, count }),
        Outcome::Rescanned { at, count } => {
            let on_screen = wsi.surfaces.get(&surface)?.on_screen;
            if let Some(pixels) =
                on_screen.and_then(|it| wsi.swapchains.get_mut(&it.0)?.rescan.take())
            {
                scan_out(wsi, surface, pixels, at, None);
            }
            (at, Update::Rescanned { surface, count })
        }
    })
}

fn show(
    wsi: &mut Wsi,
    handle: vk::SurfaceKHR,
    frame: u64,
    at: Duration,
    tear: Option<f32>,
) -> Option<Update> {
    let surface = wsi.surfaces.get_mut(&handle)?;
    let flight = surface.flights.remove(&frame)?;
    let Flight { mode, rendered, .. } = flight;
    let lead = surface.compositor.lead(mode);
    let free_from = std::mem::replace(&mut surface.last_shown, at).max(rendered + lead);
    if let Some((replaced, image)) = surface.on_screen.replace((flight.swapchain, flight.image))
        && let Some(replaced) = wsi.swapchains.get_mut(&replaced)
    {
        replaced.hand(image, Owner::Display, Owner::Nobody);
    }

    let swapchain = wsi.swapchains.get_mut(&flight.swapchain)?;
    swapchain.ids.settle(flight.id, true);
    swapchain.timings.settle(frame, Fate::Shown { dequeued: at.saturating_sub(lead), at });
    if let Some(vk::PresentTimeGOOGLE { present_id, desired_present_time }) = flight.google_time {
        // Only its target can have kept it from the first blank at which it and the screen were free.
        let first_blank = refresh_end(free_from, wsi.profile.period).min(at);
        let earliest = if desired_present_time == 0 { at } else { first_blank };
        if swapchain.google_timings.len() == TIMING_HISTORY {
            swapchain.google_timings.pop_front();
        }
        swapchain.google_timings.push_back(vk::PastPresentationTimingGOOGLE {
            present_id,
            desired_present_time,
            actual_present_time: nanoseconds(at),
            earliest_present_time: nanoseconds(earliest),
            present_margin: nanoseconds(earliest.saturating_sub(rendered)),
        });
    }
    if let Some(pixels) = flight.pixels.clone() {
        scan_out(wsi, handle, pixels, at, tear);
    }
    let latency = at.saturating_sub(rendered);
    Some(Update::Shown {
        frame,
        swapchain: flight.swapchain,
        mode,
        latency,
        tear,
        pixels: flight.pixels,
    })
}

fn scan_out(
    wsi: &mut Wsi,
    handle: vk::SurfaceKHR,
    pixels: Screen,
    at: Duration,
    tear: Option<f32>,
) {
    let Some(surface) = wsi.surfaces.get_mut(&handle) else { return };
    surface.scanout = Some(match (surface.scanout.take(), tear) {
        (Some(old), Some(tear)) => old.tear(pixels, tear, refresh_end(at, wsi.profile.period)),
        _ => Scanout::new(pixels),
    });
    surface.pictures += 1;
    wsi.last_changed = handle;
}
