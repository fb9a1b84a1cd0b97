//! Hides where display times come from, and how target times get to the driver.

mod calibration;
mod google;
mod present_timing;
mod present_wait;

use std::fmt;
use std::time::Duration;

use vblank_vk::vk;

use self::google::GoogleTiming;
use self::present_timing::PresentTiming;
pub(crate) use self::present_wait::{PresentWait, Waited};
use crate::clock::Timestamp;
use crate::lifetimes::Swapchain;
use crate::pacer::{Refresh, Report, Target};
use crate::{Context, Result};

/// How often the refresh cycle and the clocks are read again.
const REQUERY_INTERVAL: Duration = Duration::from_secs(1);

/// Where a presenter's display times come from. The first that the surface offers is used.
///
/// It prints as a word in kebab case, such as `present-timing`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TimingSource {
    /// `VK_EXT_present_timing`, at the latest present stage that the surface reports.
    PresentTiming,
    /// `VK_GOOGLE_display_timing`.
    GoogleDisplayTiming,
    /// The time at which a present wait returns, in the FIFO modes. It is approximate, and the
    /// refresh duration is measured from it.
    PresentWait,
    /// The driver has none of these, or the config asks for neither timing nor pacing.
    #[default]
    None,
}

impl fmt::Display for TimingSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::PresentTiming => "present-timing",
            Self::GoogleDisplayTiming => "google-display-timing",
            Self::PresentWait => "present-wait",
            Self::None => "none",
        })
    }
}

/// What a source makes its Vulkan calls with.
#[derive(Clone, Copy)]
pub(crate) struct Link<'a> {
    pub context: &'a Context,
    pub swapchain: &'a Swapchain,
}

impl Link<'_> {
    pub fn now(self) -> Timestamp {
        self.context.clock().now()
    }
}

/// What timing adds to one present.
#[derive(Clone, Copy, Default)]
pub(crate) struct Delivery {
    pub present_timing: Option<vk::PresentTimingInfoEXT<'static>>,
    /// The `desiredPresentTime` of `VK_GOOGLE_display_timing`.
    pub google_time: Option<Timestamp>,
    /// The driver takes no target, so the present itself must wait until this time.
    pub hold_until: Option<Timestamp>,
    /// The relative target, if one was given.
    pub held_for: Option<Duration>,
    /// The results queue is full, so no report is asked for.
    pub is_unreported: bool,
}

/// The extension that reports one swapchain's display times, if any does.
#[derive(Default)]
pub(crate) enum Timestamps {
    PresentTiming(PresentTiming),
    Google(GoogleTiming),
    #[default]
    None,
}

impl Timestamps {
    /// Every later call must be given the same swapchain.
    pub fn new(link: Link<'_>) -> Self {
        let best = PresentTiming::new(link).map(Self::PresentTiming);
        best.or_else(|| GoogleTiming::new(link).map(Self::Google)).unwrap_or_default()
    }

    pub fn source(&self) -> TimingSource {
        match self {
            Self::PresentTiming(_) => TimingSource::PresentTiming,
            Self::Google(_) => TimingSource::GoogleDisplayTiming,
            Self::None => TimingSource::None,
        }
    }

    pub fn refresh(&self) -> Option<Refresh> {
        match self {
            Self::PresentTiming(timing) => timing.refresh(),
            Self::Google(timing) => timing.refresh(),
            Self::None => None,
        }
    }

    /// Prepares the next present.
    pub fn prepare(&mut self, link: Link<'_>, target: Option<Target>) -> Delivery {
        // Only the FIFO modes heed a target. In the others the pacer's is kept by holding the frame.
        let is_fifo = link.swapchain.granted.mode.is_fifo();
        let for_driver = target.filter(|_| is_fifo);
        let google = |time| Delivery { google_time: Some(time), ..Delivery::default() };
        let hold = |target: Option<Target>| target.map(|target| target.hold_until);
        let mut delivery = match (self, for_driver) {
            (Self::PresentTiming(timing), _) => timing.prepare(for_driver),
            (Self::Google(timing), Some(target)) => google(timing.desired_time(target)),
            (Self::Google(_), None) => google(Timestamp::ZERO),
            // An application may set targets without asking for timing.
            (Self::None, Some(target)) if link.context.features().display_timing => {
                google(target.time)
            }
            (Self::None, _) => Delivery { hold_until: hold(for_driver), ..Delivery::default() },
        };
        if !is_fifo {
            delivery.hold_until = hold(target);
        }
        delivery
    }

    /// Gives `report` what is new, in order. `newest` is the id of the last frame presented.
    pub fn read(
        &mut self,
        link: Link<'_>,
        newest: u64,
        report: &mut dyn FnMut(Report),
    ) -> Result<()> {
        match self {
            Self::PresentTiming(timing) => timing.read(link, report),
            Self::Google(timing) => timing.read(link, newest, report),
            Self::None => Ok(()),
        }
    }
}
