//! The launcher's end.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, ErrorKind};
use std::path::{Path, PathBuf};

use vblank_vk::vk;

use super::{capture_path, journal_path};
use crate::{Error, Event, Screen};

/// Follows the journals of all the processes of a launch, in constant memory.
#[derive(Debug)]
pub struct EventReader {
    folder: PathBuf,
    journals: Vec<Journal>,
    /// The process that was read last. They take turns, so that a busy one hides no other.
    turn: usize,
}

#[derive(Debug)]
struct Journal {
    file: BufReader<File>,
    /// The start of a line that is still being written, or whose process was killed.
    line: Vec<u8>,
}

impl EventReader {
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.into(), journals: Vec::new(), turn: 0 }
    }

    /// The next event, or `None` if there is none yet.
    pub fn next_event(&mut self) -> Result<Option<Event>, Error> {
        loop {
            for _ in 0..self.journals.len() {
                self.turn = (self.turn + 1) % self.journals.len();
                let process = self.turn as u32;
                let unreadable = |why| Error::at("read", &journal_path(&self.folder, process))(why);
                if let Some(event) = self.journals[self.turn].next_event().map_err(unreadable)? {
                    return Ok(Some(Event { process, ..event }));
                }
            }
            let path = journal_path(&self.folder, self.journals.len() as u32);
            match File::open(&path).map(BufReader::new) {
                Ok(file) => self.journals.push(Journal { file, line: Vec::new() }),
                Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
                Err(error) => return Err(Error::at("read", &path)(error)),
            }
        }
    }

    /// The pixels that a `Captured` event announced. Their file is deleted.
    pub fn take_capture(&self, process: u32, frame: u64) -> Result<Screen, Error> {
        let path = capture_path(&self.folder, process, frame);
        let mut bytes = fs::read(&path).map_err(Error::at("read", &path))?;
        fs::remove_file(&path).map_err(Error::at("delete", &path))?;
        let Some(&header) = bytes.as_chunks().0.first_chunk() else {
            return Err(Error::at("read", &path)("it is cut short"));
        };
        let [width, height, format] = header.map(u32::from_le_bytes);
        bytes.drain(..size_of_val(&header));
        let format = vk::Format::from_raw(format as i32);
        Ok(Screen::new(vk::Extent2D { width, height }, format, bytes))
    }
}

impl Journal {
    fn next_event(&mut self) -> std::io::Result<Option<Event>> {
        self.file.read_until(b'\n', &mut self.line)?;
        if !self.line.ends_with(b"\n") {
            return Ok(None);
        }
        let event = serde_json::from_slice(&self.line);
        self.line.clear();
        Ok(Some(event?))
    }
}
