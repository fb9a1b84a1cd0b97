//! One window's presentation: the public face, and the steps of a frame.

mod acquire;
mod frame;
mod image;
mod pace;
mod present;
mod request;

use std::fmt;
use std::sync::Arc;

use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use vblank_vk::vk;

pub use self::acquire::Acquired;
pub use self::frame::Frame;
pub use self::image::{Access, Image};
pub use self::pace::Paced;
pub use self::present::Presented;
use self::request::Request;
use crate::deadline::Deadline;
use crate::managed::{ManagedSwapchain, Updated};
use crate::schedule::Schedule;
use crate::surface::{Surface, Target};
use crate::{
    Acquire, Config, Context, ExclusiveState, FrameMeasures, Granted, PresentMode, Result, Shown,
    Statistics, Support, TimingSource,
};

/// Presents frames to one window.
///
/// It keeps its window and context alive, borrows nothing, and can move to a render thread. Setters
/// only record a request. The next [`acquire`](Self::acquire) applies it, and recreates the swapchain
/// if it has to.
///
/// Dropping it waits for its frames, so drop it before whatever they use.
pub struct Presenter {
    swapchain: ManagedSwapchain,
    is_hidden: bool,
    request: Request,
    /// The id of the last frame that was handed to the driver.
    last_frame: u64,
    /// The generation of the last frame that was presented.
    seen_generation: u64,
    schedule: Schedule,
}

impl Presenter {
    /// Presents to a window whose drawable area is `size` pixels, as width and height.
    ///
    /// The window is usually an `Arc`. Call this on the thread that created the window, since some
    /// platforms give out its handle only there.
    ///
    /// # Errors
    /// - [`WindowInUse`](crate::Error::WindowInUse) if another presenter has the window. Drop or
    ///   [suspend](Self::suspend) that first; it is unharmed.
    /// - [`Window`](crate::Error::Window), [`UnsupportedWindow`](crate::Error::UnsupportedWindow),
    ///   [`Load`](crate::Error::Load) or [`UnsupportedSurface`](crate::Error::UnsupportedSurface) if
    ///   the context cannot present to the window.
    /// - Those of [`acquire`](Self::acquire), from creating the first swapchain.
    pub fn new<W>(context: &Context, window: W, size: [u32; 2], config: Config) -> Result<Self>
    where
        W: HasWindowHandle + HasDisplayHandle + Send + Sync + 'static,
    {
        Self::start(
            context,
            Surface::new(context, Target::owning(Arc::new(window))?)?,
            size,
            config,
        )
    }

    /// Presents to no window at all, through `VK_EXT_headless_surface`. Some drivers give such a
    /// surface a size of its own, which wins unless you set [`Config::image_size`].
    ///
    /// # Errors
    /// Those of [`Presenter::new`].
    pub fn headless(context: &Context, size: [u32; 2], config: Config) -> Result<Self> {
        Self::start(context, Surface::new(context, Target::headless())?, size, config)
    }

    /// Presents to a window that the presenter cannot own, such as one of SDL's.
    ///
    /// # Errors
    /// Those of [`Presenter::new`].
    ///
    /// # Safety
    /// The window and its display must outlive the presenter. On Apple's platforms, this must be
    /// called on the main thread.
    pub unsafe fn from_raw_window(
        context: &Context,
        display: RawDisplayHandle,
        window: RawWindowHandle,
        size: [u32; 2],
        config: Config,
    ) -> Result<Self> {
        // SAFETY: the caller's promise is the same.
        Self::start(
            context,
            Surface::new(context, unsafe { Target::from_raw(display, window) }?)?,
            size,
            config,
        )
    }

