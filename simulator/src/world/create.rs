//! Creating swapchains.

use vblank_vk::vk::{self, Handle};

use super::swapchain::{Health, Swapchain};
use super::{Asked, Window, World};
use crate::extension::{Extension, Feature};
use crate::profile::{LARGEST_SIDE, MOST_IMAGES};
use crate::{EventKind, Fault, Mode, Object, Rule};

/// A `VkSwapchainCreateInfoKHR` and its chain.
#[derive(Clone)]
pub struct SwapchainRequest {
    pub device: vk::Device,
    pub asked: Asked,
    pub old: vk::SwapchainKHR,
    pub mode: Mode,
    /// The modes declared for switching.
    pub modes: Vec<Mode>,
    pub min_image_count: u32,
    pub format: vk::SurfaceFormatKHR,
    pub extent: vk::Extent2D,
    pub layers: u32,
    pub usage: vk::ImageUsageFlags,
    pub transform: vk::SurfaceTransformFlagsKHR,
    pub alpha: vk::CompositeAlphaFlagsKHR,
    pub flags: vk::SwapchainCreateFlagsKHR,
    pub scaling: vk::PresentScalingFlagsKHR,
    pub gravity: [vk::PresentGravityFlagsKHR; 2],
    pub group_modes: vk::DeviceGroupPresentModeFlagsKHR,
}

/// What the driver below made for one image.
#[derive(Clone, Copy, Default)]
pub struct Backing {
    pub image: vk::Image,
    pub memory: vk::DeviceMemory,
}

impl SwapchainRequest {
    fn all_modes(&self) -> impl Iterator<Item = Mode> {
        std::iter::once(self.mode).chain(self.modes.iter().copied().filter(|&it| it != self.mode))
    }
}

impl World {
    /// Creates a swapchain on a surface that offers `formats`. `allocate` makes that many images.
    pub fn create_swapchain(
        &mut self,
        request: SwapchainRequest,
        formats: &[vk::SurfaceFormatKHR],
        allocate: impl FnOnce(u32) -> Result<Vec<Backing>, vk::Result>,
    ) -> Result<vk::SwapchainKHR, vk::Result> {
        let Asked { surface, policy, monitor, .. } = request.asked;
        let was_exclusive = self.retire(&request);
        let least = |mode| self.profile.image_counts(mode, policy).0;
        let needed = request.all_modes().map(|mode| least(Some(mode))).max().unwrap_or(1);
        let reserved = if request.modes.is_empty() { least(None) } else { needed };
        let image_count = match request.mode.is_shared() {
            true => 1,
            false => {
                let wanted = request.min_image_count.min(MOST_IMAGES).max(needed).max(reserved);
                let most =
                    Some(self.profile.image_counts(None, policy).1).filter(|&most| most != 0);
                (wanted + self.profile.spare_images).min(most.unwrap_or(u32::MAX).max(wanted))
            }
        };
        let admitted = self.admit(&request, formats);
        let (health, backings) =
            admitted.and_then(|health| Ok((health, allocate(image_count)?))).inspect_err(
                |&result| self.record(EventKind::SwapchainRefused { surface, result }),
            )?;

        let swapchain = self.new_handle();
        self.count(Object::Swapchain, 1);
        self.record(EventKind::SwapchainCreated {
            swapchain,
            surface,
            old: request.old,
            mode: request.mode,
            modes: request.modes.clone(),
            min_image_count: request.min_image_count,
            image_count,
            format: request.format.format,
            color_space: request.format.color_space,
            extent: request.extent,
            usage: request.usage,
            transform: request.transform,
            alpha: request.alpha,
            flags: request.flags,
            scaling: request.scaling,
            group_modes: request.group_modes,
            policy,
            monitor,
        });
        self.swapchains.insert(swapchain, Swapchain::new(request, backings, reserved, health));
        if was_exclusive {
            self.inherit_exclusivity(swapchain);
        }
        Ok(swapchain)
    }

