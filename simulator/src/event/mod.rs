//! What the simulator records.

mod kind;

use std::time::Duration;

use serde::{Deserialize, Serialize};

pub use self::kind::EventKind;
use crate::encoding;

/// Something that happened.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Event {
    /// When, on the display's clock, which is also that of `VK_GOOGLE_display_timing`.
    #[serde(with = "encoding")]
    pub time: Duration,
    /// Which process of a launch, counting from 0. Each numbers its own frames and handles.
    pub process: u32,
    /// What.
    pub kind: EventKind,
}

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

words! {
    /// A turn in exclusive full screen.
    pub enum Exclusivity as "a change of exclusivity" {
        /// The program asked for it and got it.
        Acquired = "acquired",
        /// A new swapchain took it over from the one it replaces.
        Inherited = "inherited",
        /// The program asked for it in vain.
        Refused = "refused",
        /// The program gave it up.
        Released = "released",
        /// It was taken away.
        Lost = "lost",
    }
}

words! {
    /// A kind of object that the simulator counts.
    pub enum Object as "a kind of object" {
        /// `VkInstance`.
        Instance = "instance",
        /// `VkDevice`.
        Device = "device",
        /// `VkSurfaceKHR`.
        Surface = "surface",
        /// `VkSwapchainKHR`.
        Swapchain = "swapchain",
        /// `VkSemaphore`.
        Semaphore = "semaphore",
        /// `VkFence`.
        Fence = "fence",
        /// `VkImageView`.
        ImageView = "image-view",
        /// `VkCommandPool`.
        CommandPool = "command-pool",
    }
}

/// The values of a `VkHdrMetadataEXT`. Luminance is in nits.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HdrMetadata {
    /// The red primary's x.
    #[serde(with = "encoding")]
    pub red_x: f32,
    /// The red primary's y.
    #[serde(with = "encoding")]
    pub red_y: f32,
    /// The green primary's x.
    #[serde(with = "encoding")]
    pub green_x: f32,
    /// The green primary's y.
    #[serde(with = "encoding")]
    pub green_y: f32,
    /// The blue primary's x.
    #[serde(with = "encoding")]
    pub blue_x: f32,
    /// The blue primary's y.
    #[serde(with = "encoding")]
    pub blue_y: f32,
    /// The white point's x.
    #[serde(with = "encoding")]
    pub white_x: f32,
    /// The white point's y.
    #[serde(with = "encoding")]
    pub white_y: f32,
    /// The mastering display's greatest luminance.
    #[serde(with = "encoding")]
    pub max_luminance: f32,
    /// The mastering display's least luminance.
    #[serde(with = "encoding")]
    pub min_luminance: f32,
    /// The brightest pixel.
    #[serde(with = "encoding")]
    pub max_content_light_level: f32,
    /// The brightest frame, on average.
    #[serde(with = "encoding")]
    pub max_frame_average_light_level: f32,
}
