//! What a surface answers to queries.

use std::time::Duration;

use vblank_vk::vk::{self, Handle, SurfaceTransformFlagsKHR as Transform};

use super::query::SurfaceInfo;
use super::surface::Surface;
use crate::profile::LARGEST_SIDE;
use crate::{Mode, Profile};

/// Beyond the `maxImageDimension2D` of any GPU.
const OVERSIZED: u32 = 1 << 17;

const fn square(side: u32) -> vk::Extent2D {
    vk::Extent2D { width: side, height: side }
}

/// A surface's capabilities at one moment, under one chain.
#[derive(Clone, Copy)]
pub struct Offer<'a> {
    pub profile: &'a Profile,
    pub surface: Option<&'a Surface>,
    pub info: SurfaceInfo,
    pub now: Duration,
}

impl Offer<'_> {
    pub fn for_mode(self, mode: Mode) -> Self {
        Self { info: SurfaceInfo { mode: Some(mode), ..self.info }, ..self }
    }

    pub fn modes(self) -> Vec<Mode> {
        let mut modes = self.profile.modes_under(self.info.policy);
        modes
            .retain(|&mode| !self.info.surface.is_null() || mode == Mode::Fifo || mode.is_shared());
        modes
    }

    /// Whether the program may hold stale capabilities through no fault of its own.
    pub fn has_changed_unseen(self) -> bool {
        self.surface.is_some_and(|surface| surface.changed_unseen || surface.resized_by_user)
    }

    pub fn has_formats(self) -> bool {
        self.surface.is_none_or(|surface| surface.without_formats_until <= self.now)
    }

    /// The window's size, unless each swapchain sets it.
    pub fn fixed_extent(self) -> Option<vk::Extent2D> {
        match self.surface? {
            surface if surface.is_minimized(self.now) => Some(square(0)),
            surface if self.now < surface.oversized_until => Some(square(OVERSIZED)),
            surface => surface.extent,
        }
    }

    pub fn capabilities(self) -> vk::SurfaceCapabilitiesKHR {
        let (fixed, transform) = (self.fixed_extent(), self.profile.transform);
        let (min_image_count, max_image_count) =
            self.profile.image_counts(self.info.mode, self.info.policy);
        let mut capabilities = vk::SurfaceCapabilitiesKHR {
            min_image_count,
            max_image_count,
            current_extent: fixed.unwrap_or(square(u32::MAX)),
            min_image_extent: fixed.unwrap_or(square(1)),
            max_image_extent: fixed.unwrap_or(square(LARGEST_SIDE)),
            max_image_array_layers: 1,
            supported_transforms: transform | Transform::IDENTITY,
            current_transform: transform,
            supported_composite_alpha: self.profile.alpha,
            supported_usage_flags: self.profile.usage,
        };
        if is_sideways(transform)
            && let Some(vk::Extent2D { width, height }) = fixed
        {
            // A program that pre-rotates swaps the sides.
            capabilities.min_image_extent = square(width.min(height));
            capabilities.max_image_extent = square(width.max(height));
        }
        if self.surface.is_some_and(|surface| surface.transform_is_unsupported) {
            capabilities.supported_transforms = Transform::IDENTITY;
            if transform == Transform::IDENTITY {
                capabilities.current_transform = Transform::ROTATE_90;
            }
        }
        if self.info.surface.is_null() {
            capabilities.min_image_count = u32::MAX;
            capabilities.max_image_count = u32::MAX;
            capabilities.current_transform = Transform::INHERIT;
        }
        capabilities
    }

    /// What a swapchain in this mode can be scaled by, and the sizes it may then have.
    pub fn scaling(self) -> vk::SurfacePresentScalingCapabilitiesKHR<'static> {
        use vk::{PresentGravityFlagsKHR as Gravity, PresentScalingFlagsKHR as Scaling};
        let plain = self.capabilities();
        let answer = vk::SurfacePresentScalingCapabilitiesKHR::default();
        if self.info.mode.is_none_or(Mode::is_shared) || self.fixed_extent() == Some(square(0)) {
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
}

pub fn is_sideways(transform: Transform) -> bool {
    let mirrored = Transform::HORIZONTAL_MIRROR_ROTATE_90 | Transform::HORIZONTAL_MIRROR_ROTATE_270;
    transform.intersects(Transform::ROTATE_90 | Transform::ROTATE_270 | mirrored)
}
