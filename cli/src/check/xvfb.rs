//! An X server for a program that needs one where there is none, as in CI.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use vblank_sim::harness::end_with_parent;

/// A virtual X server, which ends when this is dropped.
pub struct Xvfb {
    server: Child,
    display: String,
}

impl Xvfb {
    /// Returns `None` if it is not installed, or does not start.
    pub fn start() -> Option<Self> {
        let mut command = Command::new("Xvfb");
        command.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset"]);
        command.args(["-screen", "0", "1920x1080x24"]);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
        let server = end_with_parent(&mut command).spawn().ok()?;
        let mut xvfb = Self { server, display: String::new() };
        // It prints its number once it is ready.
        let number = BufReader::new(xvfb.server.stdout.as_mut()?).lines().next()?.ok()?;
        xvfb.display = format!(":{number}");
        Some(xvfb)
    }

    /// The value for `DISPLAY`.
    pub fn display(&self) -> &str {
        &self.display
    }
}

impl Drop for Xvfb {
    fn drop(&mut self) {
        // SAFETY: this takes no pointer. Unlike `Child::kill`, it lets the server remove its socket.
        unsafe { libc::kill(self.server.id().cast_signed(), libc::SIGTERM) };
        drop(self.server.wait());
    }
}

/// Whether the environment names a window system.
pub fn has_display() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
}
