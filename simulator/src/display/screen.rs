//! The pixels that are scanned out.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use vblank_vk::vk;

/// A picture as the program presented it, before any rotation or scaling.
#[derive(Clone, PartialEq, Eq)]
pub struct Screen {
    extent: vk::Extent2D,
    format: vk::Format,
    bytes: Arc<Vec<u8>>,
}

impl Screen {
    pub(crate) fn new(extent: vk::Extent2D, format: vk::Format, bytes: Vec<u8>) -> Self {
        Self { extent, format, bytes: Arc::new(bytes) }
    }

    /// Its size.
    pub fn extent(&self) -> vk::Extent2D {
        self.extent
    }

    /// The format of [`Screen::bytes`].
    pub fn format(&self) -> vk::Format {
        self.format
    }

    /// Its rows from the top, with no padding.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// A pixel's red, green, blue and alpha, scaled to 8 bits but not otherwise converted, or
    /// `None` outside the picture.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        let vk::Extent2D { width, height } = self.extent;
        if x >= width || y >= height {
            return None;
        }
        let size = self.row_size() / width as usize;
        let texel = &self.bytes[y as usize * self.row_size() + x as usize * size..][..size];
        let word = u32::from_le_bytes(*texel.first_chunk()?);
        let ten = |shift: u32| (word >> (shift + 2)) as u8;
        let two = (word >> 30) as u8 * 85;
        Some(match self.format {
            vk::Format::B8G8R8A8_UNORM | vk::Format::B8G8R8A8_SRGB => {
                [2, 1, 0, 3].map(|i| texel[i])
            }
            vk::Format::A2B10G10R10_UNORM_PACK32 => [ten(0), ten(10), ten(20), two],
            vk::Format::A2R10G10B10_UNORM_PACK32 => [ten(20), ten(10), ten(0), two],
            vk::Format::R16G16B16A16_SFLOAT => {
                [0, 2, 4, 6].map(|i| half_to_byte(u16::from_le_bytes([texel[i], texel[i + 1]])))
            }
            _ => word.to_le_bytes(),
        })
    }

    fn row_size(&self) -> usize {
        self.bytes.len() / self.extent.height.max(1) as usize
    }
}

impl fmt::Debug for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Screen({}x{} {:?})", self.extent.width, self.extent.height, self.format)
    }
}

fn half_to_byte(half: u16) -> u8 {
    // Moving the bits into an f32 leaves the exponent short by the difference of the biases.
    let magnitude = f32::from_bits(u32::from(half & 0x7fff) << 13) * 2f32.powi(112);
    if half & 0x8000 == 0 { (magnitude * 255.0).round() as u8 } else { 0 }
}

/// One window's picture, through a refresh in which it may tear.
pub struct Scanout {
    whole: Screen,
    /// What the refresh that ends at this time shows instead.
    torn: Option<(Duration, Screen)>,
}

impl Scanout {
    pub fn new(whole: Screen) -> Self {
        Self { whole, torn: None }
    }

    /// Switches to `next` at this fraction of the way down the refresh that ends at `end`.
    pub fn tear(self, next: Screen, fraction: f32, end: Duration) -> Self {
        let mut mixed = self.torn.filter(|torn| torn.0 == end).map_or(self.whole, |torn| torn.1);
        if (mixed.extent, mixed.format) != (next.extent, next.format) {
            return Self::new(next);
        }
        let row = ((fraction * next.extent.height as f32) as u32).min(next.extent.height);
        let start = row as usize * next.row_size();
        Arc::make_mut(&mut mixed.bytes)[start..].copy_from_slice(&next.bytes[start..]);
        Self { whole: next, torn: Some((end, mixed)) }
    }

    /// When the torn refresh ends, if it has not yet.
    pub fn next_change(&self, now: Duration) -> Option<Duration> {
        self.torn.as_ref().map(|torn| torn.0).filter(|&end| end > now)
    }

    pub fn at(&self, time: Duration) -> &Screen {
        self.torn.as_ref().filter(|torn| time < torn.0).map_or(&self.whole, |torn| &torn.1)
    }
}
