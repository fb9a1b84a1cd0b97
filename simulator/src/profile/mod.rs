//! What the simulated display offers.

#[cfg(feature = "tools")]
mod file;

use std::time::Duration;

use vblank_vk::vk;

use crate::extension::Extension;
use crate::{Error, Mode, Policy};

/// The formats that a profile may list, with their bytes for each pixel.
pub(crate) const FORMATS: [(vk::Format, usize); 7] = [
    (vk::Format::B8G8R8A8_UNORM, 4),
    (vk::Format::B8G8R8A8_SRGB, 4),
    (vk::Format::R8G8B8A8_UNORM, 4),
    (vk::Format::R8G8B8A8_SRGB, 4),
    (vk::Format::A2B10G10R10_UNORM_PACK32, 4),
    (vk::Format::A2R10G10B10_UNORM_PACK32, 4),
    (vk::Format::R16G16B16A16_SFLOAT, 8),
];

pub(crate) const LARGEST_SIDE: u32 = 8192;
pub(crate) const MOST_IMAGES: u32 = 64;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct ModeImages {
    pub mode: Mode,
    pub min: u32,
}

/// What `VK_EXT_present_timing` offers.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct PresentTiming {
    #[serde(with = "crate::encoding")]
    pub stages: vk::PresentStageFlagsEXT,
    pub absolute_targets: bool,
    pub relative_targets: bool,
    /// Whether `refreshInterval` tells a fixed rate from a variable one.
    pub refresh_interval: bool,
    /// Whether swapchains have `CLOCK_MONOTONIC`, besides the stage-local time domain.
    pub monotonic_domain: bool,
}

/// A display and what its driver offers. The default offers everything, at 60 Hz.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    pub(crate) name: String,
    /// At a variable rate, the shortest.
    pub(crate) period: Duration,
    /// Only a variable rate has one.
    pub(crate) longest_period: Option<Duration>,
    pub(crate) compositor_lead: Duration,
    pub(crate) timing: PresentTiming,
    /// Without one, each swapchain sets the window's size.
    pub(crate) extent: Option<vk::Extent2D>,
    pub(crate) transform: vk::SurfaceTransformFlagsKHR,
    pub(crate) alpha: vk::CompositeAlphaFlagsKHR,
    pub(crate) extensions: Vec<Extension>,
    pub(crate) modes: Vec<Mode>,
    pub(crate) switchable: Vec<Vec<Mode>>,
    pub(crate) formats: Vec<vk::SurfaceFormatKHR>,
    pub(crate) group_modes: vk::DeviceGroupPresentModeFlagsKHR,
    pub(crate) min_images: u32,
    /// Zero for no limit.
    pub(crate) max_images: u32,
    pub(crate) spare_images: u32,
    pub(crate) mode_images: Vec<ModeImages>,
    pub(crate) usage: vk::ImageUsageFlags,
    pub(crate) shared_usage: vk::ImageUsageFlags,
    pub(crate) exclusive: bool,
    pub(crate) exclusive_extra_images: u32,
    pub(crate) exclusive_only_modes: Vec<Mode>,
}

impl Default for Profile {
    fn default() -> Self {
        use vk::{
            ColorSpaceKHR as Space, Format, ImageUsageFlags as Usage, PresentStageFlagsEXT as Stage,
        };
        let (shared, queued) = Mode::ALL.iter().partition(|mode| mode.is_shared());
        let formats = [
            (Format::B8G8R8A8_UNORM, Space::SRGB_NONLINEAR),
            (Format::B8G8R8A8_SRGB, Space::SRGB_NONLINEAR),
            (Format::R8G8B8A8_UNORM, Space::SRGB_NONLINEAR),
            (Format::R8G8B8A8_SRGB, Space::SRGB_NONLINEAR),
            (Format::A2B10G10R10_UNORM_PACK32, Space::HDR10_ST2084_EXT),
            (Format::R16G16B16A16_SFLOAT, Space::EXTENDED_SRGB_LINEAR_EXT),
        ];
        let shared_usage = Usage::COLOR_ATTACHMENT | Usage::TRANSFER_DST;
        Self {
            name: "everything".into(),
            period: Duration::from_nanos(16_666_667),
            longest_period: None,
            compositor_lead: Duration::ZERO,
            timing: PresentTiming {
                stages: Stage::QUEUE_OPERATIONS_END
                    | Stage::REQUEST_DEQUEUED
                    | Stage::IMAGE_FIRST_PIXEL_OUT
                    | Stage::IMAGE_FIRST_PIXEL_VISIBLE,
                absolute_targets: true,
                relative_targets: true,
                refresh_interval: true,
                monotonic_domain: true,
            },
            extent: None,
            transform: vk::SurfaceTransformFlagsKHR::IDENTITY,
            alpha: vk::CompositeAlphaFlagsKHR::OPAQUE | vk::CompositeAlphaFlagsKHR::PRE_MULTIPLIED,
            extensions: Extension::ALL.to_vec(),
            modes: Mode::ALL.to_vec(),
            switchable: vec![queued, shared],
            formats: formats
                .map(|(format, color_space)| vk::SurfaceFormatKHR { format, color_space })
                .into(),
            group_modes: vk::DeviceGroupPresentModeFlagsKHR::LOCAL,
            min_images: 2,
            max_images: 8,
            spare_images: 0,
            mode_images: vec![ModeImages { mode: Mode::Mailbox, min: 3 }],
            usage: shared_usage | Usage::TRANSFER_SRC | Usage::SAMPLED | Usage::INPUT_ATTACHMENT,
            shared_usage,
            exclusive: true,
            exclusive_extra_images: 1,
            exclusive_only_modes: Vec::new(),
        }
    }
}