    /// Presents to a surface that the application made and goes on owning. If it is lost, that is
    /// [`SurfaceLost`](crate::Error::SurfaceLost).
    ///
    /// On Wayland prefer [`from_raw_window`](Self::from_raw_window): without the `wl_surface`, the
    /// presenter cannot keep a hidden window's FIFO present from blocking.
    ///
    /// # Errors
    /// Those of [`Presenter::new`].
    ///
    /// # Safety
    /// The surface must come from the context's instance and outlive the presenter, and nothing
    /// else may use it meanwhile.
    pub unsafe fn from_surface(
        context: &Context,
        surface: vk::SurfaceKHR,
        size: [u32; 2],
        config: Config,
    ) -> Result<Self> {
        // SAFETY: the caller's promise is the same.
        Self::start(context, unsafe { Surface::borrow(context, surface) }?, size, config)
    }

    fn start(
        context: &Context,
        surface: Surface,
        [width, height]: [u32; 2],
        config: Config,
    ) -> Result<Self> {
        let mut presenter = Self {
            swapchain: ManagedSwapchain::new(
                context,
                surface,
                vk::Extent2D { width, height },
                config,
            ),
            is_hidden: false,
            request: Request::default(),
            last_frame: 0,
            seen_generation: 0,
            schedule: Schedule::new(context),
        };
        presenter.update(presenter.deadline(Acquire::Wait, context.now()).0)?;
        Ok(presenter)
    }

    /// Brings the swapchain up to date, and the timing state with it.
    #[inline]
    fn update(&mut self, deadline: Deadline) -> Result<Updated> {
        let updated = self.swapchain.update(deadline);
        if std::mem::take(&mut self.swapchain.is_replanned) {
            self.schedule.follow_swapchain(&mut self.swapchain);
        }
        updated
    }

    /// Tells the presenter the window's size in pixels. Zero means minimised. An unchanged size
    /// costs nothing, so this can be called for every frame. Where the surface knows its own size, that
    /// wins, so draw to [`Image::extent`].
    pub fn resize(&mut self, [width, height]: [u32; 2]) {
        self.swapchain.resize(vk::Extent2D { width, height });
    }

    /// Stops frames while nobody can see them, which saves power. Pass on the window system's
    /// occlusion events, where it has them.
    pub fn set_hidden(&mut self, is_hidden: bool) {
        self.is_hidden = is_hidden;
    }

    /// Destroys the swapchain and surface now, as Android wants on suspension. The next
    /// [`acquire`](Self::acquire) that finds a window makes new ones. A surface of the application's
    /// own counts as lost from here on.
    ///
    /// # Errors
    /// [`DeviceLost`](crate::Error::DeviceLost), [`OutOfMemory`](crate::Error::OutOfMemory) or
    /// [`Vulkan`](crate::Error::Vulkan) from waiting for the frames.
    pub fn suspend(&mut self) -> Result<()> {
        self.swapchain.suspend()
    }

    /// The current swapchain, for the commands of extensions that the runtime does not use. Do not
    /// acquire from it, present to it or destroy it.
    pub fn swapchain(&self) -> Option<vk::SwapchainKHR> {
        self.swapchain.current().map(|swapchain| swapchain.handle)
    }

    /// The requested settings.
    #[inline]
    pub fn config(&self) -> &Config {
        &self.swapchain.config
    }

    /// Replaces the requested settings.
    pub fn set_config(&mut self, config: Config) {
        self.swapchain.set_config(config);
        self.schedule.follow_config(&self.swapchain);
    }

    /// Replaces just the preferred [modes](Config::modes).
    pub fn set_modes(&mut self, modes: impl IntoIterator<Item = PresentMode>) {
        self.set_config(self.config().clone().modes(modes));
    }

    /// The current swapchain's settings, and which requests fell back. There is none until the
    /// window first has an area, nor after a failed recreation.
    #[inline]
    pub fn granted(&self) -> Option<&Granted> {
        self.swapchain.current().map(|swapchain| &swapchain.granted)
    }

