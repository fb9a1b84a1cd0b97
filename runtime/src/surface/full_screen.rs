//! The part of `VK_EXT_full_screen_exclusive` that goes into surface queries and swapchain creation.

use std::num::NonZeroIsize;

use vblank_vk::{khr, vk};

use crate::{Context, Exclusive};

/// The policy and monitor, which can change every answer, so each query and the creation get both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FullScreen {
    pub policy: Exclusive,
    pub monitor: Option<NonZeroIsize>,
}

impl FullScreen {
    /// The structs to chain; none without the extension.
    pub fn links(
        self,
        context: &Context,
    ) -> (
        Option<vk::SurfaceFullScreenExclusiveInfoEXT<'static>>,
        Option<vk::SurfaceFullScreenExclusiveWin32InfoEXT<'static>>,
    ) {
        if !context.features().full_screen_exclusive {
            return (None, None);
        }
        let monitor = self.monitor.filter(|_| has_win32(context));
        (
            Some(
                vk::SurfaceFullScreenExclusiveInfoEXT::default()
                    .full_screen_exclusive(self.policy.to_vk()),
            ),
            monitor.map(|monitor| {
                vk::SurfaceFullScreenExclusiveWin32InfoEXT::default()
                    .hmonitor(monitor.get() as vk::HMONITOR)
            }),
        )
    }

    /// Whether it is legal even to ask about application control: Win32 wants the monitor.
    pub fn can_ask(self, context: &Context) -> bool {
        context.features().full_screen_exclusive && (self.monitor.is_some() || !has_win32(context))
    }
}

fn has_win32(context: &Context) -> bool {
    context.instance().has_extension(khr::win32_surface::NAME)
}
