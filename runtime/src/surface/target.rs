//! What a surface is made for.

use std::num::NonZeroIsize;
use std::sync::Arc;

use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use vblank_vk::{Instance, vk};

use super::Throttle;
use super::claim::WindowId;
use super::platform::{Native, identify};
use crate::Result;
use crate::quirks::Platform;

pub trait Window: HasWindowHandle + HasDisplayHandle + Send + Sync {}

impl<T: HasWindowHandle + HasDisplayHandle + Send + Sync> Window for T {}

pub struct Target {
    /// The handles are taken once, since winit gives them out only on the main thread.
    native: Native,
    display: Option<RawDisplayHandle>,
    pub(super) id: Option<WindowId>,
    /// What keeps the handles valid, unless the application does.
    window: Option<Arc<dyn Window>>,
}

// SAFETY: the handles go only to Vulkan's surface creation, libwayland and `MonitorFromWindow`, which
// any thread may call. What must happen on the main thread, finding a view's layer, has happened by now.
unsafe impl Send for Target {}
// SAFETY: as for `Send`.
unsafe impl Sync for Target {}

impl Target {
    pub fn headless() -> Self {
        Self { native: Native::Headless, display: None, id: None, window: None }
    }

    pub fn owning(window: Arc<dyn Window>) -> Result<Self> {
        // SAFETY: the target keeps the window alive.
        let target = unsafe {
            Self::from_raw(window.display_handle()?.as_raw(), window.window_handle()?.as_raw())
        }?;
        Ok(Self { window: Some(window), ..target })
    }

    /// # Safety
    /// The handles must stay valid for as long as the target lives.
    pub unsafe fn from_raw(display: RawDisplayHandle, window: RawWindowHandle) -> Result<Self> {
        // SAFETY: the caller's promise is the same.
        let native = unsafe { Native::new(display, window) }?;
        // SAFETY: as above.
        let id = unsafe { identify(&native, window) };
        Ok(Self { native, display: Some(display), id, window: None })
    }

    pub fn display(&self) -> Option<RawDisplayHandle> {
        self.display
    }

    pub fn platform(&self) -> Platform {
        self.native.platform()
    }

    /// Whether a presenter has the window.
    pub fn is_claimed(&self) -> bool {
        self.id.is_some_and(WindowId::is_claimed)
    }

    /// # Safety
    /// The result must not outlive the target.
    pub(super) unsafe fn throttle(&self) -> Option<Throttle> {
        let Native::Wayland { display, surface } = self.native else { return None };
        // SAFETY: the handles are valid while the target lives.
        unsafe { Throttle::new(display, surface) }
    }

    /// Android takes the native window away on suspension, and brings another on resumption.
    pub fn refresh(&mut self) -> Result<()> {
        if let (Native::Android(_), Some(window)) = (&self.native, &self.window) {
            *self = Self::owning(Arc::clone(window))?;
        }
        Ok(())
    }

    pub fn create_surface(&self, instance: &Instance) -> Result<vk::SurfaceKHR> {
        // SAFETY: the handles are valid while the target lives.
        unsafe { self.native.create_surface(instance) }
    }

    #[inline]
    pub fn monitor(&self) -> Option<NonZeroIsize> {
        self.native.monitor()
    }
}
