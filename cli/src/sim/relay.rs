//! Passing on a program's standard output, so as to know whether it ended its last line.

use std::io::{self, Read, Write};
use std::process::Command;
use std::thread::JoinHandle;

/// Copies a command's standard output to ours.
pub struct Relay(JoinHandle<io::Result<()>>);

impl Relay {
    pub fn attach(command: &mut Command) -> io::Result<Self> {
        let (reader, writer) = io::pipe()?;
        command.stdout(writer);
        std::thread::Builder::new().spawn(|| copy_whole_lines(reader, io::stdout())).map(Self)
    }

    /// Waits for the end of the output, after which a new line has begun.
    pub fn finish(self) {
        // If our output is closed, the program has found that out through the pipe.
        drop(self.0.join());
    }
}

fn copy_whole_lines(mut from: impl Read, mut to: impl Write) -> io::Result<()> {
    let (mut buffer, mut last) = (vec![0; 1 << 16], b'\n');
    while let count @ 1.. = from.read(&mut buffer)? {
        to.write_all(&buffer[..count]).and_then(|()| to.flush())?;
        last = buffer[count - 1];
    }
    if last == b'\n' { Ok(()) } else { to.write_all(b"\n") }
}

#[test]
fn only_an_open_line_is_ended() {
    for (text, copied) in [("", ""), ("a\n", "a\n"), ("a\nb", "a\nb\n")] {
        let mut out = Vec::new();
        copy_whole_lines(text.as_bytes(), &mut out).unwrap();
        assert_eq!(out, copied.as_bytes());
    }
}
