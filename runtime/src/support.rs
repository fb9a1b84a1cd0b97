//! What a surface offers.

use vblank_vk::vk;

use crate::quirks::Quirks;
use crate::{Features, PresentMode, Quirk};

/// What a surface offers on a device, under one policy for exclusive full screen.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Support {
    /// The capabilities, as queried without a present mode.
    pub capabilities: vk::SurfaceCapabilitiesKHR,
    /// The modes that can be used. Any that this crate does not know are left out.
    pub modes: Vec<ModeSupport>,
    /// The formats and colour spaces.
    pub formats: Vec<FormatSupport>,
    /// `sharedPresentSupportedUsageFlags`.
    pub shared_usage: vk::ImageUsageFlags,
    /// Whether the application can control exclusive full screen.
    pub exclusive: bool,
    /// Whether [`Presenter::pace`](crate::Presenter::pace) can wait for the display itself.
    pub present_wait: bool,
    /// The device-group present modes.
    pub device_group_modes: vk::DeviceGroupPresentModeFlagsKHR,
    /// `presentMask`: for each device of the group, the devices whose images it can present.
    pub device_group_masks: Vec<u32>,
    pub(crate) present_wait2: bool,
    pub(crate) present_timing: Option<PresentTimingSupport>,
    pub(crate) quirks: Quirks,
}

/// What a surface offers of `VK_EXT_present_timing`, if that includes a display time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PresentTimingSupport {
    /// The latest present stage that is reported.
    pub display_stage: vk::PresentStageFlagsEXT,
    pub absolute_targets: bool,
    pub relative_targets: bool,
}

impl PresentTimingSupport {
    pub fn new(
        surface: &vk::PresentTimingSurfaceCapabilitiesEXT<'_>,
        features: &Features,
    ) -> Option<Self> {
        use vk::PresentStageFlagsEXT as Stage;
        let display_stage = [
            Stage::IMAGE_FIRST_PIXEL_VISIBLE,
            Stage::IMAGE_FIRST_PIXEL_OUT,
            Stage::REQUEST_DEQUEUED,
        ]
        .into_iter()
        .find(|&stage| surface.present_stage_queries.contains(stage))?;
        (surface.present_timing_supported != vk::FALSE).then_some(Self {
            display_stage,
            absolute_targets: features.present_at_absolute_time
                && surface.present_at_absolute_time_supported != vk::FALSE,
            relative_targets: features.present_at_relative_time
                && surface.present_at_relative_time_supported != vk::FALSE,
        })
    }
}

/// What a surface offers in one present mode. Without maintenance1, every mode reads the same.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ModeSupport {
    /// The mode.
    pub mode: PresentMode,
    /// `minImageCount` in this mode.
    pub min_images: u32,
    /// `maxImageCount` in this mode, if there is a limit.
    pub max_images: Option<u32>,
    /// The other modes that a swapchain can switch to without recreation.
    pub compatible: Vec<PresentMode>,
    /// `supportedPresentScaling`.
    pub scaling: vk::PresentScalingFlagsKHR,
    /// `supportedPresentGravityX` and `Y`.
    pub gravity: [vk::PresentGravityFlagsKHR; 2],
    /// The smallest image that can be scaled.
    pub min_scaled_extent: vk::Extent2D,
    /// The largest image that can be scaled.
    pub max_scaled_extent: vk::Extent2D,
}

/// A format and colour space that a surface offers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FormatSupport {
    /// The pair.
    pub format: vk::SurfaceFormatKHR,
    /// The image usages that the format supports.
    pub usage: vk::ImageUsageFlags,
}

/// What a device offers on any surface, known before there is a window.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SurfacelessSupport {
    /// FIFO and the shared modes; a real surface may have more.
    pub modes: Vec<PresentMode>,
    /// The formats and colour spaces.
    pub formats: Vec<vk::SurfaceFormatKHR>,
}

impl Support {
    /// The driver's faults that the runtime works around on this surface.
    pub fn quirks(&self) -> &[&'static Quirk] {
        self.quirks.all()
    }

    /// What the surface offers in this mode; none if it lacks the mode.
    pub fn mode(&self, mode: PresentMode) -> Option<&ModeSupport> {
        self.modes.iter().find(|support| support.mode == mode)
    }
}
