//! One window's presentation: the public face, and the state that its steps share.

mod acquire;
mod exclusive;
mod frame;
mod health;
mod image;
mod pace;
mod present;
mod rebuild;

use std::fmt;
use std::mem::ManuallyDrop;
use std::sync::Arc;

use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use vblank_vk::vk;

pub use self::acquire::Acquired;
use self::acquire::Held;
pub use self::exclusive::ExclusiveState;
pub use self::frame::Frame;
use self::health::{Health, Need};
pub use self::image::{Access, Image};
pub use self::pace::Paced;
pub use self::present::Presented;
use self::present::Request;
use crate::lifetimes::Lifetimes;
use crate::surface::{Surface, Target};
use crate::timing::Feedback;
use crate::{
    Acquire, Config, Context, Error, Granted, PresentMode, Result, Shown, Statistics, Support,
};

/// Presents frames to one window.
///
/// It keeps its window and context alive, borrows nothing, and can move to a render thread. Setters
/// only record a wish; the next [`acquire`](Self::acquire) carries it out, in place where it can and
/// with a new swapchain where it cannot.
///
/// Dropping it waits for its frames, so drop it before whatever they use.
pub struct Presenter {
    context: Context,
    /// It is leaked if its swapchains have to be.
    surface: ManuallyDrop<Surface>,
    lifetimes: Lifetimes,
    config: Config,
    window: vk::Extent2D,
    is_hidden: bool,
    need: Need,
    health: Health,
    /// The image that is acquired and not yet presented.
    held: Option<Held>,
    exclusive: ExclusiveState,
    /// A swapchain for application control was refused, so the next is made without.
    exclusive_refused: bool,
    /// The id of the last frame that was handed to the driver.
    last_frame: u64,
    /// The generation of the last frame that was presented.
    seen_generation: u64,
    /// How many presents in a row have run out of memory.
    short_presents: usize,
    statistics: Statistics,
    feedback: Feedback,
    request: Request,
}

impl Presenter {
    /// Presents to a window whose drawable area is `size` pixels, as width and height.
    ///
    /// The window is usually an `Arc`. Call this on its own thread, since some platforms give out its handle only there.
    ///
    /// # Errors
    /// If the context cannot present to the window, or the images cannot have the config's usage.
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
    /// As for [`Presenter::new`].
    pub fn headless(context: &Context, size: [u32; 2], config: Config) -> Result<Self> {
        Self::start(context, Surface::new(context, Target::headless())?, size, config)
    }

    /// Presents to a window that the presenter cannot own, such as one of SDL's.
    ///
    /// # Errors
    /// As for [`Presenter::new`].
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
    /// [`Error::SurfaceLost`].
    ///
    /// # Errors
    /// As for [`Presenter::new`].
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
            context: context.clone(),
            surface: ManuallyDrop::new(surface),
            lifetimes: Lifetimes::new(context),
            config,
            window: vk::Extent2D { width, height },
            is_hidden: false,
            need: Need::Swapchain,
            health: Health::default(),
            held: None,
            exclusive: ExclusiveState::Unavailable,
            exclusive_refused: false,
            last_frame: 0,
            seen_generation: 0,
            short_presents: 0,
            statistics: Statistics::default(),
            feedback: Feedback::default(),
            request: Request::default(),
        };
        presenter.settle(Acquire::Wait).map(|_| presenter)
    }

    /// Tells the presenter the window's size in pixels. Zero means minimised. An unchanged size
    /// costs nothing, so this can be called for every frame. Where the surface knows its own size, that
    /// wins, so draw to [`Image::extent`].
    pub fn resize(&mut self, [width, height]: [u32; 2]) {
        if self.window != (vk::Extent2D { width, height }) {
            self.window = vk::Extent2D { width, height };
            self.exclusive_refused = false;
            self.require(Need::Plan);
        }
    }

    /// Stops frames while nobody can see them. Pass on the window system's word that the window is
    /// occluded: in FIFO, some drivers block for as long as it is.
    pub fn set_hidden(&mut self, is_hidden: bool) {
        self.is_hidden = is_hidden;
    }

    /// Destroys the swapchain and surface now, as Android wants on suspension. The next
    /// [`acquire`](Self::acquire) that finds a window makes new ones. A surface of the application's
    /// own counts as lost from here on.
    ///
    /// # Errors
    /// If waiting for the frames fails.
    pub fn suspend(&mut self) -> Result<()> {
        self.require(Need::Surface);
        self.discard_surface().map_err(|error| self.note_fatal(error))
    }

    /// The current swapchain, for the commands of extensions that the runtime does not use. Do not
    /// acquire from it, present to it or destroy it.
    pub fn swapchain(&self) -> Option<vk::SwapchainKHR> {
        self.lifetimes.current.as_ref().map(|swapchain| swapchain.handle)
    }

    /// The wishes in force.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// Replaces the wishes.
    pub fn set_config(&mut self, config: Config) {
        // Vulkan has no way to take metadata back.
        if self.config.hdr_metadata.is_some()
            && config.hdr_metadata.is_none()
            && self.context.features().hdr_metadata
        {
            self.require(Need::Swapchain);
        }
        self.config = config;
        self.exclusive_refused = false;
        self.require(Need::Plan);
    }

    /// Replaces just the preferred [modes](Config::modes).
    pub fn set_modes(&mut self, modes: impl IntoIterator<Item = PresentMode>) {
        self.set_config(self.config.clone().modes(modes));
    }

    /// What the current swapchain is like, and which wishes gave way. There is none until the
    /// window first has an area, nor after a failed rebuild.
    pub fn granted(&self) -> Option<&Granted> {
        self.lifetimes.current.as_ref().map(|swapchain| &swapchain.granted)
    }

    /// Asks what the surface offers now, under the config's policy for exclusive full screen.
    ///
    /// # Errors
    /// If the surface is lost. The next [`acquire`](Self::acquire) makes a new one.
    pub fn support(&self) -> Result<Support> {
        self.query().map(|(_, support)| support)
    }

    /// Each image of the current swapchain and its view, in the order of [`Image::index`].
    pub fn images(&self) -> impl Iterator<Item = (vk::Image, vk::ImageView)> {
        self.lifetimes
            .current
            .iter()
            .flat_map(|swapchain| &swapchain.images)
            .map(|image| (image.handle, image.view))
    }

    /// Whether the GPU has finished with the images of this [generation](Granted::generation), so
    /// that what you made for them, such as framebuffers, can be destroyed.
    pub fn is_finished_with(&self, generation: u64) -> bool {
        self.lifetimes.oldest_generation().is_none_or(|oldest| generation < oldest)
    }

    /// The running totals.
    pub fn statistics(&self) -> Statistics {
        Statistics { swapchains_retiring: self.lifetimes.retiring(), ..self.statistics }
    }

    /// Takes the frames that were reported as shown since the last call, oldest first. It needs
    /// [`Config::timing`].
    pub fn take_shown(&mut self) -> impl Iterator<Item = Shown> {
        self.feedback.unread.drain(..)
    }

    /// The context that it presents with.
    pub fn context(&self) -> &Context {
        &self.context
    }

    fn require(&mut self, need: Need) {
        self.need = self.need.max(need);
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

impl Drop for Presenter {
    fn drop(&mut self) {
        let is_settled = matches!(self.abandon_held(), Ok(()) | Err(Error::DeviceLost));
        if is_settled && self.lifetimes.shut_down() {
            // SAFETY: its swapchains are gone, and the field is not used again.
            unsafe { ManuallyDrop::drop(&mut self.surface) };
        }
    }
}
