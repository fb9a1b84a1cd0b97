//! Surfaces: making them for each platform, and asking what they offer.

mod claim;
mod formats;
mod full_screen;
mod platform;
mod query;
mod surfaceless;
mod target;
mod wayland;

use std::num::NonZeroIsize;
use std::sync::Mutex;

use vblank_vk::vk::{self, Handle};
use vblank_vk::{ext, khr};

use self::claim::{Claim, WindowId};
pub use self::full_screen::FullScreen;
pub use self::platform::extensions_for;
pub use self::target::Target;
pub use self::wayland::{Readiness, Throttle};
use crate::error::During;
use crate::quirks::{Platform, Quirks, Workaround};
use crate::{Context, Error, Result};

/// A surface that the present queue can present to, with the means to make it again.
pub struct Surface {
    context: Context,
    /// Null between a loss and the next success at making one.
    handle: vk::SurfaceKHR,
    pub quirks: Quirks,
    /// It comes before the target, and so is dropped while the window lives.
    pub throttle: Option<Throttle>,
    claim: Option<Claim>,
    /// None if the surface is the application's.
    target: Option<Target>,
    /// The one query that two threads must not make at once.
    group_query: Mutex<()>,
}

impl Surface {
    pub fn new(context: &Context, target: Target) -> Result<Self> {
        let mut surface = Self::without_handle(context, target.platform());
        let unless_fifo_v1 = Workaround::AwaitFrameCallbacksWithoutFifoV1;
        let may_do_without = surface.quirks.need(unless_fifo_v1);
        if may_do_without || surface.quirks.need(Workaround::AwaitFrameCallbacks) {
            // SAFETY: the surface drops it before the target.
            surface.throttle = unsafe { target.throttle() };
        }
        if surface.throttle.take_if(|throttle| may_do_without && throttle.has_fifo_v1()).is_some() {
            surface.quirks.remove(unless_fifo_v1);
        }
        surface.target = Some(target);
        surface.ensure().map(|()| surface)
    }

    /// # Safety
    /// `handle` must come from the context's instance, and outlive the result.
    pub unsafe fn borrow(context: &Context, handle: vk::SurfaceKHR) -> Result<Self> {
        let mut surface = Self::without_handle(context, Platform::Unknown);
        let id = WindowId(context.instance().handle().as_raw() as usize, handle.as_raw());
        (surface.claim, surface.handle) = (Some(id.claim()?), handle);
        surface.check_queue()?;
        // Only Wayland and headless surfaces leave their extent to the swapchain.
        let instance = context.instance();
        if instance.has_extension(ext::headless_surface::NAME)
            && !instance.has_extension(khr::wayland_surface::NAME)
            && surface.capabilities(FullScreen::default())?.current_extent.width == u32::MAX
        {
            surface.quirks = Quirks::of(context.adapter().driver, Platform::Headless);
        }
        Ok(surface)
    }

    fn without_handle(context: &Context, platform: Platform) -> Self {
        Self {
            context: context.clone(),
            handle: vk::SurfaceKHR::null(),
            quirks: Quirks::of(context.adapter().driver, platform),
            throttle: None,
            claim: None,
            target: None,
            group_query: Mutex::default(),
        }
    }

    /// Whether the runtime made it, and so can make another.
    pub fn is_owned(&self) -> bool {
        self.target.is_some()
    }

    pub fn handle(&self) -> vk::SurfaceKHR {
        self.handle
    }

    /// The Win32 monitor that the window is mostly on.
    #[inline]
    pub fn monitor(&self) -> Option<NonZeroIsize> {
        self.target.as_ref()?.monitor()
    }

    /// Makes the surface if there is none.
    pub fn ensure(&mut self) -> Result<()> {
        if self.handle != vk::SurfaceKHR::null() {
            return Ok(());
        }
        let target = self.target.as_mut().ok_or(Error::SurfaceLost)?;
        target.refresh()?;
        let claim = target.id.map(WindowId::claim).transpose()?;
        self.handle = target.create_surface(self.context.instance())?;
        self.claim = claim;
        // SAFETY: it is new, so it has no swapchain.
        self.check_queue().inspect_err(|_| unsafe { self.discard() })
    }

    /// Destroys the surface, and leaves the window to whoever wants it.
    ///
    /// # Safety
    /// Its swapchains must have been destroyed.
    pub unsafe fn discard(&mut self) {
        let handle = std::mem::take(&mut self.handle);
        if self.target.is_some() && handle != vk::SurfaceKHR::null() {
            // SAFETY: it is ours, and the caller vouches that nothing uses it.
            unsafe { self.context.commands().surface.destroy_surface(handle, None) };
        }
        self.claim = None;
    }

    /// This must come before any other query.
    fn check_queue(&self) -> Result<()> {
        let (device, family) = (self.context.adapter().handle, self.context.present_queue().family);
        // SAFETY: all three belong to the context.
        let is_supported = unsafe {
            self.context.commands().surface.get_physical_device_surface_support(
                device,
                family,
                self.handle,
            )
        };
        is_supported
            .during("vkGetPhysicalDeviceSurfaceSupportKHR")?
            .then_some(())
            .ok_or(Error::UnsupportedSurface)
    }
}

impl Drop for Surface {
    fn drop(&mut self) {
        // SAFETY: its owner destroys its swapchains first.
        unsafe { self.discard() };
    }
}
