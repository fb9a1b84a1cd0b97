//! HDR metadata.

use serde::{Deserialize, Serialize};

use crate::encoding;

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
