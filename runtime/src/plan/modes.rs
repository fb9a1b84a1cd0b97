//! The present mode, the modes to declare beside it, and the number of images.

use vblank_vk::vk;

use super::Fallback;
use crate::{Config, Error, ModeSupport, PresentMode, Result, Support};

/// One image on screen, one waiting and one being drawn.
const USUAL_IMAGES: u32 = 3;

pub struct Modes {
    pub chosen: ModeSupport,
    companions: Vec<ModeSupport>,
}

pub fn choose(
    support: &Support,
    config: &Config,
    can_switch: bool,
    fallbacks: &mut Vec<Fallback>,
) -> Result<Modes> {
    let usable = |mode: PresentMode| match support.mode(mode) {
        None => Err(Fallback::Mode(mode)),
        Some(_)
            if mode.is_shared()
                && !support.shared_usage.contains(super::format::required_usage(config)) =>
        {
            Err(Fallback::ModeUsage(mode))
        }
        Some(offered) => Ok(offered),
    };
    let preferred =
        config.modes.iter().find_map(|&mode| usable(mode).map_err(|why| fallbacks.push(why)).ok());
    // Vulkan promises FIFO, but only a mode that is listed may be asked for.
    let chosen = preferred
        .or(support.mode(PresentMode::Fifo))
        .or_else(|| support.modes.iter().rfind(|other| !other.mode.is_shared()))
        .ok_or(Error::InvalidSurfaceReport { reported: "no usable present modes" })?
        .clone();

    let mut modes = Modes { chosen, companions: Vec::new() };
    for &mode in &config.switchable {
        if modes.all().iter().any(|taken| taken.mode == mode) {
            continue;
        }
        let fits =
            |other: &&ModeSupport| can_switch && modes.admits(other, config, &support.capabilities);
        match usable(mode).ok().filter(fits) {
            Some(other) => modes.companions.push(other.clone()),
            None if support.mode(mode).is_some() => fallbacks.push(Fallback::NotSwitchable(mode)),
            None => {}
        }
    }
    Ok(modes)
}

impl Modes {
    /// The chosen mode first.
    pub fn all(&self) -> Vec<&ModeSupport> {
        std::iter::once(&self.chosen).chain(&self.companions).collect()
    }

    /// Being able to switch is a convenience, so it never costs the chosen mode its scaling.
    fn admits(
        &self,
        other: &ModeSupport,
        config: &Config,
        plain: &vk::SurfaceCapabilitiesKHR,
    ) -> bool {
        let chosen = &self.chosen;
        let (least, most) = image_range(self.all().into_iter().chain([other]), plain);
        let keeps_gravity = (0..2)
            .all(|axis| other.gravity[axis].contains(config.gravity[axis] & chosen.gravity[axis]));
        chosen.compatible.contains(&other.mode)
            && chosen.mode.is_shared() == other.mode.is_shared()
            && (chosen.mode.is_shared() || least <= most)
            && other.scaling.contains(config.scaling & chosen.scaling)
            && keeps_gravity
    }

    pub fn image_count(
        &self,
        plain: &vk::SurfaceCapabilitiesKHR,
        config: &Config,
        fallbacks: &mut Vec<Fallback>,
    ) -> u32 {
        if self.chosen.mode.is_shared() {
            return 1;
        }
        let (least, most) = image_range(self.all().into_iter(), plain);
        // Where the two disagree, the rules for creation name the plain counts.
        let (plain_least, plain_most) = image_range(std::iter::empty(), plain);
        let count = config
            .image_count
            .unwrap_or(USUAL_IMAGES)
            .min(most)
            .max(least)
            .min(plain_most)
            .max(plain_least);
        if config.image_count.is_some_and(|requested| requested != count) {
            fallbacks.push(Fallback::ImageCount);
        }
        count
    }
}

/// The counts that suit the plain capabilities and each of these modes. A maximum of 0 is no limit.
fn image_range<'a>(
    modes: impl Iterator<Item = &'a ModeSupport>,
    plain: &vk::SurfaceCapabilitiesKHR,
) -> (u32, u32) {
    let start = (
        plain.min_image_count.max(1),
        if plain.max_image_count == 0 { u32::MAX } else { plain.max_image_count },
    );
    modes.fold(start, |(least, most), mode| {
        (least.max(mode.min_images), most.min(mode.max_images.unwrap_or(u32::MAX)))
    })
}
