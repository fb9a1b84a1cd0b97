//! A surface, and the frames on their way to its window.

use std::collections::BTreeMap;
use std::time::Duration;

use vblank_vk::vk;

use crate::display::engine::Engine;
use crate::display::{Compositor, Scanout};
use crate::{Mode, Profile, Screen};

/// Tells the native windows of surfaces apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WindowId {
    Headless,
    X11(u64),
    Wayland(usize),
    Win32(usize),
}

/// A frame that has been presented, and neither shown nor dropped.
pub struct Flight {
    pub swapchain: vk::SwapchainKHR,
    pub image: u32,
    pub mode: Mode,
    pub id: Option<u64>,
    pub google_time: Option<vk::PresentTimeGOOGLE>,
    /// When its rendering ends on the simulated GPU, or later, once it has in the next driver.
    pub rendered: Duration,
    pub pixels: Option<Screen>,
}

pub struct Surface {
    pub instance: vk::Instance,
    pub window: WindowId,
    /// A window system, and not the simulator, has the last word on its window.
    pub is_real: bool,
    pub lost: bool,
    /// Without one, each swapchain sets the size.
    pub extent: Option<vk::Extent2D>,
    /// Its capabilities have changed since the program last asked, so stale ones are not its fault.
    pub changed_unseen: bool,
    /// Its user has resized it since the last creation. That can happen between the program's query
    /// and a layer's, so asking again does not end this excuse.
    pub resized_by_user: bool,
    pub minimized_until: Duration,
    pub oversized_until: Duration,
    pub without_formats_until: Duration,
    pub transform_is_unsupported: bool,
    pub compositor: Compositor,
    pub flights: BTreeMap<u64, Flight>,
    pub on_screen: Option<(vk::SwapchainKHR, u32)>,
    pub last_shown: Duration,
    pub scanout: Option<Scanout>,
    /// How often `scanout` has been replaced.
    pub pictures: u64,
}

impl Surface {
    pub fn new(instance: vk::Instance, window: WindowId, profile: &Profile, now: Duration) -> Self {
        let engine =
            Engine::variable(profile.period, profile.longest_period.unwrap_or_default(), now);
        Self {
            instance,
            window,
            is_real: false,
            lost: false,
            extent: profile.extent,
            changed_unseen: false,
            resized_by_user: false,
            minimized_until: Duration::ZERO,
            oversized_until: Duration::ZERO,
            without_formats_until: Duration::ZERO,
            transform_is_unsupported: false,
            compositor: Compositor::new(engine, profile.compositor_lead),
            flights: BTreeMap::new(),
            on_screen: None,
            last_shown: Duration::ZERO,
            scanout: None,
            pictures: 0,
        }
    }

    /// Whether a stale request is excused. A swapchain of a stale size starts out of date, which
    /// tells the program, so the excuse holds once.
    pub fn take_excuse(&mut self) -> bool {
        std::mem::take(&mut self.changed_unseen) | std::mem::take(&mut self.resized_by_user)
    }

    pub fn is_minimized(&self, now: Duration) -> bool {
        now < self.minimized_until || self.extent.is_some_and(|it| it.width == 0 || it.height == 0)
    }

    /// Whether no swapchain can be created on it for now.
    pub fn is_unusable(&self, now: Duration) -> bool {
        self.is_minimized(now) || now < self.oversized_until.max(self.without_formats_until)
    }
}
