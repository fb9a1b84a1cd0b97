//! Deciding, apart from doing: a surface's offer and the application's wishes become a plan.

mod format;
mod geometry;
mod granted;
mod modes;
#[cfg(test)]
mod tests;

use vblank_vk::vk;

pub use self::geometry::is_quarter_turn;
pub use self::granted::{Fallback, Granted};
use crate::chain::Chain;
use crate::surface::Screen;
use crate::{Config, Features, PresentMode, Result, Support};

/// Everything that a swapchain is created from.
#[derive(Clone, Debug)]
pub struct Plan {
    pub mode: PresentMode,
    /// The modes to declare at creation, `mode` first. Empty without maintenance1.
    pub declared: Vec<PresentMode>,
    pub image_count: u32,
    /// The GPUs that hold the frames, if there is a mode for the device group.
    pub device_mask: u32,
    pub fixed: Fixed,
    pub fallbacks: Vec<Fallback>,
}

/// The part of a plan that cannot change without a new swapchain.
#[derive(Clone, Debug, PartialEq)]
pub struct Fixed {
    pub format: vk::SurfaceFormatKHR,
    pub usage: vk::ImageUsageFlags,
    pub extent: vk::Extent2D,
    pub transform: vk::SurfaceTransformFlagsKHR,
    pub alpha: vk::CompositeAlphaFlagsKHR,
    pub scaling: vk::PresentScalingFlagsKHR,
    pub gravity: [vk::PresentGravityFlagsKHR; 2],
    pub preserve: bool,
    pub screen: Screen,
    pub device_group: Option<vk::DeviceGroupPresentModeFlagsKHR>,
    pub present_wait2: bool,
    pub flags: vk::SwapchainCreateFlagsKHR,
    pub chain: Chain,
    wished_images: Option<u32>,
}

/// What a plan is made from, besides the wishes.
pub struct Situation<'a> {
    /// What the surface offers under `screen`.
    pub support: &'a Support,
    pub screen: Screen,
    pub features: &'a Features,
    pub window: vk::Extent2D,
}

/// Gives no plan while the window has no area.
pub fn plan(situation: &Situation<'_>, config: &Config) -> Result<Option<Plan>> {
    let Situation { support, screen, features, window } = *situation;
    let mut fallbacks = Vec::new();
    let modes = modes::choose(support, config, features.maintenance1, &mut fallbacks);
    let (format, usage) = format::choose(support, config, modes.chosen.mode, &mut fallbacks)?;
    let Some(geometry) =
        geometry::choose(&support.capabilities, &modes.all(), config, window, &mut fallbacks)
    else {
        return Ok(None);
    };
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
    let unmet = [
        (screen.policy != config.exclusive, Fallback::ExclusiveUnsupported),
        (device_group != config.device_group, Fallback::DeviceGroup),
        (config.hdr_metadata.is_some() && !features.hdr_metadata, Fallback::HdrMetadata),
        (config.timing && !features.display_timing, Fallback::Timing),
    ];
    fallbacks
        .extend(unmet.into_iter().filter(|(is_unmet, _)| *is_unmet).map(|(_, fallback)| fallback));

    let fixed = Fixed {
        format,
        usage,
        extent: geometry.extent,
        transform: geometry.transform,
        alpha,
        scaling: geometry.scaling,
        gravity: geometry.gravity,
        preserve: config.preserve,
        screen,
        device_group: device_group.map(|(mode, _)| mode),
        present_wait2: support.present_wait2,
        flags: config.flags,
        chain: config.chain.clone(),
        wished_images: config.image_count,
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
        fixed,
        fallbacks,
    }))
}

impl Plan {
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
