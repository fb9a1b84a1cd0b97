//! A screenshot's pixels.

use std::fmt;
use std::io::Write;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::process::output_of;

/// Rows of 8-bit RGB pixels, from the top left.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    pixels: Vec<[u8; 3]>,
}

impl Picture {
    pub(crate) fn from_ppm(ppm: &[u8]) -> Result<Self> {
        let mut parts = ppm.splitn(5, u8::is_ascii_whitespace);
        let mut part = || parts.next().context("the picture is cut short");
        ensure!(part()? == b"P6", "the picture is not a binary PPM");
        let mut number = || anyhow::Ok(str::from_utf8(part()?)?.parse::<u32>()?);
        let (width, height, brightest) = (number()?, number()?, number()?);
        let pixels = part()?.as_chunks().0.to_vec();
        ensure!(
            brightest == 255 && pixels.len() == width as usize * height as usize,
            "the picture is not {width} by {height} pixels of three bytes"
        );
        Ok(Self { width, height, pixels })
    }

    /// The colour at a place.
    ///
    /// # Panics
    /// If that is outside the picture.
    #[track_caller]
    pub fn pixel(&self, x: u32, y: u32) -> [u8; 3] {
        assert!(x < self.width && y < self.height, "({x}, {y}) is outside {self:?}");
        self.pixels[y as usize * self.width as usize + x as usize]
    }

    /// How many pixels have exactly this colour.
    pub fn count(&self, rgb: [u8; 3]) -> usize {
        self.pixels.iter().filter(|&&pixel| pixel == rgb).count()
    }

    /// Writes it in the format that the path's extension names.
    ///
    /// # Panics
    /// If it cannot be written.
    #[track_caller]
    pub fn save(&self, path: impl AsRef<Path>) {
        let write = || {
            let mut ppm = tempfile::Builder::new().suffix(".ppm").tempfile()?;
            write!(ppm, "P6\n{} {}\n255\n", self.width, self.height)?;
            ppm.write_all(self.pixels.as_flattened())?;
            output_of(Command::new("convert").arg(ppm.path()).arg(path.as_ref()))
        };
        write().expect("cannot save the picture");
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a picture of {} by {}", self.width, self.height)
    }
}
