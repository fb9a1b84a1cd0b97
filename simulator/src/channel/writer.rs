//! The driver's end.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{capture_path, journal_path};
use crate::event::Sink;
use crate::{Error, Event, Screen};

pub struct EventWriter {
    folder: PathBuf,
    process: u32,
    journal: File,
}

impl EventWriter {
    /// Starts the journal of this process, under the first number that is free.
    pub fn create(folder: &Path) -> Result<Self, Error> {
        let mut process = 0;
        loop {
            match File::create_new(journal_path(folder, process)) {
                Ok(journal) => return Ok(Self { folder: folder.into(), process, journal }),
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => process += 1,
                Err(error) => return Err(Error::at("write in", folder)(error)),
            }
        }
    }
}

impl Sink for EventWriter {
    fn write(&mut self, event: &Event) -> io::Result<()> {
        let mut line = serde_json::to_vec(event)?;
        line.push(b'\n');
        self.journal.write_all(&line)
    }

    fn write_capture(&self, frame: u64, screen: &Screen) -> io::Result<()> {
        let mut file = File::create(capture_path(&self.folder, self.process, frame))?;
        let header =
            [screen.extent().width, screen.extent().height, screen.format().as_raw() as u32];
        file.write_all(header.map(u32::to_le_bytes).as_flattened())?;
        file.write_all(screen.bytes())
    }
}
