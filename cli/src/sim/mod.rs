//! `vblank sim`: runs a program on the simulated display.

#[cfg(target_os = "linux")]
mod child;
#[cfg(target_os = "linux")]
mod session;

use std::ffi::OsString;
use std::path::PathBuf;

use vblank_sim::{Clock, Fault, PlannedFault, Profile};

#[cfg(target_os = "linux")]
pub use self::session::run;

#[derive(clap::Args)]
#[command(after_help = after_help())]
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub struct Args {
    /// The display: a built-in profile, or a TOML file
    #[arg(long, value_name = "NAME|FILE", default_value = "everything")]
    profile: PathBuf,
    /// The refresh rate, in place of the profile's
    #[arg(long, value_name = "HZ")]
    refresh: Option<f64>,
    /// Make a present go wrong; FRAME counts from 1, or is `random` or `random:ONE_IN`
    #[arg(long, value_name = "KIND@FRAME")]
    fault: Vec<PlannedFault>,
    /// Decides the order of images, and random faults
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// `virtual` skips every wait, and gives the same run each time
    #[arg(long, value_name = "real|virtual", default_value = "real")]
    clock: Clock,
    /// The driver that renders [default: the one the program would have used]
    #[arg(long, value_name = "MANIFEST")]
    driver: Option<PathBuf>,
    /// Write every event as Chrome trace JSON, which Perfetto opens
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Draw the frames against the refreshes
    #[arg(long, value_name = "FILE.svg")]
    timeline: Option<PathBuf>,
    /// Exit with status 1 if the program broke a rule
    #[arg(long)]
    strict: bool,
    /// End with the summary as one line of JSON, on standard output
    #[arg(long)]
    json: bool,
    /// The program and its arguments
    #[arg(value_name = "PROGRAM", required = true, trailing_var_arg = true)]
    command: Vec<OsString>,
}

fn after_help() -> String {
    let faults: Vec<_> = Fault::ALL.iter().map(|fault| fault.name()).collect();
    let faults: Vec<_> = faults.chunks(6).map(|line| line.join(", ")).collect();
    format!(
        "Profiles:\n  {}\n\nKinds of fault:\n  {}\n\nExamples:\n  \
         vblank sim --timeline cube.svg -- vkcube --c 120\n  \
         vblank sim --strict --fault out-of-date@10 -- vblank demo --surface headless --frames 60",
        Profile::NAMES.join(", "),
        faults.join(",\n  "),
    )
}

#[cfg(not(target_os = "linux"))]
pub fn run(_: &Args) -> anyhow::Result<std::process::ExitCode> {
    anyhow::bail!("`vblank sim` needs Linux; elsewhere, use the vblank-sim library in a Rust test")
}