    /// Retires the old swapchain, whatever becomes of the new. Returns whether it was exclusive.
    fn retire(&mut self, request: &SwapchainRequest) -> bool {
        let old = request.old;
        let retirable = self.current_on(request.asked.surface, true).any(|current| current == old);
        let detail = format_args!(
            "oldSwapchain {old:?} is not the window's current swapchain; \
             even a failed creation retires it, so pass null when trying again"
        );
        self.check(retirable || old.is_null(), Rule::WindowInUse, detail);
        self.devices.entry(request.device).and_modify(|ledger| ledger.supersede(old));
        self.swapchains.get_mut(&old).is_some_and(Swapchain::retire)
    }

    /// The swapchains, not retired, of this surface's window.
    fn current_on(
        &self,
        surface: vk::SurfaceKHR,
        even_if_lost: bool,
    ) -> impl Iterator<Item = vk::SwapchainKHR> {
        let window = self.surfaces.get(&surface).map_or(Window::Headless, |it| it.window);
        let shares_window = move |other: vk::SurfaceKHR| {
            let alike = self.surfaces.get(&other).filter(|it| it.window == window);
            other == surface
                || window != Window::Headless && alike.is_some_and(|it| even_if_lost || !it.lost)
        };
        (self.swapchains.iter())
            .filter(move |(_, it)| !it.retired && shares_window(it.request.asked.surface))
            .map(|(&handle, _)| handle)
    }

    fn admit(
        &mut self,
        request: &SwapchainRequest,
        formats: &[vk::SurfaceFormatKHR],
    ) -> Result<Health, vk::Result> {
        let surface = request.asked.surface;
        self.alive(request.device)?;
        self.usable(surface)?;
        let occupant = self.current_on(surface, false).next();
        if let Some(other) = occupant {
            let detail = format!("the window has swapchain {other:?}; pass that as oldSwapchain");
            self.misuse(Rule::WindowInUse, detail);
            return Err(vk::Result::ERROR_NATIVE_WINDOW_IN_USE_KHR);
        }
        self.check_modes(request);
        self.check_images(request, formats);
        self.check_options(request);
        self.check_policy(request);
        let fits = self.check_extent(request);
        if self.faults.spring(Fault::OutOfMemory) {
            return Err(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY);
        }
        // The driver below must not be asked for an image that it cannot make.
        let vk::Extent2D { width, height } = request.extent;
        let is_possible = [width, height].iter().all(|side| (1..=LARGEST_SIDE).contains(side))
            && formats.contains(&request.format)
            && !request.usage.is_empty();
        if self.faults.spring(Fault::CreationFailed) || !is_possible {
            return Err(vk::Result::ERROR_INITIALIZATION_FAILED);
        }
        let unplugged =
            self.faults.stale_monitor.take_if(|&mut it| Some(it) == request.asked.monitor);
        Ok(if fits && unplugged.is_none() { Health::Good } else { Health::OutOfDate })
    }

    fn check_modes(&mut self, request: &SwapchainRequest) {
        let (first, policy) = (request.mode, request.asked.policy);
        for mode in request.all_modes() {
            let offered = self.profile.modes_under(policy).contains(&mode);
            let detail = format_args!("a swapchain uses {mode}, which the surface does not offer");
            self.check(offered, Rule::ModeUnsupported, detail);
            let compatible = self.profile.compatible(first, policy).contains(&mode);
            let detail = format_args!("{mode} was declared, but is not compatible with {first}");
            self.check(compatible || !offered, Rule::ModeSwitch, detail);
            if mode == Mode::FifoLatestReady {
                self.need_feature(request.device, Feature::LatestReady, mode.name());
            } else if mode.is_shared() {
                self.need_extension(request.device, Extension::SharedImage, mode.name());
            }
        }
        if !request.modes.is_empty() {
            self.need_feature(request.device, Feature::Maintenance, "declaring modes");
            let detail = format_args!("the declared modes leave out the first one, {first}");
            self.check(request.modes.contains(&first), Rule::ModeSwitch, detail);
        }
    }