impl Profile {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The time from one vertical blank to the next. At a variable rate, the shortest.
    pub fn refresh_period(&self) -> Duration {
        self.period
    }

    /// The present modes that it offers.
    pub fn modes(&self) -> &[Mode] {
        &self.modes
    }

    /// The same display at another refresh rate. At a variable rate, this is the highest.
    ///
    /// # Errors
    /// Unless the rate is from 1 to 10,000 Hz.
    pub fn with_refresh(self, hertz: f64) -> Result<Self, Error> {
        let period = period_of(hertz)?;
        Ok(Self { period, longest_period: self.longest_period.filter(|&it| it > period), ..self })
    }

    /// The same display with a refresh rate that follows the frames, within this range.
    ///
    /// # Errors
    /// Unless both rates are from 1 to 10,000 Hz, and the first is the lower.
    pub fn with_variable_refresh(self, min_hertz: f64, max_hertz: f64) -> Result<Self, Error> {
        let (longest, period) = (period_of(min_hertz)?, period_of(max_hertz)?);
        if longest <= period {
            return Err(Error::new(format!(
                "the lowest refresh rate, {min_hertz} Hz, must be below the highest, {max_hertz:.2} Hz"
            )));
        }
        Ok(Self { period, longest_period: Some(longest), ..self })
    }

    /// The same display under a compositor that shows a frame only if it was rendered `lead` before
    /// the vertical blank. The immediate and shared modes bypass it.
    ///
    /// # Errors
    /// If the lead is more than a second.
    pub fn with_compositor_lead(self, lead: Duration) -> Result<Self, Error> {
        if lead > Duration::from_secs(1) {
            return Err(Error::new(format!(
                "a compositor's lead is at most a second, not {lead:?}"
            )));
        }
        Ok(Self { compositor_lead: lead, ..self })
    }

    pub(crate) fn offers(&self, extension: Extension) -> bool {
        self.extensions.contains(&extension)
    }

    pub(crate) fn modes_under(&self, policy: Option<Policy>) -> Vec<Mode> {
        let offered =
            |mode: &Mode| self.bypasses(policy) || !self.exclusive_only_modes.contains(mode);
        self.modes.iter().copied().filter(offered).collect()
    }

    /// The modes that a swapchain can switch to from `mode`, which comes first.
    pub(crate) fn compatible(&self, mode: Mode, policy: Option<Policy>) -> Vec<Mode> {
        let together = |other: &Mode| {
            self.switchable.iter().any(|group| group.contains(&mode) && group.contains(other))
        };
        let others = self.modes_under(policy).into_iter().filter(|&other| other != mode);
        std::iter::once(mode).chain(others.filter(together)).collect()
    }

    /// The least and most images, in general or for one mode.
    pub(crate) fn image_counts(&self, mode: Option<Mode>, policy: Option<Policy>) -> (u32, u32) {
        if mode.is_some_and(Mode::is_shared) {
            return (1, 1);
        }
        let own = self.mode_images.iter().find(|entry| Some(entry.mode) == mode);
        let extra = if self.bypasses(policy) { self.exclusive_extra_images } else { 0 };
        let min = own.map_or(self.min_images, |entry| entry.min) + extra;
        (min, if self.max_images == 0 { 0 } else { self.max_images.max(min) })
    }

    /// Whether a swapchain under this policy may bypass the compositor.
    fn bypasses(&self, policy: Option<Policy>) -> bool {
        self.exclusive && matches!(policy, Some(Policy::Allowed | Policy::Application))
    }
}

fn period_of(hertz: f64) -> Result<Duration, Error> {
    if !(1.0..=10_000.0).contains(&hertz) {
        return Err(Error::new(format!("a refresh rate is from 1 to 10000 Hz, not {hertz}")));
    }
    Ok(Duration::from_nanos((1e9 / hertz).round() as u64))
}
