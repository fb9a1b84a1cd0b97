//! Values and conversions that the registry lacks.

use super::prelude::*;

impl vk::ColorComponentFlags {
    /// All four components.
    pub const RGBA: Self =
        Self::from_raw(Self::R.as_raw() | Self::G.as_raw() | Self::B.as_raw() | Self::A.as_raw());
}

impl From<vk::Extent2D> for vk::Rect2D {
    #[inline]
    fn from(extent: vk::Extent2D) -> Self {
        Self { offset: vk::Offset2D { x: 0, y: 0 }, extent }
    }
}

impl From<vk::Extent2D> for vk::Extent3D {
    #[inline]
    fn from(vk::Extent2D { width, height }: vk::Extent2D) -> Self {
        Self { width, height, depth: 1 }
    }
}