    fn check_images(&mut self, request: &SwapchainRequest, formats: &[vk::SurfaceFormatKHR]) {
        let shared = Some(request.mode).filter(|mode| mode.is_shared());
        let (min, max) = self.profile.image_counts(shared, request.asked.policy);
        let count = request.min_image_count;
        let detail = format_args!("minImageCount is {count}; the least is {min}, the most {max}");
        self.check(count >= min && (max == 0 || count <= max), Rule::ImageCount, detail);

        let offered = self.capabilities(request.asked);
        let usable = if shared.is_some() { self.profile.shared_usage } else { self.profile.usage };
        let SwapchainRequest { format, usage, transform, alpha, layers, .. } = *request;
        let one = |bits: u32, of: u32| bits.is_power_of_two() && bits & of != 0;
        let parameters: [(bool, &str, &dyn std::fmt::Debug); 5] = [
            (formats.contains(&format), "format", &format),
            (!usage.is_empty() && usable.contains(usage), "usage", &usage),
            (
                one(transform.as_raw(), offered.supported_transforms.as_raw()),
                "transform",
                &transform,
            ),
            (one(alpha.as_raw(), offered.supported_composite_alpha.as_raw()), "alpha", &alpha),
            (layers == 1, "layer count", &layers),
        ];
        for (holds, name, value) in parameters {
            let detail = format_args!("the surface does not offer the {name} {value:?}");
            self.check(holds, Rule::SwapchainParameter, detail);
        }
    }

    fn check_options(&mut self, request: &SwapchainRequest) {
        use vk::SwapchainCreateFlagsKHR as Flags;
        let flagged = [
            (Flags::DEFERRED_MEMORY_ALLOCATION, Feature::Maintenance),
            (Flags::PRESENT_ID_2, Feature::PresentId2),
            (Flags::PRESENT_WAIT_2, Feature::PresentWait2),
        ];
        for (flag, feature) in flagged.into_iter().filter(|it| request.flags.contains(it.0)) {
            self.need_feature(request.device, feature, &format!("the swapchain flag {flag:?}"));
        }
        let group = request.group_modes;
        let detail = format_args!("the surface does not offer the device-group modes {group:?}");
        self.check(self.profile.group_modes.contains(group), Rule::DeviceGroup, detail);

        let (scaling, [x, y]) = (request.scaling, request.gravity);
        if !(scaling.is_empty() && x.is_empty() && y.is_empty()) {
            self.need_feature(request.device, Feature::Maintenance, "scaling");
            let offered = request.all_modes().all(|mode| {
                let offer = self.scaling(Asked { mode: Some(mode), ..request.asked });
                offer.supported_present_scaling.contains(scaling)
                    && offer.supported_present_gravity_x.contains(x | y)
            });
            let single = [scaling.as_raw(), x.as_raw(), y.as_raw()].map(u32::count_ones);
            let holds = offered && single.iter().all(|&bits| bits <= 1) && single[1] == single[2];
            let detail =
                format_args!("scaling {scaling:?} with gravity {x:?}, {y:?} is not offered");
            self.check(holds, Rule::SwapchainParameter, detail);
        }
    }

    /// Returns whether the swapchain is of use, as it is unless the window changed unseen.
    fn check_extent(&mut self, request: &SwapchainRequest) -> bool {
        let (min, max) = if request.scaling.is_empty() {
            let offer = self.capabilities(request.asked);
            (offer.min_image_extent, offer.max_image_extent)
        } else {
            let offer = self.scaling(Asked { mode: Some(request.mode), ..request.asked });
            (offer.min_scaled_image_extent, offer.max_scaled_image_extent)
        };
        let vk::Extent2D { width, height } = request.extent;
        let fits = (min.width.max(1)..=max.width).contains(&width)
            && (min.height.max(1)..=max.height).contains(&height);
        let surface = request.asked.surface;
        // The swapchain starts out of date, which tells the program, so the excuse holds once.
        let excused = self
            .surfaces
            .get_mut(&surface)
            .is_some_and(|it| std::mem::take(&mut it.changed_unseen));
        let detail = format_args!(
            "a swapchain is {width}x{height}, but the surface takes {}x{} to {}x{}, and never zero",
            min.width, min.height, max.width, max.height
        );
        self.check(fits || excused, Rule::ImageExtent, detail);
        if self.is_minimized(surface) {
            self.pass(self.profile.period);
            return false;
        }
        fits || !excused
    }
}
