//! Collects what the validation layer says.
//!
//! The layer truncates its log for each instance, which would lose all but the last one's messages.
//! So the log is a named pipe.

use std::ffi::OsString;
use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Mutex, PoisonError};

use anyhow::Result;

use crate::process::output_of;

pub(crate) const LAYER: &str = "VK_LAYER_KHRONOS_validation";

/// Lines that we put in the pipe ourselves.
const CAUGHT_UP: &str = "vblank-testbed: caught up";
const STOP: &str = "vblank-testbed: stop";

const INFORMATION: &str = "Validation Information:";
/// The information that the layer gives for each instance.
const GREETING: &str = "CURRENT-VALIDATION-ENABLED";

#[derive(Debug)]
pub(crate) struct Log {
    pipe: File,
    read: Mutex<(Receiver<String>, String)>,
}

impl Log {
    /// Adds to `env` what loads the layer from the folder `layers`, and sends its messages here.
    pub fn start(
        folder: &Path,
        layers: &Path,
        env: &mut Vec<(OsString, OsString)>,
    ) -> Result<Self> {
        let path = folder.join("validation.log");
        output_of(Command::new("mkfifo").arg(&path))?;
        // Open at both ends, it neither blocks a writer nor ends when one leaves.
        let pipe = File::options().read(true).write(true).open(&path)?;
        let reader = BufReader::new(pipe.try_clone()?);
        let (sender, receiver) = channel();
        std::thread::spawn(move || {
            (reader.split(b'\n').map_while(Result::ok))
                .map(|line| String::from_utf8_lossy(&line).into_owned())
                .take_while(|line| line != STOP)
                .try_for_each(|line| sender.send(line))
        });
        env.extend([
            ("VK_LAYER_PATH".into(), layers.into()),
            ("VK_INSTANCE_LAYERS".into(), LAYER.into()),
            ("VK_KHRONOS_VALIDATION_VALIDATE_SYNC".into(), "true".into()),
            // Else a program with a debug messenger of its own would take the messages.
            ("VK_KHRONOS_VALIDATION_DEBUG_ACTION".into(), "VK_DBG_LAYER_ACTION_LOG_MSG".into()),
            ("VK_KHRONOS_VALIDATION_REPORT_FLAGS".into(), "error,warn,info".into()),
            ("VK_KHRONOS_VALIDATION_LOG_FILENAME".into(), path.into()),
        ]);
        Ok(Self { pipe, read: Mutex::new((receiver, String::new())) })
    }

    pub fn messages(&self) -> String {
        without_information(&self.text())
    }

    pub fn shows_layer(&self) -> bool {
        self.text().contains(GREETING)
    }

    fn text(&self) -> String {
        let (lines, text) = &mut *self.read.lock().unwrap_or_else(PoisonError::into_inner);
        self.say(CAUGHT_UP).expect("the pipe has a reader");
        text.extend(lines.iter().take_while(|line| line != CAUGHT_UP).map(|line| line + "\n"));
        text.clone()
    }

    fn say(&self, line: &str) -> std::io::Result<()> {
        (&self.pipe).write_all(format!("\n{line}\n").as_bytes())
    }
}

impl Drop for Log {
    fn drop(&mut self) {
        drop(self.say(STOP));
    }
}

fn without_information(log: &str) -> String {
    let mut keep = true;
    let kept = log.lines().filter(|line| {
        if line.starts_with("Validation ") {
            keep = !line.starts_with(INFORMATION);
        }
        keep && !line.is_empty()
    });
    kept.flat_map(|line| [line, "\n"]).collect()
}
