//! What came of the application's wishes.

use std::fmt;

use vblank_vk::vk;

use super::Plan;
use crate::{Color, Exclusive, PresentMode};

/// The swapchain as it is.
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
    /// What the images can be used for.
    pub usage: vk::ImageUsageFlags,
    /// The images' size.
    pub extent: vk::Extent2D,
    /// How to turn what you draw.
    pub transform: vk::SurfaceTransformFlagsKHR,
    /// How the window blends with what is behind it.
    pub composite_alpha: vk::CompositeAlphaFlagsKHR,
    /// How images are fitted to the window; empty if that is left to the platform.
    pub scaling: vk::PresentScalingFlagsKHR,
    /// Where images sit in the window, in x and y; empty if that is left to the platform.
    pub gravity: [vk::PresentGravityFlagsKHR; 2],
    /// The policy for exclusive full screen.
    pub exclusive: Exclusive,
    /// How a group of GPUs presents.
    pub device_group_mode: vk::DeviceGroupPresentModeFlagsKHR,
    /// Each wish that was not met.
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
            exclusive: fixed.screen.policy,
            device_group_mode: fixed
                .device_group
                .unwrap_or(vk::DeviceGroupPresentModeFlagsKHR::LOCAL),
            fallbacks: plan.fallbacks.clone(),
        }
    }
}

/// A wish that gave way. It prints as a sentence for a log or a settings screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fallback {
    /// The surface or the device lacks this mode.
    Mode(PresentMode),
    /// This shared mode's image lacks the usage that is needed.
    ModeUsage(PresentMode),
    /// Switching to this mode will take a rebuild.
    NotSwitchable(PresentMode),
    /// No format with the needed usage fits this.
    Color(Color),
    /// The images lack these optional usages.
    Usage(vk::ImageUsageFlags),
    /// The surface does not allow that many images, or that few.
    ImageCount,
    /// The surface does not allow images of that size.
    ImageSize,
    /// The surface cannot scale that way.
    Scaling,
    /// The surface cannot place images that way.
    Gravity,
    /// The surface cannot turn images itself, so the application must.
    Transform,
    /// The surface cannot blend that way.
    CompositeAlpha,
    /// The driver or the surface lacks that policy for exclusive full screen.
    ExclusiveUnsupported,
    /// The driver would not make a swapchain for application control, usually because the window
    /// does not cover its monitor. A resize or another request tries again.
    ExclusiveRefused,
    /// The group of GPUs cannot present that way, or from those devices.
    DeviceGroup,
    /// The driver takes no HDR metadata.
    HdrMetadata,
    /// The driver does not report when frames are shown.
    Timing,
}

impl fmt::Display for Fallback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Mode(mode) => return write!(f, "{mode} is not offered here"),
            Self::ModeUsage(mode) => {
                return write!(f, "the image of {mode} lacks the usage that is needed");
            }
            Self::NotSwitchable(mode) => {
                return write!(f, "switching to {mode} will take a rebuild");
            }
            Self::Color(color) => return write!(f, "no format is offered for {color:?}"),
            Self::Usage(usage) => return write!(f, "the images cannot be used as {usage:?}"),
            Self::ImageCount => "the surface does not allow that number of images",
            Self::ImageSize => "the surface does not allow images of that size",
            Self::Scaling => "the surface cannot scale that way",
            Self::Gravity => "the surface cannot place images that way",
            Self::Transform => "the surface needs its images turned",
            Self::CompositeAlpha => "the surface cannot blend that way",
            Self::ExclusiveUnsupported => {
                "that policy for exclusive full screen is not offered here"
            }
            Self::ExclusiveRefused => "the driver refused a swapchain for exclusive full screen",
            Self::DeviceGroup => "the device group cannot present that way",
            Self::HdrMetadata => "the driver takes no HDR metadata",
            Self::Timing => "the driver does not report when frames are shown",
        })
    }
}
