//! The images' size, their rotation, and how they are fitted to the window.

use vblank_vk::vk::{self, Extent2D, SurfaceTransformFlagsKHR as Transform};

use super::{Fallback, lowest};
use crate::{Config, ModeSupport};

/// As a current extent, it means that the swapchain sets the window's size.
const UNSET: u32 = u32::MAX;
const QUARTER_TURNS: Transform = Transform::ROTATE_90
    .union(Transform::ROTATE_270)
    .union(Transform::HORIZONTAL_MIRROR_ROTATE_90)
    .union(Transform::HORIZONTAL_MIRROR_ROTATE_270);

pub struct Geometry {
    pub extent: Extent2D,
    pub transform: Transform,
    pub scaling: vk::PresentScalingFlagsKHR,
    pub gravity: [vk::PresentGravityFlagsKHR; 2],
}

#[derive(Clone, Copy)]
struct Bounds {
    least: Extent2D,
    most: Extent2D,
}

impl Bounds {
    fn within(self, least: Extent2D, most: Extent2D) -> Self {
        // Scaled extents may be unset too, and then they bound nothing.
        let least = if least.width == UNSET { self.least } else { least };
        Self { least: each(self.least, least, u32::max), most: each(self.most, most, u32::min) }
    }

    fn clamp(self, extent: Extent2D) -> Extent2D {
        each(each(extent, self.least, u32::max), self.most, u32::min)
    }

    fn holds(self, extent: Extent2D) -> bool {
        self.clamp(extent) == extent
    }
}

fn each(a: Extent2D, b: Extent2D, pick: fn(u32, u32) -> u32) -> Extent2D {
    Extent2D { width: pick(a.width, b.width), height: pick(a.height, b.height) }
}

/// Whether width and height change places.
pub fn is_quarter_turn(transform: Transform) -> bool {
    transform.intersects(QUARTER_TURNS)
}

fn has_area(extent: Extent2D) -> bool {
    extent.width != 0 && extent.height != 0
}

/// `modes` are those to be declared, all of which must support the scaling.
pub fn choose(
    plain: &vk::SurfaceCapabilitiesKHR,
    modes: &[&ModeSupport],
    config: &Config,
    window: Extent2D,
    fallbacks: &mut Vec<Fallback>,
) -> Option<Geometry> {
    let surface = if plain.current_extent.width == UNSET { window } else { plain.current_extent };
    if ![window, surface, plain.max_image_extent].into_iter().all(has_area) {
        return None;
    }
    let any = Bounds {
        least: Extent2D { width: 1, height: 1 },
        most: Extent2D { width: UNSET, height: UNSET },
    };
    let unscaled = any.within(plain.min_image_extent, plain.max_image_extent);
    let scaled = modes
        .iter()
        .fold(any, |bounds, mode| bounds.within(mode.min_scaled_extent, mode.max_scaled_extent));
    let can_scale = scaled.holds(scaled.least);
    let scaling = lowest(modes.iter().fold(config.scaling, |wished, mode| wished & mode.scaling))
        .filter(|_| can_scale);
    let bounds = match scaling {
        Some(_) if scaled.most.width == UNSET => Bounds { most: unscaled.most, ..scaled },
        Some(_) => scaled,
        None => unscaled,
    };
    // Gravity goes on both axes or on neither.
    let gravity = [0, 1].map(|axis| {
        lowest(modes.iter().fold(config.gravity[axis], |wished, mode| wished & mode.gravity[axis]))
    });
    let gravity = gravity[0].zip(gravity[1]).map(<[_; 2]>::from);

    let is_upright = !config.pre_rotate && plain.supported_transforms.contains(Transform::IDENTITY);
    let transform = if is_upright { Transform::IDENTITY } else { plain.current_transform };
    let wished = config.image_size.unwrap_or(surface);
    let turned = Extent2D { width: wished.height, height: wished.width };
    // A surface whose bounds rule out the turned size has reported its size turned already.
    let wished = if is_quarter_turn(transform) && bounds.holds(turned) { turned } else { wished };
    let extent = bounds.clamp(wished);

    let unmet = [
        (scaling.is_none() && !config.scaling.is_empty(), Fallback::Scaling),
        (
            gravity.is_none() && config.gravity.iter().any(|axis| !axis.is_empty()),
            Fallback::Gravity,
        ),
        (!config.pre_rotate && transform != Transform::IDENTITY, Fallback::Transform),
        (config.image_size.is_some() && extent != wished, Fallback::ImageSize),
    ];
    fallbacks
        .extend(unmet.into_iter().filter(|(is_unmet, _)| *is_unmet).map(|(_, fallback)| fallback));
    Some(Geometry {
        extent,
        transform,
        scaling: scaling.unwrap_or_default(),
        gravity: gravity.unwrap_or_default(),
    })
}
