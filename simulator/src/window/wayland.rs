//! A Wayland surface, through libwayland-client.
//!
//! Only the compositor can resize or hide a window, and the program chooses its size.

use std::ffi::c_void;
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsFd, FromRawFd};
use std::time::Duration;

use vblank_vk::vk;
use wayland_client::backend::{Backend, ObjectId, WaylandError};
use wayland_client::globals::{GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_buffer::{self, WlBuffer};
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::protocol::wl_shm::{Format, WlShm};
use wayland_client::protocol::wl_shm_pool::WlShmPool;
use wayland_client::protocol::wl_surface::WlSurface;
use wayland_client::{Connection, Dispatch, EventQueue, Proxy, QueueHandle, delegate_noop};

use super::{Window, WindowLost, bgrx};
use crate::Screen;

/// The `wl_surface` of a Wayland surface.
pub struct WaylandWindow {
    surface: WlSurface,
    shm: WlShm,
    /// A queue of our own keeps our events from the program, and its events from us.
    queue: EventQueue<Listener>,
    connection: Connection,
}

impl WaylandWindow {
    /// # Safety
    /// They must be a `wl_display` and one of its `wl_surface`s, and outlive the result.
    pub unsafe fn new(display: *mut c_void, surface: *mut c_void) -> Option<Self> {
        if display.is_null() || surface.is_null() {
            return None;
        }
        // SAFETY: the caller vouches for both. A program that has them has the library too.
        let (backend, id) = unsafe {
            let backend = Backend::from_foreign_display(display.cast());
            (backend, ObjectId::from_ptr(WlSurface::interface(), surface.cast()).ok()?)
        };
        let connection = Connection::from_backend(backend);
        let surface = WlSurface::from_id(&connection, id).ok()?;
        let (globals, queue) = registry_queue_init(&connection).ok()?;
        let shm = globals.bind(&queue.handle(), 1..=1, ()).ok()?;
        Some(Self { surface, shm, queue, connection })
    }

    fn round_trip(&mut self) -> Result<(), WindowLost> {
        self.queue.roundtrip(&mut Listener).map(drop).map_err(|_| WindowLost)
    }

    fn buffer_of(&self, screen: &Screen) -> Option<WlBuffer> {
        let (vk::Extent2D { width, height }, pixels) = (screen.extent(), bgrx(screen));
        let (width, height): (i32, i32) = (width.try_into().ok()?, height.try_into().ok()?);
        let size = pixels.len().try_into().ok().filter(|&size| size > 0)?;
        // SAFETY: the name is a C string, and nothing else owns a new descriptor.
        let mut memory = unsafe {
            let descriptor = libc::memfd_create(c"vblank-sim".as_ptr(), libc::MFD_CLOEXEC);
            (descriptor >= 0).then(|| File::from_raw_fd(descriptor))?
        };
        memory.write_all(&pixels).ok()?;
        let queue = self.queue.handle();
        let pool = self.shm.create_pool(memory.as_fd(), size, &queue, ());
        let buffer = pool.create_buffer(0, width, height, width * 4, Format::Xrgb8888, &queue, ());
        pool.destroy();
        Some(buffer)
    }
}

impl Window for WaylandWindow {
    fn size(&mut self) -> Result<Option<vk::Extent2D>, WindowLost> {
        match self.connection.flush() {
            Ok(()) => Ok(None),
            Err(WaylandError::Io(error)) if error.kind() == io::ErrorKind::WouldBlock => Ok(None),
            Err(_) => Err(WindowLost),
        }
    }

    fn resize(&mut self, _: vk::Extent2D) -> bool {
        false
    }

    fn minimize(&mut self, _: Duration) -> bool {
        false
    }

    /// Programs count on Mesa's round trip to fetch the first `configure`, which they must
    /// acknowledge before a buffer is attached.
    fn prepare(&mut self) -> Result<(), WindowLost> {
        self.round_trip()
    }

    /// Toolkits wait for a frame callback after each present, so this commits even with no buffer.
    fn show(&mut self, screen: &Screen) -> Result<(), WindowLost> {
        if let Some(buffer) = self.buffer_of(screen) {
            self.surface.attach(Some(&buffer), 0, 0);
            self.surface.damage(0, 0, i32::MAX, i32::MAX);
        }
        self.surface.commit();
        // Buffers cannot pile up in a compositor that has answered.
        self.round_trip()
    }

    /// The program's pending surface state must be committed with the present that it belongs to.
    fn shows_only_in_present(&self) -> bool {
        true
    }
}

struct Listener;

delegate_noop!(Listener: ignore WlShm);
delegate_noop!(Listener: WlShmPool);

impl Dispatch<WlRegistry, GlobalListContents> for Listener {
    fn event(
        _: &mut Self,
        _: &WlRegistry,
        _: wl_registry::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }
}

impl Dispatch<WlBuffer, ()> for Listener {
    fn event(
        _: &mut Self,
        buffer: &WlBuffer,
        _release: wl_buffer::Event,
        (): &(),
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        buffer.destroy();
    }
}
