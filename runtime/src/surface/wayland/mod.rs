//! Keeps a hidden Wayland window from blocking in `vkQueuePresentKHR`.
//!
//! Without `fifo-v1`, a driver's FIFO present waits, with no timeout, for the frame callback of the present before it,
//! and a compositor sends none to a hidden window. So the runtime asks for a callback with the same
//! commit, and presents only once that has come. It waits with a timeout, and holds no lock.

#[cfg_attr(
    not(all(unix, not(target_vendor = "apple"), not(target_os = "android"))),
    path = "absent.rs"
)]
mod client;

use std::ffi::c_void;
use std::time::{Duration, Instant};

use self::client::FrameCallback;

/// A window counts as hidden once its callback has been outstanding for this long.
const HIDDEN_AFTER: Duration = Duration::from_secs(1);
/// Under a shorter timeout, a visible window's frames could time out after they were rendered.
const LEAST_PRESENT_TIMEOUT: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Readiness {
    Ready,
    NotYet,
    Hidden,
}

pub struct Throttle {
    callback: FrameCallback,
    /// When the outstanding callback was asked for.
    requested: Option<Instant>,
    /// The last callback was overdue.
    was_hidden: bool,
}

impl Throttle {
    /// # Safety
    /// The `wl_display` and its `wl_surface` must outlive the result.
    pub unsafe fn new(display: *mut c_void, surface: *mut c_void) -> Option<Self> {
        // SAFETY: the caller's promise is the same.
        let callback = unsafe { FrameCallback::new(display, surface) }?;
        Some(Self { callback, requested: None, was_hidden: false })
    }

    /// Whether the compositor gives drivers a way to do FIFO without frame callbacks.
    pub fn has_fifo_v1(&mut self) -> bool {
        self.callback.has_fifo_v1()
    }

    /// Call this just before a present that makes the driver ask for a callback of its own.
    pub fn request(&mut self) {
        self.callback.request();
        self.requested = Some(Instant::now());
    }

    /// The driver waits for no callback: the present failed, or the swapchain is new.
    pub fn forget(&mut self) {
        self.callback.cancel();
        self.requested = None;
    }

    /// The wait is normally left to the present, so that recording overlaps the last frame. It is
    /// made here if the frame might otherwise be rendered in vain. A hidden window gets `rest`.
    pub fn before_acquire(&mut self, timeout: Duration, rest: Duration) -> Readiness {
        let Some(requested) = self.requested else { return Readiness::Ready };
        if requested.elapsed() >= HIDDEN_AFTER {
            self.wait(rest.min(timeout))
        } else if self.was_hidden {
            // Other windows of this thread must not wait for it again.
            match self.wait(rest.min(timeout)) {
                Readiness::Ready => Readiness::Ready,
                _ => Readiness::Hidden,
            }
        } else if timeout < LEAST_PRESENT_TIMEOUT {
            self.wait(timeout)
        } else {
            Readiness::Ready
        }
    }

    /// Says whether a present would now return promptly.
    pub fn before_present(&mut self, timeout: Duration) -> bool {
        let Some(requested) = self.requested else { return true };
        let patience = HIDDEN_AFTER.saturating_sub(requested.elapsed());
        let is_ready = self.wait(timeout.min(patience)) == Readiness::Ready;
        self.was_hidden |= !is_ready;
        is_ready
    }

    fn wait(&mut self, timeout: Duration) -> Readiness {
        let has_come = self.callback.wait(timeout);
        let is_overdue = self.requested.is_some_and(|since| since.elapsed() >= HIDDEN_AFTER);
        if has_come {
            self.was_hidden = false;
            self.forget();
            return Readiness::Ready;
        }
        self.was_hidden |= is_overdue;
        if is_overdue { Readiness::Hidden } else { Readiness::NotYet }
    }
}
