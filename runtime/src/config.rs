//! The settings that the application requests.

use std::num::NonZeroIsize;
use std::time::Duration;

use vblank_vk::vk;

use crate::PresentMode;
use crate::chain::Chain;
use crate::pacer::{Pacing, Policy, Refresh};

const MOST_FRAMES_IN_FLIGHT: u32 = 16;
const LOWEST_FRAME_RATE: f64 = 0.1;
const LONGEST_SWAP_INTERVAL: u32 = 60;

/// What [`Presenter::acquire`](crate::Presenter::acquire) does when no frame is ready.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Acquire {
    /// Waits, up to the [timeout](Config::timeout).
    #[default]
    Wait,
    /// Returns at once.
    Poll,
    /// Waits in the FIFO modes, and returns at once in the others.
    ByMode,
}

/// What the images' values mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Color {
    /// Eight-bit sRGB. The values that you write are shown as they are.
    Srgb,
    /// Eight-bit sRGB in an `_SRGB` format. You write linear values, and the GPU encodes them.
    Linear,
    /// Linear half floats with sRGB's primaries, which may exceed 1.
    ScRgb,
    /// Ten-bit BT.2020 with the PQ curve.
    Hdr10,
    /// Exactly this format and colour space.
    Exact(vk::SurfaceFormatKHR),
}

/// Who decides about exclusive full screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(alias = "VkFullScreenExclusiveEXT")]
pub enum Exclusive {
    /// The driver does as it sees fit.
    #[default]
    Default,
    /// The driver may take the screen when that helps.
    Allowed,
    /// The driver should avoid the flicker that taking the screen causes.
    Disallowed,
    /// You do, with [`Presenter::acquire_exclusive`](crate::Presenter::acquire_exclusive). Frames
    /// flow only while you hold the screen.
    Application,
}

impl Exclusive {
    pub(crate) fn to_vk(self) -> vk::FullScreenExclusiveEXT {
        match self {
            Self::Default => vk::FullScreenExclusiveEXT::DEFAULT,
            Self::Allowed => vk::FullScreenExclusiveEXT::ALLOWED,
            Self::Disallowed => vk::FullScreenExclusiveEXT::DISALLOWED,
            Self::Application => vk::FullScreenExclusiveEXT::APPLICATION_CONTROLLED,
        }
    }
}

/// The requested settings of a [`Presenter`](crate::Presenter).
///
/// Only [`usage`](Self::usage) is required. Any other setting that is unsupported falls back, and
/// [`Granted::fallbacks`](crate::Granted::fallbacks) says so. The default is FIFO, eight-bit sRGB
/// colour attachments, three images and two frames in flight. Each setting is read back by `get_`
/// and its name.
#[derive(Clone, Debug)]
#[must_use]
pub struct Config {
    pub(crate) modes: Vec<PresentMode>,
    pub(crate) switchable: Vec<PresentMode>,
    pub(crate) colors: Vec<Color>,
    pub(crate) usage: vk::ImageUsageFlags,
    pub(crate) optional_usage: vk::ImageUsageFlags,
    pub(crate) alpha: vk::CompositeAlphaFlagsKHR,
    pub(crate) image_count: Option<u32>,
    pub(crate) image_size: Option<vk::Extent2D>,
    pub(crate) scaling: vk::PresentScalingFlagsKHR,
    pub(crate) gravity: [vk::PresentGravityFlagsKHR; 2],
    pub(crate) pre_rotate: bool,
    pub(crate) preserve: bool,
    pub(crate) exclusive: Exclusive,
    pub(crate) monitor: Option<NonZeroIsize>,
    pub(crate) device_group: Option<(vk::DeviceGroupPresentModeFlagsKHR, u32)>,
    pub(crate) hdr_metadata: Option<vk::HdrMetadataEXT<'static>>,
    pub(crate) timing: bool,
    pub(crate) pacing: Policy,
    pub(crate) frames_in_flight: u32,
    pub(crate) acquire: Acquire,
    pub(crate) timeout: Duration,
    pub(crate) flags: vk::SwapchainCreateFlagsKHR,
    pub(crate) chain: Chain,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            modes: vec![PresentMode::Fifo],
            switchable: Vec::new(),
            colors: vec![Color::Srgb],
            usage: vk::ImageUsageFlags::COLOR_ATTACHMENT,
            optional_usage: vk::ImageUsageFlags::empty(),
            alpha: vk::CompositeAlphaFlagsKHR::OPAQUE,
            image_count: None,
            image_size: None,
            scaling: vk::PresentScalingFlagsKHR::empty(),
            gravity: [vk::PresentGravityFlagsKHR::empty(); 2],
            pre_rotate: false,
            preserve: false,
            exclusive: Exclusive::Default,
            monitor: None,
            device_group: None,
            hdr_metadata: None,
            timing: false,
            pacing: Policy::default(),
            frames_in_flight: 2,
            acquire: Acquire::Wait,
            timeout: Duration::from_secs(1),
            flags: vk::SwapchainCreateFlagsKHR::empty(),
            chain: Chain::default(),
        }
    }
}

