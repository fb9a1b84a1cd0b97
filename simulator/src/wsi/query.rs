//! Questions about a surface.

use vblank_vk::vk;

use crate::{Mode, Policy};

words! {
    /// A question about a surface.
    pub enum Query as "a query" {
        /// Its capabilities.
        Capabilities = "capabilities",
        /// Its formats.
        Formats = "formats",
        /// Its present modes.
        PresentModes = "present-modes",
        /// Its device-group present modes.
        GroupModes = "group-modes",
    }
}

/// A surface, and the chain that it was named with in a query or a creation.
#[derive(Clone, Copy, Default)]
pub struct SurfaceInfo {
    pub surface: vk::SurfaceKHR,
    pub policy: Option<Policy>,
    pub monitor: Option<u64>,
    pub mode: Option<Mode>,
}

impl SurfaceInfo {
    pub fn plain(surface: vk::SurfaceKHR) -> Self {
        Self { surface, ..Self::default() }
    }
}
