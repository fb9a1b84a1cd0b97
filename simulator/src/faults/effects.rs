//! What each fault does at the moment it is triggered.

use std::time::Duration;

use vblank_vk::vk;

use super::kind::Fault;
use super::traps::Traps;
use crate::profile::LARGEST_SIDE;
use crate::random::Random;
use crate::wsi::{Health, Hold, Surface, Wsi};

/// How long a window stays minimized, and a surface oversized or without formats.
pub const MINIMIZED_FOR: Duration = Duration::from_millis(250);
const STARVED_FOR: Duration = Duration::from_secs(3);
const PRESENT_WAITS_STUCK_FOR: Duration = Duration::from_secs(10);
const RACED_CREATIONS: usize = 5;

/// Something that only a window system can do.
#[derive(Clone, Copy)]
pub enum WindowChange {
    Resize(vk::Extent2D),
    Minimize,
}

/// What a fault leaves for others to record or carry out.
#[derive(Default)]
pub struct Effects {
    pub lost_exclusivity: Option<vk::SwapchainKHR>,
    pub window_changes: Vec<(vk::SurfaceKHR, WindowChange)>,
}

/// Returns `None`, and changes nothing, if the fault has nothing to act on.
pub fn apply(
    fault: Fault,
    wsi: &mut Wsi,
    traps: &mut Traps,
    random: &mut Random,
    now: Duration,
) -> Option<Effects> {
    if !has_target(fault, wsi) {
        return None;
    }
    let mut effects = Effects::default();
    if takes_exclusivity(fault)
        && let Some(holder) = wsi.exclusive_holder()
    {
        wsi.swapchains.entry(holder).and_modify(|it| it.hold = Hold::LostUnreported);
        effects.lost_exclusivity = Some(holder);
    }
    match fault {
        Fault::ExclusiveLost => {}
        Fault::OutOfMemory
        | Fault::ExclusiveRefused
        | Fault::ImageWithheld
        | Fault::OutOfDateFenceStuck
        | Fault::SurfaceLostFenceStuck
        | Fault::PresentBlocked
        | Fault::GpuCannotPresent => traps.arm(fault),
        Fault::OutOfDate => degrade(wsi, Health::OutOfDate),
        Fault::Suboptimal => degrade(wsi, Health::Suboptimal),
        Fault::SurfaceLost => wsi.surfaces.values_mut().for_each(|surface| surface.lost = true),
        Fault::DeviceLost => wsi.devices.values_mut().for_each(|device| device.lost = true),
        Fault::Resize => {
            wsi.swapchains.values_mut().for_each(|swapchain| swapchain.degrade_for_resize());
            let current = wsi.swapchains.values().filter(|swapchain| !swapchain.retired);
            for (surface, extent) in
                Vec::from_iter(current.map(|it| (it.surface(), it.request.extent)))
            {
                effects
                    .window_changes
                    .extend(resize(wsi, surface, extent, random).map(|it| (surface, it)));
            }
        }
        Fault::Minimize => {
            let real = wsi.surfaces.iter().filter(|(_, surface)| surface.is_real);
            effects
                .window_changes
                .extend(real.map(|(&handle, _)| (handle, WindowChange::Minimize)));
            change_surfaces(wsi, |surface| {
                if !surface.is_real {
                    surface.minimized_until = now + MINIMIZED_FOR;
                }
            });
        }
        Fault::MonitorUnplugged => {
            degrade(wsi, Health::OutOfDate);
            traps.unplugged_monitor =
                wsi.swapchains.values().rev().find_map(|it| it.request.info.monitor);
        }
        Fault::CreationFailed => {
            traps.arm(fault);
            degrade(wsi, Health::OutOfDate);
        }
        Fault::ResizeRace => {
            (0..RACED_CREATIONS).for_each(|_| traps.arm(fault));
            degrade(wsi, Health::OutOfDate);
        }
        Fault::PresentWaitStuck => traps.present_waits_stuck_until = now + PRESENT_WAITS_STUCK_FOR,
        Fault::AcquireStarved => traps.acquires_starve_until = now + STARVED_FOR,
        Fault::SpuriousTimeout => traps.acquires_before_timeout = Some(0),
        Fault::AcquireFailed => wsi.swapchains.values_mut().for_each(|it| it.acquires_fail = true),
        Fault::TransformUnsupported => {
            change_surfaces(wsi, |it| it.transform_is_unsupported = true)
        }
        Fault::SurfaceOversized => {
            change_surfaces(wsi, |it| it.oversized_until = now + MINIMIZED_FOR)
        }
        Fault::NoFormats => {
            change_surfaces(wsi, |it| it.without_formats_until = now + MINIMIZED_FOR)
        }
    }
    Some(effects)
}

/// Changes each side of a window by up to a quarter, or says how its window system must.
/// A window with no size of its own has that of its swapchain.
pub fn resize(
    wsi: &mut Wsi,
    handle: vk::SurfaceKHR,
    of_swapchain: vk::Extent2D,
    random: &mut Random,
) -> Option<WindowChange> {
    let surface = wsi.surfaces.get(&handle)?;
    let mut other = |side: u32| {
        let step = 1 + random.below(u64::from(side / 4)) as u32;
        let grows = random.below(2) == 0 && side < LARGEST_SIDE / 2;
        if grows || side <= 16 { side + step } else { side - step }
    };
    let vk::Extent2D { width, height } = surface.extent.unwrap_or(of_swapchain);
    let extent = vk::Extent2D { width: other(width), height: other(height) };
    if surface.is_real {
        return Some(WindowChange::Resize(extent));
    }
    wsi.resize(handle, extent);
    None
}

fn has_target(fault: Fault, wsi: &Wsi) -> bool {
    let mut current = wsi.swapchains.values().filter(|swapchain| !swapchain.retired);
    match fault {
        Fault::OutOfMemory
        | Fault::CreationFailed
        | Fault::ExclusiveRefused
        | Fault::GpuCannotPresent
        | Fault::ResizeRace => true,
        Fault::TransformUnsupported | Fault::SurfaceOversized | Fault::NoFormats => {
            !wsi.surfaces.is_empty()
        }
        Fault::ExclusiveLost => wsi.exclusive_holder().is_some(),
        // A shared image never comes back anyway.
        Fault::ImageWithheld => current.any(|swapchain| !swapchain.mode.is_shared()),
        _ => current.next().is_some(),
    }
}

fn takes_exclusivity(fault: Fault) -> bool {
    use Fault::{DeviceLost, ExclusiveLost, ExclusiveRefused, MonitorUnplugged, SurfaceLost};
    matches!(fault, ExclusiveLost | ExclusiveRefused | MonitorUnplugged | SurfaceLost | DeviceLost)
}

fn degrade(wsi: &mut Wsi, health: Health) {
    wsi.swapchains.values_mut().for_each(|swapchain| swapchain.degrade(health));
}

fn change_surfaces(wsi: &mut Wsi, change: impl Fn(&mut Surface)) {
    degrade(wsi, Health::OutOfDate);
    for surface in wsi.surfaces.values_mut() {
        change(surface);
        surface.changed_unseen = true;
    }
}
