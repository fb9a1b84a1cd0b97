//! Deciding, apart from doing: a surface's support and the application's config become a plan.

mod format;
mod geometry;
mod granted;
mod hdr;
mod modes;
#[cfg(test)]
mod tests;

use vblank_vk::vk;

pub use self::geometry::is_quarter_turn;
pub use self::granted::{Fallback, Granted};
use crate::chain::Chain;
use crate::quirks::Workaround;
use crate::support::PresentTimingSupport;
use crate::surface::FullScreen;
use crate::{Config, Error, Features, PresentMode, Result, Support};

/// Everything that a swapchain is created from.
#[derive(Clone, Debug)]
pub struct Plan {
    pub mode: PresentMode,
    /// The modes to declare at creation, `mode` first. Empty without maintenance1.
    pub declared: Vec<PresentMode>,
    pub image_count: u32,
    /// The GPUs that hold the frames, if there is a mode for the device group.
    pub device_mask: u32,
    /// What to pass to `vkSetHdrMetadataEXT`.
    pub hdr_metadata: Option<vk::HdrMetadataEXT<'static>>,
    /// The surface's `currentExtent` and `currentTransform` that it was made for.
    pub surface_state: SurfaceState,
    pub fixed: Fixed,
    pub fallbacks: Vec<Fallback>,
}

pub type SurfaceState = (vk::Extent2D, vk::SurfaceTransformFlagsKHR);

pub fn surface_state(capabilities: &vk::SurfaceCapabilitiesKHR) -> SurfaceState {
    (capabilities.current_extent, capabilities.current_transform)
}

/// The part of a plan that cannot change without a new swapchain.
#[derive(Clone, Debug, PartialEq)]
pub struct Fixed {
    pub format: vk::SurfaceFormatKHR,
    pub usage: vk::ImageUsageFlags,
    /// The part of it that the format itself supports, which is less only with a mutable format.
    pub view_usage: vk::ImageUsageFlags,
    pub extent: vk::Extent2D,
    pub transform: vk::SurfaceTransformFlagsKHR,
    pub alpha: vk::CompositeAlphaFlagsKHR,
    pub scaling: vk::PresentScalingFlagsKHR,
    pub gravity: [vk::PresentGravityFlagsKHR; 2],
    pub preserve: bool,
    pub full_screen: FullScreen,
    pub device_group: Option<vk::DeviceGroupPresentModeFlagsKHR>,
    /// In either version.
    pub present_wait: bool,
    pub present_wait2: bool,
    pub present_timing: Option<PresentTimingSupport>,
    pub flags: vk::SwapchainCreateFlagsKHR,
    pub chain: Chain,
    requested_images: Option<u32>,
}

/// What a plan is made from, besides the config.
pub struct Situation<'a> {
    /// What the surface offers under `full_screen`.
    pub support: &'a Support,
    pub full_screen: FullScreen,
    pub features: &'a Features,
    pub window: vk::Extent2D,
    pub max_image_dimension: u32,
}

