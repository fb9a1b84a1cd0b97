//! What was granted of the application's config.

use std::fmt;

use vblank_vk::vk;

use super::Plan;
use crate::{Color, Exclusive, PresentMode};

/// The settings of the current swapchain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Granted {
    /// Counts the swapchains, from 1. When it changes, the images are new.
    pub generation: u64,
    /// The present mode.
    pub mode: PresentMode,
    /// The modes that can be switched to without new images, the current one included.
    pub switchable_modes: Vec<PresentMode>,
    /// How many images there are, which may be more than were asked for.
    pub image_count: u32,
    /// The images' format and colour space.
    pub format: vk::SurfaceFormatKHR,
    /// The image usage.
    pub usage: vk::ImageUsageFlags,
    /// The images' size.
    pub extent: vk::Extent2D,
    /// `preTransform`: the rotation that your rendering must apply.
    pub transform: vk::SurfaceTransformFlagsKHR,
    /// `compositeAlpha`.
    pub composite_alpha: vk::CompositeAlphaFlagsKHR,
    /// How images are fitted to the window; empty if that is left to the platform.
    pub scaling: vk::PresentScalingFlagsKHR,
    /// Where images sit in the window, in x and y; empty if that is left to the platform.
    pub gravity: [vk::PresentGravityFlagsKHR; 2],
    /// The policy for exclusive full screen.
    pub exclusive: Exclusive,
    /// The device-group present mode.
    pub device_group_mode: vk::DeviceGroupPresentModeFlagsKHR,
    /// Each requested setting that is unsupported.
    pub fallbacks: Vec<Fallback>,
}

impl Granted {
    pub(crate) fn new(plan: &Plan, generation: u64, image_count: u32) -> Self {
        let fixed = &plan.fixed;
        Self {
            generation,
            mode: plan.mode,
            switchable_modes: if plan.declared.is_empty() {
                vec![plan.mode]
            } else {
                plan.declared.clone()
            },
            image_count,
            format: fixed.format,
            usage: fixed.usage,
            extent: fixed.extent,
            transform: fixed.transform,
            composite_alpha: fixed.alpha,
            scaling: fixed.scaling,
            gravity: fixed.gravity,
            exclusive: fixed.full_screen.policy,
            device_group_mode: fixed
                .device_group
                .unwrap_or(vk::DeviceGroupPresentModeFlagsKHR::LOCAL),
            fallbacks: plan.fallbacks.clone(),
        }
    }
}

/// A requested setting that is unsupported. It prints as a sentence for a log or a settings screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fallback {
    /// The surface or the device lacks this mode.
    Mode(PresentMode),
    /// This shared mode's image lacks the usage that is needed.
    ModeUsage(PresentMode),
    /// Switching to this mode will recreate the swapchain.
    NotSwitchable(PresentMode),
    /// No format with the needed usage fits this.
    Color(Color),
    /// The images lack these optional usages.
    Usage(vk::ImageUsageFlags),
    /// The surface does not allow that many images, or that few.
    ImageCount,
    /// The surface or the device does not allow images of that extent.
    ImageSize,
    /// The present scaling is unsupported.
    Scaling,
    /// The present gravity is unsupported.
    Gravity,
    /// An identity `preTransform` is unsupported, so the application must pre-rotate.
    Transform,
    /// The composite alpha is unsupported.
    CompositeAlpha,
    /// The driver or the surface lacks that policy for exclusive full screen.
    ExclusiveUnsupported,
    /// The driver refused to create an `APPLICATION_CONTROLLED` swapchain, usually because the window
    /// does not cover its monitor. A resize or another request tries again.
    ExclusiveRefused,
    /// The device-group present mode or the device mask is unsupported.
    DeviceGroup,
    /// The device lacks `VK_EXT_hdr_metadata`.
    HdrMetadata,
    /// The driver does not report when frames are shown.
    Timing,
    /// The driver does not keep an image's contents from one acquire to the next.
    PreserveContents,
}

impl fmt::Display for Fallback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Mode(mode) => return write!(f, "{mode} is not offered here"),
            Self::ModeUsage(mode) => {
                return write!(f, "the shared image of {mode} lacks the required usage");
            }
            Self::NotSwitchable(mode) => {
                return write!(f, "switching to {mode} will recreate the swapchain");
            }
            Self::Color(color) => return write!(f, "no surface format matches {color:?}"),
            Self::Usage(usage) => {
                return write!(f, "the optional image usage {usage:?} is unsupported");
            }
            Self::ImageCount => "the image count is outside the surface's range",
            Self::ImageSize => "the image extent is outside the supported range",
            Self::Scaling => "the present scaling is unsupported",
            Self::Gravity => "the present gravity is unsupported",
            Self::Transform => "an identity preTransform is unsupported; pre-rotate",
            Self::CompositeAlpha => "the composite alpha is unsupported",
            Self::ExclusiveUnsupported => "the policy for exclusive full screen is unsupported",
            Self::ExclusiveRefused => "the driver refused a swapchain for exclusive full screen",
            Self::DeviceGroup => "the device-group present mode or device mask is unsupported",
            Self::HdrMetadata => "the device lacks VK_EXT_hdr_metadata",
            Self::Timing => "the driver does not report when frames are shown",
            Self::PreserveContents => "the driver does not preserve the images' contents",
        })
    }
}