impl Config {
    /// The present modes, best first. FIFO is the last resort whether it is listed or not. This
    /// undoes [`swap_interval`](Self::swap_interval).
    pub fn modes(self, modes: impl IntoIterator<Item = PresentMode>) -> Self {
        let pacing = Policy { swap_interval: 0, ..self.pacing };
        Self { modes: modes.into_iter().collect(), pacing, ..self }
    }

    /// Sets the modes as OpenGL's swap interval would: FIFO for 1 and above; immediate, else
    /// mailbox, for 0; relaxed FIFO below that. Each frame stays for at least as many refreshes as
    /// its magnitude, up to 60, in the way of [`max_frame_rate`](Self::max_frame_rate).
    pub fn swap_interval(self, interval: i32) -> Self {
        let mut config = match interval {
            1.. => self.modes([PresentMode::Fifo]),
            0 => self.modes([PresentMode::Immediate, PresentMode::Mailbox]),
            _ => self.modes([PresentMode::FifoRelaxed]),
        };
        config.pacing.swap_interval = interval.unsigned_abs().min(LONGEST_SWAP_INTERVAL);
        config
    }

    /// Modes to switch among without recreating the swapchain, where the driver has maintenance1.
    ///
    /// The swapchain gets enough images for whichever of them needs most, so list only those you
    /// will use. Switching to any other mode works too, by recreation.
    pub fn switchable_modes(self, modes: impl IntoIterator<Item = PresentMode>) -> Self {
        Self { switchable: modes.into_iter().collect(), ..self }
    }

    /// The formats and colour spaces, best first.
    pub fn colors(self, colors: impl IntoIterator<Item = Color>) -> Self {
        Self { colors: colors.into_iter().collect(), ..self }
    }

    /// The required image usage: any that the surface offers. Only `COLOR_ATTACHMENT` is guaranteed,
    /// and a usage that an extension defines needs that extension enabled.
    pub fn usage(self, usage: vk::ImageUsageFlags) -> Self {
        Self { usage, ..self }
    }

    /// More image usages, which are left out where they are unsupported.
    pub fn optional_usage(self, optional_usage: vk::ImageUsageFlags) -> Self {
        Self { optional_usage, ..self }
    }

    /// The acceptable values of `compositeAlpha`. The lowest bit that the
    /// surface offers wins.
    pub fn composite_alpha(self, alpha: vk::CompositeAlphaFlagsKHR) -> Self {
        Self { alpha, ..self }
    }

    /// How many images to ask for; none means three. Two lowers FIFO's latency. The driver may give
    /// more.
    pub fn image_count(self, count: impl Into<Option<u32>>) -> Self {
        Self { image_count: count.into(), ..self }
    }

    /// A size for the images other than the window's; none follows the window. Most surfaces allow
    /// it only with [scaling](Self::scaling).
    pub fn image_size(self, size: impl Into<Option<[u32; 2]>>) -> Self {
        Self {
            image_size: size.into().map(|[width, height]| vk::Extent2D { width, height }),
            ..self
        }
    }

    /// How an image is fitted to a window of another size.
    pub fn scaling(self, scaling: vk::PresentScalingFlagsKHR) -> Self {
        Self { scaling, ..self }
    }

    /// Where an image sits in a window that it does not fill.
    pub fn gravity(self, x: vk::PresentGravityFlagsKHR, y: vk::PresentGravityFlagsKHR) -> Self {
        Self { gravity: [x, y], ..self }
    }

    /// Promises to pre-rotate your rendering by [`Granted::transform`](crate::Granted::transform), which spares a
    /// rotated phone's compositor a pass.
    pub fn pre_rotate(self, pre_rotate: bool) -> Self {
        Self { pre_rotate, ..self }
    }

    /// Keeps each image's pixels from one use to the next, so that you can redraw only what has
    /// changed. See [`Image::age`](crate::Image::age).
    pub fn preserve_contents(self, preserve: bool) -> Self {
        Self { preserve, ..self }
    }

    /// The policy for exclusive full screen.
    pub fn exclusive(self, exclusive: Exclusive) -> Self {
        Self { exclusive, ..self }
    }

    /// The Win32 `HMONITOR` for exclusive full screen; none follows the window.
    ///
    /// # Safety
    /// It must be a handle that Windows gave out.
    pub unsafe fn monitor(self, monitor: impl Into<Option<NonZeroIsize>>) -> Self {
        Self { monitor: monitor.into(), ..self }
    }

