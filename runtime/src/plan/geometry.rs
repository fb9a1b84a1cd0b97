//! The images' size, their rotation, and how they are fitted to the window.

use vblank_vk::vk::{self, Extent2D, SurfaceTransformFlagsKHR as Transform};

use super::{Fallback, Situation, lowest, note_unmet};
use crate::{Config, Error, ModeSupport, Result};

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
        let least = if is_unset(least) { self.least } else { least };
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

fn is_unset(extent: Extent2D) -> bool {
    extent.width == UNSET || extent.height == UNSET
}

fn surface_extent(plain: &vk::SurfaceCapabilitiesKHR, window: Extent2D) -> Extent2D {
    if is_unset(plain.current_extent) { window } else { plain.current_extent }
}

pub fn has_area(plain: &vk::SurfaceCapabilitiesKHR, window: Extent2D) -> bool {
    let extents = [window, surface_extent(plain, window), plain.max_image_extent];
    extents.iter().all(|extent| extent.width != 0 && extent.height != 0)
}

/// `currentTransform` is not always among the supported ones.
fn choose_transform(plain: &vk::SurfaceCapabilitiesKHR, pre_rotate: bool) -> Transform {
    let (current, identity) = (plain.current_transform, Transform::IDENTITY);
    let order = if pre_rotate { [current, identity] } else { [identity, current] };
    [order[0], order[1], Transform::INHERIT, plain.supported_transforms]
        .iter()
        .find_map(|&candidates| lowest(candidates & plain.supported_transforms))
        .unwrap_or(identity)
}

/// `modes` are those to be declared, all of which must support the scaling.
pub fn choose(
    situation: &Situation<'_>,
    modes: &[&ModeSupport],
    config: &Config,
    fallbacks: &mut Vec<Fallback>,
) -> Result<Geometry> {
    let plain = &situation.support.capabilities;
    let surface = surface_extent(plain, situation.window);
    let any = Bounds {
        least: Extent2D { width: 1, height: 1 },
        most: Extent2D { width: UNSET, height: UNSET },
    };
    let unscaled = any.within(plain.min_image_extent, plain.max_image_extent);
    let scaled = modes
        .iter()
        .fold(any, |bounds, mode| bounds.within(mode.min_scaled_extent, mode.max_scaled_extent));
    let can_scale = scaled.holds(scaled.least);
    let scaling =
        lowest(modes.iter().fold(config.scaling, |requested, mode| requested & mode.scaling))
            .filter(|_| can_scale);
    let bounds = match scaling {
        Some(_) if is_unset(scaled.most) => Bounds { most: unscaled.most, ..scaled },
        Some(_) => scaled,
        None => unscaled,
    };
    if !bounds.holds(bounds.least) {
        let reported = "a minImageExtent above its maxImageExtent";
        return Err(Error::InvalidSurfaceReport { reported });
    }
    // A surface's limits need not respect the device's.
    let limit = situation.max_image_dimension;
    let bounds = bounds.within(bounds.least, Extent2D { width: limit, height: limit });
    if !bounds.holds(bounds.least) {
        return Err(Error::ExtentTooLarge { extent: bounds.least, limit });
    }
    // Gravity goes on both axes or on neither.
    let gravity = [0, 1].map(|axis| {
        lowest(
            modes
                .iter()
                .fold(config.gravity[axis], |requested, mode| requested & mode.gravity[axis]),
        )
    });
    let gravity = gravity[0].zip(gravity[1]).map(<[_; 2]>::from);

    let transform = choose_transform(plain, config.pre_rotate);
    let requested = config.image_size.unwrap_or(surface);
    let turned = Extent2D { width: requested.height, height: requested.width };
    // A surface whose bounds rule out the turned size has reported its size turned already.
    let requested =
        if is_quarter_turn(transform) && bounds.holds(turned) { turned } else { requested };
    let extent = bounds.clamp(requested);

    let is_beyond_device = requested.width.max(requested.height) > limit;
    let unmet = [
        (scaling.is_none() && !config.scaling.is_empty(), Fallback::Scaling),
        (
            gravity.is_none() && config.gravity.iter().any(|axis| !axis.is_empty()),
            Fallback::Gravity,
        ),
        (!config.pre_rotate && transform != Transform::IDENTITY, Fallback::Transform),
        (
            extent != requested && (config.image_size.is_some() || is_beyond_device),
            Fallback::ImageSize,
        ),
    ];
    note_unmet(&unmet, fallbacks);
    Ok(Geometry {
        extent,
        transform,
        scaling: scaling.unwrap_or_default(),
        gravity: gravity.unwrap_or_default(),
    })
}
