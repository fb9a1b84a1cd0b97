//! The folder through which a launcher and the driver in another process talk.
//!
//! The launcher writes the settings. Each process writes a journal of its own, one JSON event to a
//! line and unbuffered, so that it can be read as it grows and survives a crash.

mod reader;
mod settings;
mod writer;

use std::path::{Path, PathBuf};

#[cfg(feature = "tools")]
pub use self::reader::EventReader;
pub use self::settings::read_settings;
#[cfg(feature = "tools")]
pub use self::settings::write_settings;
pub use self::writer::EventWriter;

/// Names the folder, in the program's environment.
pub const FOLDER_VARIABLE: &str = "VBLANK_SIM_FOLDER";

/// Processes are numbered from 0, in the order in which they load the driver.
fn journal_path(folder: &Path, process: u32) -> PathBuf {
    folder.join(format!("journal{process}"))
}

/// Holds the width, height and format, as four little-endian bytes each, and then the pixels.
fn capture_path(folder: &Path, process: u32, frame: u64) -> PathBuf {
    folder.join(format!("capture{process}-{frame}"))
}