    /// The device-group present mode, and the device mask to acquire, submit and present with.
    pub fn device_group(self, mode: vk::DeviceGroupPresentModeFlagsKHR, device_mask: u32) -> Self {
        Self { device_group: Some((mode, device_mask)), ..self }
    }

    /// Describes HDR content to the display. It is sent for each new swapchain, without its chain.
    /// Unknown values may be 0.
    pub fn hdr_metadata(self, metadata: impl Into<Option<vk::HdrMetadataEXT<'static>>>) -> Self {
        let unchained = |metadata| vk::HdrMetadataEXT { p_next: std::ptr::null(), ..metadata };
        Self { hdr_metadata: metadata.into().map(unchained), ..self }
    }

    /// Collects when each frame was shown, for [`Statistics`](crate::Statistics),
    /// [`Presenter::take_shown`](crate::Presenter::take_shown) and
    /// [`Presenter::take_measures`](crate::Presenter::take_measures). Pacing and a cap on the frame
    /// rate collect it too. Turning it on or off may recreate the swapchain.
    ///
    /// On MoltenVK this makes swapchain creation wait for the main thread, which must then not be
    /// waiting for the presenter's thread.
    pub fn timing(self, timing: bool) -> Self {
        Self { timing, ..self }
    }

    /// When frames start. Call [`Presenter::wait_for_frame`](crate::Presenter::wait_for_frame)
    /// before reading input; otherwise acquiring does the waiting.
    pub fn pacing(self, pacing: Pacing) -> Self {
        Self { pacing: Policy { pacing, ..self.pacing }, ..self }
    }

    /// The most frames a second, on any driver and in any mode. `None`, or anything but a positive
    /// number, sets no limit; the lowest limit is 0.1.
    ///
    /// On a fixed refresh rate a whole divisor is kept exactly, and any other rate in an even
    /// cadence, such as 3:2 for 24 on 60 Hz.
    pub fn max_frame_rate(self, hertz: impl Into<Option<f64>>) -> Self {
        let min_period = period_of(hertz.into()).unwrap_or_default();
        Self { pacing: Policy { min_period, ..self.pacing }, ..self }
    }

    /// The refresh rate to assume while it is neither reported nor measured, such as the window
    /// system's figure for the monitor. The default is 60 Hz.
    pub fn assumed_refresh_rate(self, hertz: impl Into<Option<f64>>) -> Self {
        let refresh = period_of(hertz.into()).and_then(|duration| Refresh::new(duration, false));
        let assumed_refresh = refresh.map(|refresh| refresh.duration);
        Self { pacing: Policy { assumed_refresh, ..self.pacing }, ..self }
    }

    /// Declares that the refresh rate is variable. Only `VK_EXT_present_timing` can report that,
    /// and on Wayland it does not.
    pub fn variable_refresh(self, variable_refresh: bool) -> Self {
        Self { pacing: Policy { variable_refresh, ..self.pacing }, ..self }
    }

    pub(crate) fn needs_timing(&self) -> bool {
        self.timing || self.pacing.is_paced()
    }

    /// How many frames the CPU may be ahead of the GPU, from 1 to 16.
    pub fn frames_in_flight(self, frames: u32) -> Self {
        Self { frames_in_flight: frames.clamp(1, MOST_FRAMES_IN_FLIGHT), ..self }
    }

    /// What acquiring does when no frame is ready.
    pub fn acquire(self, acquire: Acquire) -> Self {
        Self { acquire, ..self }
    }

    /// The longest that acquiring or pacing waits, and that presenting waits for a hidden window. The
    /// default is a second.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// More flags for creating the swapchain.
    ///
    /// # Safety
    /// They must be valid for the device, and for all that the runtime does with the swapchain,
    /// which includes making a view of each image at once.
    pub unsafe fn create_flags(self, flags: vk::SwapchainCreateFlagsKHR) -> Self {
        Self { flags, ..self }
    }

    /// Chains a copy of a struct of your own to each swapchain's create info.
    ///
    /// # Safety
    /// It must be valid there, with its extension enabled, and not be one that the runtime chains
    /// itself. What it points to must outlive the presenter.
    pub unsafe fn push_next<T>(mut self, next: T) -> Self
    where
        T: vk::Extends<vk::SwapchainCreateInfoKHR<'static>> + Copy + Send + Sync + 'static,
    {
        self.chain.push(next);
        self
    }
}

/// Reading the settings back.
impl Config {
    /// What [`modes`](Self::modes) set.
    #[inline]
    pub fn get_modes(&self) -> &[PresentMode] {
        &self.modes
    }

    /// What [`switchable_modes`](Self::switchable_modes) set.
    #[inline]
    pub fn get_switchable_modes(&self) -> &[PresentMode] {
        &self.switchable
    }

