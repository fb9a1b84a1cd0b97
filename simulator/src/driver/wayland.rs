//! Keeping a real Wayland window alive.
//!
//! A compositor sends frame callbacks only to a surface that has a buffer and is committed, which is
//! the driver's job, and toolkits draw nothing until they get one. So each present commits black.

use std::ffi::{c_int, c_uint};
use std::fs::File;
use std::os::fd::FromRawFd;
use std::sync::OnceLock;

use super::prelude::*;
use crate::library::Library;
use crate::world::Window;

/// A proxy, queue or interface of libwayland's.
type Object = *mut c_void;

// The numbers of requests in the core protocol.
const DISPLAY_GET_REGISTRY: u32 = 1;
const REGISTRY_BIND: u32 = 0;
const SHM_CREATE_POOL: u32 = 0;
const POOL_CREATE_BUFFER: u32 = 0;
const POOL_DESTROY: u32 = 1;
const BUFFER_DESTROY: u32 = 0;
const SURFACE_ATTACH: u32 = 1;
const SURFACE_DAMAGE: u32 = 2;
const SURFACE_COMMIT: u32 = 6;

const XRGB8888: u32 = 1;
/// Stands for the new object among a request's arguments.
const NEW: Object = null_mut();

macro_rules! client {
    ($($field:ident = $name:literal: $type:ty,)*) => {
        struct Client { $($field: $type,)* }

        fn client() -> Option<&'static Client> {
            static CLIENT: OnceLock<Option<Client>> = OnceLock::new();
            // SAFETY: a program with a Wayland surface has this library, and these are its types.
            let load = || unsafe {
                let library = Library::open("libwayland-client.so.0".as_ref()).ok()?;
                Some(Client { $($field: library.symbol($name)?,)* })
            };
            CLIENT.get_or_init(load).as_ref()
        }
    };
}

client! {
    create_queue = c"wl_display_create_queue": unsafe extern "C" fn(Object) -> Object,
    destroy_queue = c"wl_event_queue_destroy": unsafe extern "C" fn(Object),
    round_trip = c"wl_display_roundtrip_queue": unsafe extern "C" fn(Object, Object) -> c_int,
    flush = c"wl_display_flush": unsafe extern "C" fn(Object) -> c_int,
    wrap = c"wl_proxy_create_wrapper": unsafe extern "C" fn(Object) -> Object,
    unwrap = c"wl_proxy_wrapper_destroy": unsafe extern "C" fn(Object),
    set_queue = c"wl_proxy_set_queue": unsafe extern "C" fn(Object, Object),
    listen = c"wl_proxy_add_listener": unsafe extern "C" fn(Object, &'static Listener, *mut Option<u32>) -> c_int,
    send = c"wl_proxy_marshal": unsafe extern "C" fn(Object, u32, ...),
    create = c"wl_proxy_marshal_constructor_versioned": unsafe extern "C" fn(Object, u32, usize, u32, ...) -> Object,
    destroy = c"wl_proxy_destroy": unsafe extern "C" fn(Object),
    registry = c"wl_registry_interface": usize,
    shm = c"wl_shm_interface": usize,
    pool = c"wl_shm_pool_interface": usize,
    buffer = c"wl_buffer_interface": usize,
}

unsafe extern "C" {
    fn memfd_create(name: *const c_char, flags: c_uint) -> c_int;
}

#[repr(C)]
struct Listener {
    added: unsafe extern "C" fn(*mut Option<u32>, Object, u32, *const c_char, u32),
    removed: extern "C" fn(*mut Option<u32>, Object, u32),
}

/// # Safety
/// `shm` must be writable, and `interface` a string.
unsafe extern "C" fn added(
    shm: *mut Option<u32>,
    _: Object,
    name: u32,
    interface: *const c_char,
    _: u32,
) {
    if CStr::from_ptr(interface) == c"wl_shm" {
        *shm = Some(name);
    }
}

extern "C" fn removed(_: *mut Option<u32>, _: Object, _: u32) {}

/// Commits the windows of these swapchains. A test in this process may have made its window up, so
/// that is left alone.
///
/// # Safety
/// The swapchains' windows must exist.
pub unsafe fn commit_all(device: &Device, swapchains: &[vk::SwapchainKHR]) {
    for &swapchain in swapchains.iter().filter(|_| device.instance.driver.below.under_loader) {
        let window = device.shared().lock().window_of(swapchain);
        if let Some((Window::Wayland { display, surface }, new_size)) = window
            && let Some(client) = client()
        {
            let (display, surface) = (display as Object, surface as Object);
            if new_size.and_then(|size| client.commit_black(display, surface, size)).is_none() {
                (client.send)(surface, SURFACE_COMMIT);
            }
            (client.flush)(display);
        }
    }
}

impl Client {
    /// Leaves no object behind, as the surface keeps its content without them.
    ///
    /// # Safety
    /// The surface must be of this display.
    unsafe fn commit_black(
        &self,
        display: Object,
        surface: Object,
        size: vk::Extent2D,
    ) -> Option<()> {
        const CLOSE_ON_EXEC: c_uint = 1;
        let (width, height) = (i32::try_from(size.width).ok()?, i32::try_from(size.height).ok()?);
        let stride = width.checked_mul(4)?;
        let bytes = stride.checked_mul(height)?;
        let descriptor = memfd_create(c"vblank-sim".as_ptr(), CLOSE_ON_EXEC);
        let zeros = (descriptor >= 0).then(|| File::from_raw_fd(descriptor))?;
        zeros.set_len(bytes as u64).ok()?;

        // A queue of our own keeps our events from the program, and its events from us.
        let queue = made((self.create_queue)(display))?;
        let (mut objects, mut shm_name) = (Vec::new(), None);
        let mut keep = |object| made(object).inspect(|&object| objects.push(object));
        let mut commit = || {
            let wrapper = made((self.wrap)(display))?;
            (self.set_queue)(wrapper, queue);
            let registry = (self.create)(wrapper, DISPLAY_GET_REGISTRY, self.registry, 1, NEW);
            (self.unwrap)(wrapper);
            (self.listen)(keep(registry)?, &Listener { added, removed }, &raw mut shm_name);
            (self.round_trip)(display, queue);
            let (name, interface): (u32, _) = (shm_name?, c"wl_shm".as_ptr());
            let shm =
                keep((self.create)(registry, REGISTRY_BIND, self.shm, 1, name, interface, 1, NEW))?;
            let pool =
                keep((self.create)(shm, SHM_CREATE_POOL, self.pool, 1, NEW, descriptor, bytes))?;
            let buffer = (self.create)(
                pool,
                POOL_CREATE_BUFFER,
                self.buffer,
                1,
                NEW,
                0,
                width,
                height,
                stride,
                XRGB8888,
            );
            (self.send)(surface, SURFACE_ATTACH, keep(buffer)?, 0, 0);
            (self.send)(surface, SURFACE_DAMAGE, 0, 0, width, height);
            (self.send)(surface, SURFACE_COMMIT);
            (self.send)(buffer, BUFFER_DESTROY);
            (self.send)(pool, POOL_DESTROY);
            Some(())
        };
        let committed = commit();
        objects.into_iter().for_each(|object| (self.destroy)(object));
        (self.destroy_queue)(queue);
        committed
    }
}

fn made(object: Object) -> Option<Object> {
    (!object.is_null()).then_some(object)
}
