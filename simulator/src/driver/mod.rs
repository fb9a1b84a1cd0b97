//! The Vulkan driver: it owns surfaces and swapchains, and leaves the rest to the driver below.
//!
//! Handles of the driver below pass through unwrapped. Nothing here ever uses a queue but inside a
//! call in which the program has lent it, so no queue needs a lock.
//!
//! Each command is an `unsafe fn` whose whole body rests on the valid usage of the Vulkan command
//! that it stands for: its pointers are valid, and so are those it passes on.
#![allow(unsafe_op_in_unsafe_fn)]

mod chain;
mod device;
mod hooks;
mod images;
mod instance;
mod layout;
mod next;
mod objects;
mod present;
mod queries;
mod queue;
mod readback;
mod registry;
mod slot;
mod surface;
mod swapchain;
mod sync;
#[cfg(target_os = "linux")]
mod wayland;

use std::sync::Arc;

#[cfg(unix)]
pub use self::hooks::get_physical_device_proc_addr;
pub use self::next::NextDriver;
pub use self::slot::Slot;
use crate::world::Shared;

/// One simulator, and what it renders with.
pub struct Driver {
    pub shared: Arc<Shared>,
    pub below: NextDriver,
}

/// What the command modules use without a path.
mod prelude {
    pub use std::ffi::{CStr, c_char, c_void};
    pub use std::ptr::{null, null_mut};

    pub use vblank_vk::VkResult;
    pub use vblank_vk::vk::{self, Handle};

    pub use super::chain::{fill, find, find_mut, items, listed, succeeded, write_list};
    pub use super::next::Optional;
    pub use super::registry::{DEVICES, Device, INSTANCES, Instance};
    pub use crate::extension::Extension;
    pub use crate::world::{SUCCESS, Status};
}