/// Gives no plan while the window has no area.
pub fn plan(situation: &Situation<'_>, config: &Config) -> Result<Option<Plan>> {
    let Situation { support, full_screen, features, window, .. } = *situation;
    // A window with no area may report anything else.
    if !geometry::has_area(&support.capabilities, window) {
        return Ok(None);
    }
    check_report(support)?;
    let mut fallbacks = Vec::new();
    let modes = modes::choose(support, config, features.maintenance1, &mut fallbacks)?;
    let (format, usage) = format::choose(support, config, modes.chosen.mode, &mut fallbacks)?;
    let geometry = geometry::choose(situation, &modes.all(), config, &mut fallbacks)?;
    let image_count = modes.image_count(&support.capabilities, config, &mut fallbacks);

    let offered_alpha = support.capabilities.supported_composite_alpha;
    let alpha = lowest(config.alpha & offered_alpha).unwrap_or_else(|| {
        fallbacks.push(Fallback::CompositeAlpha);
        // Inheriting leaves a window as opaque as the window system made it.
        let inherit = offered_alpha
            & (vk::CompositeAlphaFlagsKHR::OPAQUE | vk::CompositeAlphaFlagsKHR::INHERIT);
        lowest(inherit).or(lowest(offered_alpha)).unwrap_or(vk::CompositeAlphaFlagsKHR::OPAQUE)
    });
    let device_group =
        config.device_group.filter(|&(mode, mask)| group_allows(support, mode, mask));
    let preserve = config.preserve && !support.quirks.need(Workaround::NoPreservedContents);
    // An application that sets the flag itself reads the results itself.
    let present_timing = support.present_timing.filter(|_| {
        config.needs_timing()
            && !config.flags.contains(vk::SwapchainCreateFlagsKHR::PRESENT_TIMING_EXT)
    });
    let has_timing = present_timing.is_some()
        || features.display_timing
        || (support.present_wait && modes.chosen.mode.is_fifo());
    let unmet = [
        (preserve != config.preserve, Fallback::PreserveContents),
        (full_screen.policy != config.exclusive, Fallback::ExclusiveUnsupported),
        (device_group != config.device_group, Fallback::DeviceGroup),
        (config.hdr_metadata.is_some() && !features.hdr_metadata, Fallback::HdrMetadata),
        (config.needs_timing() && !has_timing, Fallback::Timing),
    ];
    note_unmet(&unmet, &mut fallbacks);
    let mut hdr_metadata = config.hdr_metadata.filter(|_| features.hdr_metadata);
    if support.quirks.need(Workaround::CompleteHdrMetadata) {
        hdr_metadata = hdr_metadata.map(|given| hdr::complete(given, format.format.color_space));
    }

    let fixed = Fixed {
        format: format.format,
        usage,
        view_usage: usage & format.usage,
        extent: geometry.extent,
        transform: geometry.transform,
        alpha,
        scaling: geometry.scaling,
        gravity: geometry.gravity,
        preserve,
        full_screen,
        device_group: device_group.map(|(mode, _)| mode),
        present_wait: support.present_wait,
        present_wait2: support.present_wait2,
        present_timing,
        flags: config.flags,
        chain: config.chain.clone(),
        requested_images: config.image_count,
    };
    let declared = if features.maintenance1 {
        modes.all().iter().map(|support| support.mode).collect()
    } else {
        Vec::new()
    };
    Ok(Some(Plan {
        mode: modes.chosen.mode,
        declared,
        image_count,
        device_mask: device_group.map_or(1, |(_, mask)| mask),
        hdr_metadata,
        surface_state: surface_state(&support.capabilities),
        fixed,
        fallbacks,
    }))
}

/// Vulkan promises each of these, and without one no create info would be valid.
fn check_report(support: &Support) -> Result<()> {
    let capabilities = &support.capabilities;
    let reported = if support.formats.is_empty() {
        "no surface formats"
    } else if capabilities.supported_transforms.is_empty() {
        "no supportedTransforms"
    } else if capabilities.supported_composite_alpha.is_empty() {
        "no supportedCompositeAlpha"
    } else if capabilities.max_image_array_layers == 0 {
        "a maxImageArrayLayers of 0"
    } else {
        return Ok(());
    };
    Err(Error::InvalidSurfaceReport { reported })
}

fn note_unmet(requests: &[(bool, Fallback)], fallbacks: &mut Vec<Fallback>) {
    for &(is_unmet, fallback) in requests {
        if is_unmet {
            fallbacks.push(fallback);
        }
    }
}

impl Plan {
    /// Whether the presentation engine has to transform the images, which Android calls suboptimal.
    pub fn expects_suboptimal(&self) -> bool {
        self.fixed.transform != self.surface_state.1
    }

    /// Whether a swapchain that was made from this plan can serve `next` as well.
    pub fn serves(&self, next: &Self) -> bool {
        let is_declared = |mode: &PresentMode| self.declared.contains(mode);
        self.fixed == next.fixed
            && (next.mode == self.mode || is_declared(&next.mode))
            && next.declared.iter().all(is_declared)
            && next.image_count <= self.image_count
    }
}

fn lowest<Bits>(flags: vk::FlagSet<Bits>) -> Option<vk::FlagSet<Bits>> {
    flags.iter().next()
}

/// The rules for the device mask of a present, mode by mode.
fn group_allows(support: &Support, mode: vk::DeviceGroupPresentModeFlagsKHR, mask: u32) -> bool {
    use vk::DeviceGroupPresentModeFlagsKHR as Mode;
    let masks = &support.device_group_masks;
    let shows_itself =
        |device: usize| masks.get(device).is_some_and(|shown| shown >> device & 1 == 1);
    let each_shows_itself = (0..32).filter(|device| mask >> device & 1 == 1).all(shows_itself);
    let one_shows_all = masks.iter().any(|shown| shown & mask == mask);
    mask != 0
        && support.device_group_modes.contains(mode)
        && match mode {
            Mode::LOCAL => mask.is_power_of_two() && each_shows_itself,
            Mode::REMOTE => mask.is_power_of_two() && one_shows_all,
            Mode::SUM => one_shows_all,
            Mode::LOCAL_MULTI_DEVICE => each_shows_itself,
            _ => false,
        }
}
