//! Putting a program on the simulator.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use vblank_sim::harness::{Limits, Run};
use vblank_sim::{Builder, Launch};

/// The simulator as a shared library, from `build.rs`.
const LIBRARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/driver.bin"));

/// Unpacks a simulator that renders with the user's `driver`, or else the system's.
pub fn prepare(settings: &Builder, driver: Option<&Path>) -> Result<Launch> {
    // SAFETY: the driver is the user's choice, as it is for any Vulkan program.
    Ok(unsafe { settings.launch(LIBRARY, driver) }?)
}

/// The command that a program's name and arguments make.
pub fn command(words: &[OsString]) -> Result<Command> {
    let (program, arguments) = words.split_first().context("name a program to run")?;
    let mut command = Command::new(program);
    command.args(arguments);
    Ok(command)
}

/// Takes the command, since it holds the writing ends of any pipes open.
pub fn start(launch: &Launch, mut command: Command, limits: Limits) -> Result<Run> {
    Run::start(launch, &mut command, limits)
        .with_context(|| format!("cannot run {:?}", command.get_program()))
}
