//! One `wl_surface.frame` callback at a time, on an event queue of our own.
//!
//! This takes a few functions of libwayland, which the window's toolkit has loaded already. A
//! binding crate would cost more build time than the whole of this module.

use std::ffi::{CStr, c_char, c_int, c_short, c_ulong, c_void};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use libloading::Library;

type Object = *mut c_void;
type Done = unsafe extern "C" fn(*const AtomicBool, Object, u32);

const WL_DISPLAY_GET_REGISTRY: u32 = 1;
const WL_SURFACE_FRAME: u32 = 3;
const POLLIN: c_short = 1;

#[repr(C)]
struct PollFd(c_int, c_short, c_short);

unsafe extern "C" {
    fn poll(fds: *mut PollFd, count: c_ulong, milliseconds: c_int) -> c_int;
}

macro_rules! functions {
    ($($name:ident($($parameter:ty),*) $(-> $result:ty)?;)+) => {
        struct Functions {
            $($name: unsafe extern "C" fn($($parameter),*) $(-> $result)?,)+
        }

        impl Functions {
            /// # Safety
            /// `library` must be libwayland-client.
            unsafe fn load(library: &Library) -> Option<Self> {
                // SAFETY: these are the functions' types there.
                unsafe {
                    Some(Self { $($name: std::mem::transmute::<Object, unsafe extern "C" fn($($parameter),*) $(-> $result)?>(
                        symbol(library, concat!(stringify!($name), "\0"))?,
                    ),)+ })
                }
            }
        }
    };
}

functions! {
    wl_display_cancel_read(Object);
    wl_display_create_queue(Object) -> Object;
    wl_display_dispatch_queue_pending(Object, Object) -> c_int;
    wl_display_flush(Object) -> c_int;
    wl_display_get_fd(Object) -> c_int;
    wl_display_prepare_read_queue(Object, Object) -> c_int;
    wl_display_read_events(Object) -> c_int;
    wl_display_roundtrip_queue(Object, Object) -> c_int;
    wl_event_queue_destroy(Object);
    wl_proxy_add_listener(Object, *const c_void, *const AtomicBool) -> c_int;
    wl_proxy_create_wrapper(Object) -> Object;
    wl_proxy_destroy(Object);
    wl_proxy_marshal_array_constructor(Object, u32, *mut Object, Object) -> Object;
    wl_proxy_set_queue(Object, Object);
    wl_proxy_wrapper_destroy(Object);
}

fn symbol(library: &Library, name: &str) -> Option<Object> {
    // SAFETY: only the symbol's address is taken.
    unsafe { library.get::<Object>(CStr::from_bytes_with_nul(name.as_bytes()).ok()?) }
        .ok()
        .map(|address| *address)
}

pub struct FrameCallback {
    functions: Functions,
    interface: Object,
    display: Object,
    queue: Object,
    /// The surface, as a wrapper whose new objects belong to our queue.
    surface: Object,
    /// Null unless one is outstanding.
    callback: Object,
    is_done: Box<AtomicBool>,
    library: Library,
}

// SAFETY: libwayland locks each call, and only `&mut self` dispatches the queue.
unsafe impl Send for FrameCallback {}
// SAFETY: `&self` reaches nothing.
unsafe impl Sync for FrameCallback {}

/// # Safety
/// `is_done` must be live.
unsafe extern "C" fn done(is_done: *const AtomicBool, _: Object, _: u32) {
    // SAFETY: the flag outlives the callback, and libwayland drops a destroyed one's events.
    unsafe { (*is_done).store(true, Relaxed) };
}

#[repr(C)]
struct RegistryListener {
    global: unsafe extern "C" fn(*const AtomicBool, Object, u32, *const c_char, u32),
    global_remove: extern "C" fn(*const AtomicBool, Object, u32),
}

/// # Safety
/// `has_fifo` must be live, and `interface` a C string.
unsafe extern "C" fn global(
    has_fifo: *const AtomicBool,
    _: Object,
    _: u32,
    interface: *const c_char,
    _: u32,
) {
    // SAFETY: the flag outlives the registry, and libwayland passes the event's string.
    unsafe { (*has_fifo).fetch_or(CStr::from_ptr(interface) == c"wp_fifo_manager_v1", Relaxed) };
}

extern "C" fn global_remove(_: *const AtomicBool, _: Object, _: u32) {}

