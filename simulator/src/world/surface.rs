//! Surfaces, and what they answer.

use std::collections::BTreeMap;
use std::time::Duration;

use vblank_vk::vk::{self, Handle};

use super::World;
use super::present::Flight;
use crate::engine::Engine;
use crate::profile::LARGEST_SIDE;
use crate::{EventKind, Mode, Object, Policy, Query, Rule};

const UNDEFINED: vk::Extent2D = square(u32::MAX);

const fn square(side: u32) -> vk::Extent2D {
    vk::Extent2D { width: side, height: side }
}

/// The native window of a surface.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Window {
    Headless,
    X11(u64),
    Wayland { display: usize, surface: usize },
    Win32(u64),
}

pub struct Surface {
    pub instance: vk::Instance,
    pub window: Window,
    pub engine: Engine,
    pub lost: bool,
    pub extent: Option<vk::Extent2D>,
    pub minimized_until: Duration,
    /// Its size has changed since the program last asked, so a wrong one is not the program's fault.
    pub changed_unseen: bool,
    /// The frames that the engine has queued.
    pub flights: BTreeMap<u64, Flight>,
    pub on_screen: Option<(vk::SwapchainKHR, u32)>,
}

/// A surface, and the chain that it was named with.
#[derive(Clone, Copy, Default)]
pub struct Asked {
    pub surface: vk::SurfaceKHR,
    pub policy: Option<Policy>,
    pub monitor: Option<u64>,
    pub mode: Option<Mode>,
}

impl World {
    pub fn create_surface(&mut self, instance: vk::Instance, window: Window) -> vk::SurfaceKHR {
        let surface = Surface {
            instance,
            window,
            engine: Engine::new(self.profile.period, self.now),
            lost: false,
            extent: self.profile.extent,
            minimized_until: Duration::ZERO,
            changed_unseen: false,
            flights: BTreeMap::new(),
            on_screen: None,
        };
        let handle = self.new_handle();
        self.surfaces.insert(handle, surface);
        self.count(Object::Surface, 1);
        handle
    }

    pub fn destroy_surface(&mut self, surface: vk::SurfaceKHR) {
        if self.surfaces.remove(&surface).is_none() {
            let detail = format_args!("surface {surface:?} was destroyed, but does not exist");
            return self.check(surface.is_null(), Rule::UnknownHandle, detail);
        }
        self.count(Object::Surface, -1);
        let alone = self.swapchains.values().all(|it| it.request.asked.surface != surface);
        let detail = format_args!("surface {surface:?} was destroyed before its swapchains");
        self.check(alone, Rule::Leak, detail);
    }

    pub fn destroy_instance(&mut self, instance: vk::Instance) {
        let before = self.surfaces.len();
        self.surfaces.retain(|_, surface| surface.instance != instance);
        let surfaces = before - self.surfaces.len();
        let devices = self.devices.values().filter(|ledger| ledger.instance == instance).count();
        let detail = format_args!(
            "an instance was destroyed with {surfaces} surfaces and {devices} devices"
        );
        self.check(surfaces + devices == 0, Rule::Leak, detail);
        self.count(Object::Instance, -1);
    }

    /// The surface that `handle` is taken to mean. A loader passes its own handle to the commands
    /// it was built without, and there is no telling which of ours stands behind it.
    pub fn surface_behind(&self, instance: vk::Instance, handle: vk::SurfaceKHR) -> vk::SurfaceKHR {
        let is_foreign = handle.as_raw() > self.handles;
        let newest = self.surfaces.iter().rfind(|(_, surface)| surface.instance == instance);
        newest.filter(|_| is_foreign).map_or(handle, |(&newest, _)| newest)
    }

    /// Fails unless the surface exists and is not lost.
    pub fn usable(&mut self, surface: vk::SurfaceKHR) -> Result<(), vk::Result> {
        let lost = self.surfaces.get(&surface).map(|surface| surface.lost);
        let detail = format_args!("surface {surface:?} was used, but does not exist");
        self.check(lost.is_some(), Rule::UnknownHandle, detail);
        if lost == Some(false) { Ok(()) } else { Err(vk::Result::ERROR_SURFACE_LOST_KHR) }
    }

    /// Records and checks a query. `surfaceless` is whether it may have no surface.
    pub fn query(
        &mut self,
        query: Query,
        asked: Asked,
        surfaceless: bool,
    ) -> Result<(), vk::Result> {
        let Asked { surface, policy, monitor, mode } = asked;
        self.record(EventKind::Queried { query, surface, policy, monitor, mode });
        if surface.is_null() {
            let detail = format_args!("a {query} query had no surface, and is not one that may");
            self.check(surfaceless, Rule::QueryChain, detail);
            return Ok(());
        }
        self.usable(surface)?;
        if policy == Some(Policy::Application) {
            self.check_monitor(asked, "a query under application control");
        }
        if let Some(mode) = mode {
            let offered = self.profile.modes.contains(&mode);
            let detail = format_args!("a query named {mode}, which the surface does not offer");
            self.check(offered, Rule::ModeUnsupported, detail);
        }
        if query == Query::Capabilities {
            if self.is_minimized(surface) {
                // A program that waits for its window does so by asking again.
                self.pass(self.profile.period);
            }
            self.surfaces.entry(surface).and_modify(|surface| surface.changed_unseen = false);
        }
        Ok(())
    }