    /// What [`colors`](Self::colors) set.
    #[inline]
    pub fn get_colors(&self) -> &[Color] {
        &self.colors
    }

    /// What [`usage`](Self::usage) set.
    #[inline]
    pub fn get_usage(&self) -> vk::ImageUsageFlags {
        self.usage
    }

    /// What [`optional_usage`](Self::optional_usage) set.
    #[inline]
    pub fn get_optional_usage(&self) -> vk::ImageUsageFlags {
        self.optional_usage
    }

    /// What [`composite_alpha`](Self::composite_alpha) set.
    #[inline]
    pub fn get_composite_alpha(&self) -> vk::CompositeAlphaFlagsKHR {
        self.alpha
    }

    /// What [`image_count`](Self::image_count) set.
    #[inline]
    pub fn get_image_count(&self) -> Option<u32> {
        self.image_count
    }

    /// What [`image_size`](Self::image_size) set.
    #[inline]
    pub fn get_image_size(&self) -> Option<[u32; 2]> {
        self.image_size.map(|size| [size.width, size.height])
    }

    /// What [`scaling`](Self::scaling) set.
    #[inline]
    pub fn get_scaling(&self) -> vk::PresentScalingFlagsKHR {
        self.scaling
    }

    /// What [`gravity`](Self::gravity) set.
    #[inline]
    pub fn get_gravity(&self) -> [vk::PresentGravityFlagsKHR; 2] {
        self.gravity
    }

    /// What [`pre_rotate`](Self::pre_rotate) set.
    #[inline]
    pub fn get_pre_rotate(&self) -> bool {
        self.pre_rotate
    }

    /// What [`preserve_contents`](Self::preserve_contents) set.
    #[inline]
    pub fn get_preserve_contents(&self) -> bool {
        self.preserve
    }

    /// What [`exclusive`](Self::exclusive) set.
    #[inline]
    pub fn get_exclusive(&self) -> Exclusive {
        self.exclusive
    }

    /// What [`monitor`](Self::monitor) set.
    #[inline]
    pub fn get_monitor(&self) -> Option<NonZeroIsize> {
        self.monitor
    }

    /// What [`device_group`](Self::device_group) set.
    #[inline]
    pub fn get_device_group(&self) -> Option<(vk::DeviceGroupPresentModeFlagsKHR, u32)> {
        self.device_group
    }

    /// What [`hdr_metadata`](Self::hdr_metadata) set.
    #[inline]
    pub fn get_hdr_metadata(&self) -> Option<vk::HdrMetadataEXT<'static>> {
        self.hdr_metadata
    }

    /// What [`timing`](Self::timing) set.
    #[inline]
    pub fn get_timing(&self) -> bool {
        self.timing
    }

    /// What [`pacing`](Self::pacing) set.
    #[inline]
    pub fn get_pacing(&self) -> Pacing {
        self.pacing.pacing
    }

    /// What [`max_frame_rate`](Self::max_frame_rate) set, with its period rounded to a nanosecond.
    #[inline]
    pub fn get_max_frame_rate(&self) -> Option<f64> {
        let period = self.pacing.min_period;
        (!period.is_zero()).then(|| period.as_secs_f64().recip())
    }

    /// The fewest refreshes to a frame that [`swap_interval`](Self::swap_interval) set; 0 without it.
    #[inline]
    pub fn get_swap_interval(&self) -> u32 {
        self.pacing.swap_interval
    }

    /// What [`assumed_refresh_rate`](Self::assumed_refresh_rate) set, rounded likewise.
    #[inline]
    pub fn get_assumed_refresh_rate(&self) -> Option<f64> {
        self.pacing.assumed_refresh.map(|period| period.as_secs_f64().recip())
    }

    /// What [`variable_refresh`](Self::variable_refresh) set.
    #[inline]
    pub fn get_variable_refresh(&self) -> bool {
        self.pacing.variable_refresh
    }

    /// What [`frames_in_flight`](Self::frames_in_flight) set.
    #[inline]
    pub fn get_frames_in_flight(&self) -> u32 {
        self.frames_in_flight
    }

    /// What [`acquire`](Self::acquire) set.
    #[inline]
    pub fn get_acquire(&self) -> Acquire {
        self.acquire
    }

    /// What [`timeout`](Self::timeout) set.
    #[inline]
    pub fn get_timeout(&self) -> Duration {
        self.timeout
    }

    /// What [`create_flags`](Self::create_flags) set.
    #[inline]
    pub fn get_create_flags(&self) -> vk::SwapchainCreateFlagsKHR {
        self.flags
    }
}

fn period_of(hertz: Option<f64>) -> Option<Duration> {
    let hertz = hertz.filter(|&hertz| hertz > 0.0)?;
    Some(Duration::from_secs_f64(hertz.max(LOWEST_FRAME_RATE).recip()))
}