impl FrameCallback {
    /// # Safety
    /// The `wl_display` and its `wl_surface` must outlive the result.
    pub unsafe fn new(display: Object, surface: Object) -> Option<Self> {
        // SAFETY: the library is the one that made both objects.
        unsafe {
            let library = Library::new("libwayland-client.so.0").ok()?;
            let functions = Functions::load(&library)?;
            let interface = symbol(&library, "wl_callback_interface\0")?;
            let this = Self {
                queue: (functions.wl_display_create_queue)(display),
                surface: (functions.wl_proxy_create_wrapper)(surface),
                functions,
                interface,
                display,
                callback: null_mut(),
                is_done: Box::default(),
                library,
            };
            if this.queue.is_null() || this.surface.is_null() {
                return None;
            }
            (this.functions.wl_proxy_set_queue)(this.surface, this.queue);
            Some(this)
        }
    }

    /// Whether the compositor has `fifo-v1`. It takes a round trip.
    pub fn has_fifo_v1(&mut self) -> bool {
        static LISTENER: RegistryListener = RegistryListener { global, global_remove };
        let Some(interface) = symbol(&self.library, "wl_registry_interface\0") else {
            return false;
        };
        let (functions, has_fifo, mut new_id) =
            (&self.functions, AtomicBool::new(false), null_mut());
        // SAFETY: the request's one argument is the new object, which is destroyed before the flag.
        unsafe {
            let display = (functions.wl_proxy_create_wrapper)(self.display);
            if display.is_null() {
                return false;
            }
            (functions.wl_proxy_set_queue)(display, self.queue);
            let registry = (functions.wl_proxy_marshal_array_constructor)(
                display,
                WL_DISPLAY_GET_REGISTRY,
                &mut new_id,
                interface,
            );
            (functions.wl_proxy_wrapper_destroy)(display);
            if !registry.is_null() {
                (functions.wl_proxy_add_listener)(
                    registry,
                    (&raw const LISTENER).cast(),
                    &has_fifo,
                );
                (functions.wl_display_roundtrip_queue)(self.display, self.queue);
                (functions.wl_proxy_destroy)(registry);
            }
        }
        has_fifo.into_inner()
    }

    /// Asks for a callback with the surface's next commit, in place of any that is outstanding.
    pub fn request(&mut self) {
        static LISTENER: Done = done;
        self.cancel();
        self.is_done.store(false, Relaxed);
        let (functions, mut new_id) = (&self.functions, null_mut());
        // SAFETY: the request's one argument is the new object, and the flag outlives that.
        unsafe {
            self.callback = (functions.wl_proxy_marshal_array_constructor)(
                self.surface,
                WL_SURFACE_FRAME,
                &mut new_id,
                self.interface,
            );
            if !self.callback.is_null() {
                (functions.wl_proxy_add_listener)(
                    self.callback,
                    (&raw const LISTENER).cast(),
                    &*self.is_done,
                );
            }
        }
    }

    pub fn cancel(&mut self) {
        let callback = std::mem::replace(&mut self.callback, null_mut());
        if !callback.is_null() {
            // SAFETY: it is ours, and is not used again.
            unsafe { (self.functions.wl_proxy_destroy)(callback) };
        }
    }

    /// Says whether the callback came in time. A dead connection counts, as it blocks no present.
    pub fn wait(&mut self, timeout: Duration) -> bool {
        let (functions, display, start) = (&self.functions, self.display, Instant::now());
        let mut is_last_look = false;
        // SAFETY: this is libwayland's sequence for reading beside other threads: each prepared
        // read is carried out or cancelled.
        unsafe {
            while (functions.wl_display_dispatch_queue_pending)(display, self.queue) >= 0
                && !self.callback.is_null()
                && !self.is_done.load(Relaxed)
            {
                if is_last_look {
                    return false;
                }
                if (functions.wl_display_prepare_read_queue)(display, self.queue) != 0 {
                    continue;
                }
                (functions.wl_display_flush)(display);
                let milliseconds =
                    timeout.saturating_sub(start.elapsed()).as_micros().div_ceil(1000);
                is_last_look = milliseconds == 0;
                let mut socket = PollFd((functions.wl_display_get_fd)(display), POLLIN, 0);
                if poll(&mut socket, 1, milliseconds.try_into().unwrap_or(c_int::MAX)) > 0 {
                    (functions.wl_display_read_events)(display);
                } else {
                    (functions.wl_display_cancel_read)(display);
                }
            }
        }
        true
    }
}

impl Drop for FrameCallback {
    fn drop(&mut self) {
        self.cancel();
        // SAFETY: both are ours, and the queue goes after the objects that belong to it.
        unsafe {
            if !self.surface.is_null() {
                (self.functions.wl_proxy_wrapper_destroy)(self.surface);
            }
            if !self.queue.is_null() {
                (self.functions.wl_event_queue_destroy)(self.queue);
            }
        }
    }
}
