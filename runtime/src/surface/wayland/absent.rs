//! Stands in for the Wayland client on platforms that have no Wayland.

use std::ffi::c_void;
use std::time::Duration;

pub enum FrameCallback {}

impl FrameCallback {
    /// # Safety
    /// None needed: it matches the function that other platforms have.
    pub unsafe fn new(_: *mut c_void, _: *mut c_void) -> Option<Self> {
        None
    }

    pub fn has_fifo_v1(&mut self) -> bool {
        match *self {}
    }

    pub fn request(&mut self) {}

    pub fn cancel(&mut self) {}

    pub fn wait(&mut self, _: Duration) -> bool {
        match *self {}
    }
}