    pub fn modes(&self, asked: Asked) -> Vec<Mode> {
        let mut modes = self.profile.modes_under(asked.policy);
        modes.retain(|&mode| !asked.surface.is_null() || mode == Mode::Fifo || mode.is_shared());
        modes
    }

    pub fn capabilities(&self, asked: Asked) -> vk::SurfaceCapabilitiesKHR {
        let fixed = self.surfaces.get(&asked.surface).and_then(|surface| surface.extent);
        let fixed = if self.is_minimized(asked.surface) { Some(square(0)) } else { fixed };
        let (min_image_count, max_image_count) =
            self.profile.image_counts(asked.mode, asked.policy);
        let transform = self.profile.transform;
        let mut capabilities = vk::SurfaceCapabilitiesKHR {
            min_image_count,
            max_image_count,
            current_extent: fixed.unwrap_or(UNDEFINED),
            min_image_extent: fixed.unwrap_or(square(1)),
            max_image_extent: fixed.unwrap_or(square(LARGEST_SIDE)),
            max_image_array_layers: 1,
            supported_transforms: transform | vk::SurfaceTransformFlagsKHR::IDENTITY,
            current_transform: transform,
            supported_composite_alpha: self.profile.alpha,
            supported_usage_flags: self.profile.usage,
        };
        if is_sideways(transform)
            && let Some(vk::Extent2D { width, height }) = fixed
        {
            // A program that rotates for itself swaps the sides.
            capabilities.min_image_extent = square(width.min(height));
            capabilities.max_image_extent = square(width.max(height));
        }
        if asked.surface.is_null() {
            capabilities.min_image_count = u32::MAX;
            capabilities.max_image_count = u32::MAX;
            capabilities.current_transform = vk::SurfaceTransformFlagsKHR::INHERIT;
        }
        capabilities
    }

    /// What a swapchain in this mode can be scaled by, and the sizes it may then have.
    pub fn scaling(&self, asked: Asked) -> vk::SurfacePresentScalingCapabilitiesKHR<'static> {
        use vk::{PresentGravityFlagsKHR as Gravity, PresentScalingFlagsKHR as Scaling};
        let plain = self.capabilities(asked);
        let answer = vk::SurfacePresentScalingCapabilitiesKHR::default();
        if asked.mode.is_none_or(Mode::is_shared) || self.is_minimized(asked.surface) {
            return answer
                .min_scaled_image_extent(plain.min_image_extent)
                .max_scaled_image_extent(plain.max_image_extent);
        }
        let gravity = Gravity::MIN | Gravity::MAX | Gravity::CENTERED;
        answer
            .supported_present_scaling(
                Scaling::ONE_TO_ONE | Scaling::ASPECT_RATIO_STRETCH | Scaling::STRETCH,
            )
            .supported_present_gravity_x(gravity)
            .supported_present_gravity_y(gravity)
            .min_scaled_image_extent(square(1))
            .max_scaled_image_extent(square(LARGEST_SIDE))
    }

    /// The whole window: its fixed size, or else that of its swapchain.
    pub fn rectangle(&self, surface: vk::SurfaceKHR) -> vk::Rect2D {
        let fixed = self.capabilities(Asked { surface, ..Asked::default() }).current_extent;
        let current = self.swapchains.values().rfind(|it| it.request.asked.surface == surface);
        let chosen = current.map_or(square(0), |swapchain| swapchain.request.extent);
        vk::Rect2D { extent: if fixed == UNDEFINED { chosen } else { fixed }, ..Default::default() }
    }

    /// A swapchain's window, and its size if this is the first time that it is asked for.
    pub fn window_of(
        &mut self,
        handle: vk::SwapchainKHR,
    ) -> Option<(Window, Option<vk::Extent2D>)> {
        let swapchain = self.swapchains.get_mut(&handle)?;
        let window = self.surfaces.get(&swapchain.request.asked.surface)?.window;
        let is_first = !std::mem::replace(&mut swapchain.has_window, true);
        Some((window, is_first.then_some(swapchain.request.extent)))
    }

    pub(super) fn is_minimized(&self, surface: vk::SurfaceKHR) -> bool {
        self.surfaces.get(&surface).is_some_and(|surface| self.now < surface.minimized_until)
    }
}

pub fn is_sideways(transform: vk::SurfaceTransformFlagsKHR) -> bool {
    use vk::SurfaceTransformFlagsKHR as Transform;
    let mirrored = Transform::HORIZONTAL_MIRROR_ROTATE_90 | Transform::HORIZONTAL_MIRROR_ROTATE_270;
    transform.intersects(Transform::ROTATE_90 | Transform::ROTATE_270 | mirrored)
}