    /// Queries what the surface offers now, under the config's policy for exclusive full screen.
    ///
    /// # Errors
    /// [`SurfaceLost`](crate::Error::SurfaceLost), after which the next [`acquire`](Self::acquire)
    /// creates a new surface; [`OutOfMemory`](crate::Error::OutOfMemory) or
    /// [`Vulkan`](crate::Error::Vulkan).
    pub fn support(&self) -> Result<Support> {
        self.swapchain.query().map(|(_, support)| support)
    }

    /// Each image of the current swapchain and its view, in the order of [`Image::index`].
    pub fn images(&self) -> impl Iterator<Item = (vk::Image, vk::ImageView)> {
        let images = self.swapchain.current().map_or(&[][..], |swapchain| &swapchain.images);
        images.iter().map(|image| (image.handle, image.view))
    }

    /// Whether the GPU has finished with the images of this [generation](Granted::generation), so
    /// that what you made for them, such as framebuffers, can be destroyed.
    pub fn is_finished_with(&self, generation: u64) -> bool {
        self.swapchain.lifetimes.oldest_generation().is_none_or(|oldest| generation < oldest)
    }

    /// Whether the application holds exclusive full screen.
    pub fn exclusive_state(&self) -> ExclusiveState {
        self.swapchain.exclusivity.state()
    }

    /// Tries to acquire exclusive full screen, under
    /// [`Exclusive::Application`](crate::Exclusive::Application), and returns the new state.
    ///
    /// Anything but [`Held`](ExclusiveState::Held) is a refusal, which can be tried again, as when
    /// the window regains focus. Once held, it is kept through swapchain recreation.
    ///
    /// # Errors
    /// Those of [`acquire`](Self::acquire).
    pub fn acquire_exclusive(&mut self) -> Result<ExclusiveState> {
        let (deadline, _) = self.deadline(self.config().acquire, self.context().now());
        self.swapchain.acquire_exclusive(deadline).map(|()| self.exclusive_state())
    }

    /// Releases exclusive full screen, if it is held. No frames are presented until it is acquired
    /// again or the policy changes.
    ///
    /// # Errors
    /// [`DeviceLost`](crate::Error::DeviceLost), [`OutOfMemory`](crate::Error::OutOfMemory) or
    /// [`Vulkan`](crate::Error::Vulkan).
    pub fn release_exclusive(&mut self) -> Result<()> {
        self.swapchain.release_exclusive()
    }

    /// The running totals.
    pub fn statistics(&self) -> Statistics {
        Statistics {
            swapchains_created: self.swapchain.swapchains_created,
            switches_in_place: self.swapchain.switches_in_place,
            swapchains_retiring: self.swapchain.lifetimes.retiring(),
            ..self.schedule.measures().statistics
        }
    }

    /// Takes the frames that were reported as shown since the last call, oldest first. It needs
    /// [`Config::timing`].
    pub fn take_shown(&mut self) -> impl Iterator<Item = Shown> {
        self.schedule.measures_mut().take_shown()
    }

    /// Takes the measures of the frames since the last call, oldest first, of which the latest 256
    /// are kept. A frame's are complete once the next has appeared. It needs [`Config::timing`].
    pub fn take_measures(&mut self) -> impl Iterator<Item = FrameMeasures> {
        self.schedule.measures_mut().take_measured()
    }

    /// Where the current swapchain's display times come from.
    pub fn timing_source(&self) -> TimingSource {
        self.schedule.source()
    }

    /// The context that it presents with.
    #[inline]
    pub fn context(&self) -> &Context {
        &self.swapchain.context
    }
}

impl Drop for Presenter {
    fn drop(&mut self) {
        // The managed swapchain then waits for the frames, and destroys everything.
        log::debug!("closing a presenter: {:?}", self.statistics());
    }
}

impl fmt::Debug for Presenter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Presenter")
            .field("granted", &self.granted())
            .field("statistics", &self.statistics())
            .finish_non_exhaustive()
    }
}
