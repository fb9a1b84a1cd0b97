//! The Vulkan driver. It reads C's structs for `simulation`, and leaves rendering to the next driver.
//!
//! Handles of the next driver pass through unwrapped. Nothing here ever uses a queue but inside a
//! call in which the program has lent it, so no queue needs a lock.
//!
//! Each command is an `unsafe fn` whose whole body rests on the valid usage of the Vulkan command
//! that it stands for: its pointers are valid, and so are those it passes on.
#![allow(unsafe_op_in_unsafe_fn)]

#[macro_use]
mod command;

mod chain;
mod dispatch;
mod implementation;
mod next;
mod owners;
mod passthrough;
mod watcher;
mod wsi;

pub use self::dispatch::Slot;
#[cfg(unix)]
pub use self::dispatch::get_physical_device_proc_addr;
pub use self::next::NextDriver;

/// What the modules of commands use without a path.
mod prelude {
    pub use std::ffi::{CStr, c_char, c_void};
    pub use std::ptr::null;

    pub use vblank_vk::VkResult;
    pub use vblank_vk::vk::{self, Handle};

    pub use super::chain::{fill, find, find_mut, items, listed, succeeded, write_list};
    pub use super::implementation::{Implementation, spread};
    pub use super::next::Optional;
    pub use super::owners::{DEVICES, Device, INSTANCES, Instance};
    pub use crate::extension::Extension;
    pub use crate::wsi::{SUCCESS, Status};
    pub(super) use crate::{rules, simulation};
}
