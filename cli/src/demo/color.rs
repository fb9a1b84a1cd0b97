//! sRGB colours, and their values in each kind of swapchain.

use std::str::FromStr;

use vblank::vk::{self, ColorSpaceKHR, Format};

/// The brightness of white in HDR, in nits (ITU-R BT.2408).
const PAPER_WHITE: f32 = 203.0;
const BT709_TO_BT2020: [[f32; 3]; 3] =
    [[0.6274, 0.3293, 0.0433], [0.0691, 0.9195, 0.0114], [0.0164, 0.0880, 0.8956]];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rgb(pub u32);

impl FromStr for Rgb {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let digits = Some(text.trim().trim_start_matches('#'))
            .filter(|digits| digits.len() == 6 && !digits.starts_with('+'));
        digits
            .and_then(|digits| u32::from_str_radix(digits, 16).ok())
            .map(Self)
            .ok_or("expected six hexadecimal digits, such as 3366cc")
    }
}

impl Rgb {
    /// What to write so that this colour is shown.
    pub fn value_in(self, target: vk::SurfaceFormatKHR) -> [f32; 4] {
        let [_, encoded @ ..] = self.0.to_be_bytes().map(|byte| f32::from(byte) / 255.0);
        let linear = encoded.map(|value| {
            if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
        });
        let [red, green, blue] = match (target.color_space, target.format) {
            (ColorSpaceKHR::HDR10_ST2084_EXT, _) => BT709_TO_BT2020
                .map(|row| pq(PAPER_WHITE * (0..3).map(|i| row[i] * linear[i]).sum::<f32>())),
            (ColorSpaceKHR::EXTENDED_SRGB_LINEAR_EXT, _)
            | (_, Format::B8G8R8A8_SRGB | Format::R8G8B8A8_SRGB | Format::A8B8G8R8_SRGB_PACK32) => {
                linear
            }
            _ => encoded,
        };
        [red, green, blue, 1.0]
    }
}

/// The perceptual quantiser of SMPTE ST 2084.
fn pq(nits: f32) -> f32 {
    let y = (nits / 10_000.0).powf(2610.0 / 16384.0);
    ((3424.0 + 2413.0 * 32.0 * y) / (4096.0 + 2392.0 * 32.0 * y)).powf(2523.0 / 32.0)
}

/// The demo's content: sRGB's gamut, no brighter than paper.
pub fn hdr_metadata() -> vk::HdrMetadataEXT<'static> {
    let point = |x, y| vk::XYColorEXT { x, y };
    vk::HdrMetadataEXT::default()
        .display_primary_red(point(0.64, 0.33))
        .display_primary_green(point(0.30, 0.60))
        .display_primary_blue(point(0.15, 0.06))
        .white_point(point(0.3127, 0.3290))
        .max_luminance(PAPER_WHITE)
        .max_content_light_level(PAPER_WHITE)
}

#[test]
fn paper_white_is_58_percent_in_pq() {
    let hdr10 = vk::SurfaceFormatKHR {
        format: Format::A2B10G10R10_UNORM_PACK32,
        color_space: ColorSpaceKHR::HDR10_ST2084_EXT,
    };
    assert!(Rgb(0xffffff).value_in(hdr10)[..3].iter().all(|value| (value - 0.58).abs() < 0.002));
}
