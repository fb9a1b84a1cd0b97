//! The end of a program's output, however much it prints.

use std::io::{self, Read};
use std::process::Command;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

const KEPT: usize = 1 << 20;

/// Takes a command's standard output and standard error, as one stream.
pub struct Tail(Receiver<Vec<u8>>);

impl Tail {
    pub fn attach(command: &mut Command) -> io::Result<Self> {
        let (reader, writer) = io::pipe()?;
        command.stdout(writer.try_clone()?).stderr(writer);
        let (sender, receiver) = channel();
        std::thread::Builder::new().spawn(move || sender.send(last_bytes(reader)))?;
        Ok(Self(receiver))
    }

    /// Call this once the program's processes have ended.
    pub fn finish(self) -> Vec<u8> {
        // It may have given the pipe to a service, which keeps it open.
        self.0.recv_timeout(Duration::from_secs(2)).unwrap_or_default()
    }
}

fn last_bytes(mut from: impl Read) -> Vec<u8> {
    let mut kept = Vec::new();
    while let Ok(1..) = from.by_ref().take(KEPT as u64).read_to_end(&mut kept) {
        kept.drain(..kept.len().saturating_sub(KEPT));
    }
    kept
}

/// The last few lines that are not blank, each cut to a readable length.
pub fn last_lines(output: &[u8]) -> Vec<String> {
    const LINES: usize = 5;
    const LENGTH: usize = 300;
    let text = String::from_utf8_lossy(output);
    let lines = text.rsplit(['\n', '\r']).filter(|line| !line.trim().is_empty()).take(LINES);
    let mut lines: Vec<String> = lines.map(|line| line.chars().take(LENGTH).collect()).collect();
    lines.reverse();
    lines
}
