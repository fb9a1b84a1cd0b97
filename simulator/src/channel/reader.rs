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
    discards: bool,
}

#[derive(Debug)]
struct Journal {
    file: BufReader<File>,
    /// The start of a line that is still being written, or whose process was killed.
    line: Vec<u8>,
    /// How many bytes have been read, and how many of those discarded.
    read: u64,
    discarded: u64,
}

impl EventReader {
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.into(), journals: Vec::new(), turn: 0, discards: false }
    }

    /// Frees the disk space of what it has read, so that a long run does not fill the folder. No
    /// other reader can then follow the launch.
    pub fn discarding(self) -> Self {
        Self { discards: true, ..self }
    }

    /// The next event, or `None` if there is none yet.
    pub fn next_event(&mut self) -> Result<Option<Event>, Error> {
        loop {
            for _ in 0..self.journals.len() {
                self.turn = (self.turn + 1) % self.journals.len();
                let process = self.turn as u32;
                let unreadable = |why| Error::at("read", &journal_path(&self.folder, process))(why);
                if let Some(event) = self.journals[self.turn].next_event().map_err(unreadable)? {
                    if self.discards {
                        self.journals[self.turn].discard();
                    }
                    return Ok(Some(Event { process, ..event }));
                }
            }
            let path = journal_path(&self.folder, self.journals.len() as u32);
            match File::options().read(true).write(self.discards).open(&path).map(BufReader::new) {
                Ok(file) => {
                    self.journals.push(Journal { file, line: Vec::new(), read: 0, discarded: 0 })
                }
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
    fn discard(&mut self) {
        const AT_A_TIME: u64 = 4 << 20;
        if self.read - self.discarded < AT_A_TIME {
            return;
        }
        self.discarded = self.read;
        #[cfg(target_os = "linux")]
        if let Ok(length) = self.read.try_into() {
            let file = std::os::fd::AsRawFd::as_raw_fd(self.file.get_ref());
            // SAFETY: the file is open. Where its file system has no holes, nothing happens.
            unsafe {
                libc::fallocate(
                    file,
                    libc::FALLOC_FL_PUNCH_HOLE | libc::FALLOC_FL_KEEP_SIZE,
                    0,
                    length,
                )
            };
        }
    }

    fn next_event(&mut self) -> std::io::Result<Option<Event>> {
        self.read += self.file.read_until(b'\n', &mut self.line)? as u64;
        if !self.line.ends_with(b"\n") {
            return Ok(None);
        }
        let event = serde_json::from_slice(&self.line);
        self.line.clear();
        Ok(Some(event?))
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::os::unix::fs::MetadataExt;

    use super::*;
    use crate::EventKind;
    use crate::channel::EventWriter;
    use crate::event::Sink;

    fn note(detail: String) -> Event {
        Event { time: Default::default(), process: 0, kind: EventKind::Note { detail } }
    }

    #[test]
    fn half_a_line_waits_for_the_rest_and_later_processes_are_found() {
        let (folder, event) = (tempfile::tempdir().unwrap(), note("two\nlines".into()));
        let mut reader = EventReader::new(folder.path());
        let mut first = File::create(journal_path(folder.path(), 0)).unwrap();
        let line = serde_json::to_string(&event).unwrap() + "\n";
        first.write_all(&line.as_bytes()[..9]).unwrap();
        assert_eq!(reader.next_event(), Ok(None));
        EventWriter::create(folder.path()).unwrap().write(&event).unwrap();
        assert_eq!(reader.next_event(), Ok(Some(Event { process: 1, ..event.clone() })));
        first.write_all(&line.as_bytes()[9..]).unwrap();
        assert_eq!([reader.next_event(), reader.next_event()], [Ok(Some(event)), Ok(None)]);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn what_has_been_read_takes_no_disk_space() {
        let (folder, event) = (tempfile::tempdir().unwrap(), note("x".repeat(1 << 20)));
        let mut writer = EventWriter::create(folder.path()).unwrap();
        let mut reader = EventReader::new(folder.path()).discarding();
        for _ in 0..5 {
            writer.write(&event).unwrap();
            assert!(reader.next_event().unwrap().as_ref() == Some(&event));
        }
        let on_disk = journal_path(folder.path(), 0).metadata().unwrap().blocks() * 512;
        assert!(on_disk < 2 << 20, "{on_disk}");
    }
}
