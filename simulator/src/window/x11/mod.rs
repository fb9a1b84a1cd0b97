//! An X11 window, through libxcb.

mod top_level;

use std::ffi::c_void;
use std::time::Duration;

use vblank_vk::vk;
use x11rb::connection::{Connection, RequestConnection};
use x11rb::errors::{ConnectionError, ReplyError, ReplyOrIdError};
use x11rb::protocol::xproto::{self, ConnectionExt, GetGeometryReply, ImageFormat};
use x11rb::xcb_ffi::{XCBConnection, load_libxcb};

pub use self::top_level::TopLevel;
use super::{Window, WindowLost, X11Address, bgrx, soon};
use crate::Screen;

/// The window of an xcb or Xlib surface.
pub struct X11Window {
    /// Asking on the program's connection flushes its requests first, as a real driver does.
    program: XCBConnection,
    window: xproto::Window,
    /// Missing if `DISPLAY` does not lead to the program's server.
    top_level: Option<TopLevel>,
}

impl X11Window {
    /// # Safety
    /// `connection` must be an `xcb_connection_t` that outlives the result.
    pub unsafe fn from_xcb(connection: *mut c_void, window: xproto::Window) -> Option<Self> {
        if connection.is_null() || load_libxcb().is_err() {
            return None;
        }
        // SAFETY: the caller vouches for the connection, and `false` leaves it the program's.
        let program = unsafe { XCBConnection::from_raw_xcb_connection(connection, false) }.ok()?;
        let top_level = std::env::var("DISPLAY").ok().and_then(|display| {
            let seen = geometry(&program, window).ok()?;
            let top_level = TopLevel::around(&X11Address { display, window })?;
            // On another server, the same number would be somebody else's window.
            let found = geometry(top_level.connection(), window).ok()?;
            let identity = |it: GetGeometryReply| (it.root, it.depth, it.width, it.height);
            (identity(seen) == identity(found)).then_some(top_level)
        });
        Some(Self { program, window, top_level })
    }

    /// # Safety
    /// `display` must be an Xlib `Display` that outlives the result.
    pub unsafe fn from_xlib(display: *mut c_void, window: xproto::Window) -> Option<Self> {
        type GetXcbConnection = unsafe extern "C" fn(*mut c_void) -> *mut c_void;
        if display.is_null() {
            return None;
        }
        // SAFETY: this is Xlib's own library, and its function's type. The connection belongs to
        // the display, for which the caller vouches.
        unsafe {
            let library = libloading::Library::new("libX11-xcb.so.1").ok()?;
            let connection_of = library.get::<GetXcbConnection>(b"XGetXCBConnection").ok()?;
            Self::from_xcb(connection_of(display), window)
        }
    }
}

impl Window for X11Window {
    fn size(&mut self) -> Result<Option<vk::Extent2D>, WindowLost> {
        size_of(&self.program, self.window).map(Some).map_err(|_| WindowLost)
    }

    fn resize(&mut self, size: vk::Extent2D) -> bool {
        let Some(top_level) = &self.top_level else { return false };
        let current = || size_of(top_level.connection(), self.window).ok();
        let Some(before) = current() else { return false };
        let change = |to: u32, from: u32| to.wrapping_sub(from).cast_signed();
        top_level.grow(change(size.width, before.width), change(size.height, before.height))
            && soon(|| current() != Some(before))
    }

    fn minimize(&mut self, time: Duration) -> bool {
        self.top_level.as_ref().is_some_and(|top_level| top_level.minimize(time))
    }

    /// Reading from the program's connection on another thread would take events from under its
    /// `poll`, so this draws on our own.
    fn show(&mut self, screen: &Screen) -> Result<(), WindowLost> {
        let Some(top_level) = &self.top_level else { return Ok(()) };
        draw(top_level.connection(), self.window, screen).map_err(|_| WindowLost)
    }

    fn address(&self) -> Option<X11Address> {
        self.top_level.as_ref().map(|top_level| top_level.address().clone())
    }
}

fn geometry(on: &XCBConnection, window: xproto::Window) -> Result<GetGeometryReply, ReplyError> {
    on.get_geometry(window)?.reply()
}

fn size_of(on: &XCBConnection, window: xproto::Window) -> Result<vk::Extent2D, ReplyError> {
    geometry(on, window).map(|it| vk::Extent2D { width: it.width.into(), height: it.height.into() })
}

fn draw(on: &XCBConnection, window: xproto::Window, screen: &Screen) -> Result<(), ReplyOrIdError> {
    const PUT_IMAGE_HEADER: usize = 32;
    let depth = geometry(on, window)?.depth;
    let (24 | 32, Ok(width @ 1..)) = (depth, u16::try_from(screen.extent().width)) else {
        return Ok(());
    };
    let context = xproto::GcontextWrapper::create_gc(on, window, &Default::default())?;
    let stride = usize::from(width) * 4;
    let rows = ((on.maximum_request_bytes() - PUT_IMAGE_HEADER) / stride).max(1);
    for (top, strip) in (0usize..).step_by(rows).zip(bgrx(screen).chunks(rows * stride)) {
        let height = (strip.len() / stride) as u16;
        let (format, gc) = (ImageFormat::Z_PIXMAP, context.gcontext());
        on.put_image(format, window, gc, width, height, 0, top as i16, 0, depth, strip)?
            .ignore_error();
    }
    on.flush().map_err(ConnectionError::into)
}
