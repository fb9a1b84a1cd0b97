//! Where frames go: a window, or a headless surface.

use std::sync::Arc;

use anyhow::{Context as _, Result, anyhow, bail};
use vblank::bindings::{Entry, ext::headless_surface};
use vblank::{Config, Context, ContextBuilder, Error, Presenter};
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

/// What to do without a display. It names headless surfaces only where a driver has them.
fn no_display_help() -> &'static str {
    // SAFETY: the system's Vulkan loader is trusted, as it is when a context is built.
    let extensions = unsafe {
        Entry::load()
            .ok()
            .and_then(|entry| entry.enumerate_instance_extension_properties(None).ok())
    };
    let mut names = extensions.iter().flatten().map(|found| found.extension_name_as_c_str());
    if names.any(|name| name == Ok(headless_surface::NAME)) {
        "run this in a desktop session or under xvfb-run, or use `--surface headless`"
    } else {
        "run this in a desktop session, or under xvfb-run"
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum SurfaceKind {
    X11,
    Wayland,
    Headless,
}

/// A window, unless the surface is headless.
pub struct Place {
    pub window: Option<Arc<Window>>,
    size: [u32; 2],
}

impl Place {
    pub fn headless(size: [u32; 2]) -> Self {
        Self { window: None, size }
    }

    pub fn presenter(&self, builder: &ContextBuilder, config: Config) -> Result<Presenter> {
        Ok(match &self.window {
            Some(window) => {
                let context = builder.build(window)?;
                Presenter::new(&context, Arc::clone(window), window.inner_size().into(), config)?
            }
            None => Presenter::headless(&headless_context(builder)?, self.size, config)?,
        })
    }
}

fn headless_context(builder: &ContextBuilder) -> Result<Context> {
    match builder.build_headless() {
        Err(Error::MissingExtension(name))
            if name.as_bytes() == headless_surface::NAME.to_bytes() =>
        {
            bail!(
                "no Vulkan driver here offers {name}; use a window (xvfb-run gives one a display), \
                 or run this under `vblank sim --`, which has headless surfaces"
            )
        }
        built => Ok(built?),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Stop,
}

/// What runs in a window.
pub trait WindowHandler {
    fn start(&mut self, place: Place) -> Result<Flow>;
    fn handle(&mut self, event: WindowEvent) -> Result<Flow>;
    /// Lets go of the window while its display is still open.
    fn stop(&mut self);
}

/// Connects to the window system: the one asked for, or else the session's own.
pub fn connect(kind: Option<SurfaceKind>) -> Result<EventLoop<()>> {
    open_display(kind).map_err(|error| anyhow!("{error:#}; {}", no_display_help()))
}

fn open_display(kind: Option<SurfaceKind>) -> Result<EventLoop<()>> {
    let mut builder = EventLoop::builder();
    #[cfg(all(unix, not(target_vendor = "apple"), not(target_os = "android")))]
    {
        use winit::platform::{wayland::EventLoopBuilderExtWayland, x11::EventLoopBuilderExtX11};
        let setting = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        let wayland = setting("WAYLAND_DISPLAY").or_else(|| setting("WAYLAND_SOCKET"));
        let (kind, name) = match (kind, setting("DISPLAY"), wayland) {
            (None | Some(SurfaceKind::Wayland), _, Some(name)) => {
                builder.with_wayland();
                ("Wayland", name)
            }
            (None | Some(SurfaceKind::X11), Some(name), _) => {
                builder.with_x11();
                ("X11", name)
            }
            (Some(SurfaceKind::X11), ..) => bail!("there is no X11 display, as DISPLAY is not set"),
            (Some(_), ..) => bail!("there is no Wayland display, as WAYLAND_DISPLAY is not set"),
            (None, ..) => {
                bail!("there is no display, as neither DISPLAY nor WAYLAND_DISPLAY is set")
            }
        };
        // The part of winit's message before the cause is a place in its own source.
        let cause = |error: String| error.rsplit(": ").next().unwrap_or_default().to_owned();
        builder.build().map_err(|error| {
            anyhow!("cannot open the {kind} display {name} ({})", cause(error.to_string()))
        })
    }
    #[cfg(not(all(unix, not(target_vendor = "apple"), not(target_os = "android"))))]
    {
        if kind.is_some() {
            bail!("this platform has neither X11 nor Wayland; leave `--surface` out");
        }
        builder.build().context("cannot open the display")
    }
}

/// Opens a window titled `vblank`, and feeds its events to `handler` until that stops.
pub fn host(
    event_loop: EventLoop<()>,
    size: [u32; 2],
    is_visible: bool,
    handler: &mut dyn WindowHandler,
) -> Result<()> {
    let mut host = Host { handler, size, is_visible, has_window: false, outcome: Ok(()) };
    let ran = event_loop.run_app(&mut host).context("the window system failed");
    host.outcome.and(ran)
}

struct Host<'a> {
    handler: &'a mut dyn WindowHandler,
    size: [u32; 2],
    is_visible: bool,
    has_window: bool,
    outcome: Result<()>,
}

impl Host<'_> {
    fn follow(&mut self, event_loop: &ActiveEventLoop, flow: Result<Flow>) {
        if !matches!(flow, Ok(Flow::Continue)) {
            self.outcome = flow.map(drop);
            event_loop.exit();
        }
    }
}

impl ApplicationHandler for Host<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if std::mem::replace(&mut self.has_window, true) {
            return;
        }
        let attributes = Window::default_attributes()
            .with_title("vblank")
            .with_inner_size(PhysicalSize::<u32>::from(self.size))
            .with_visible(self.is_visible);
        let window = event_loop.create_window(attributes).context("cannot open a window");
        let flow = window.and_then(|window| {
            self.handler.start(Place { window: Some(Arc::new(window)), size: self.size })
        });
        self.follow(event_loop, flow);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if !event_loop.exiting() {
            let flow = self.handler.handle(event);
            self.follow(event_loop, flow);
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.handler.stop();
    }
}
