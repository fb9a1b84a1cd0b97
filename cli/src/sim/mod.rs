//! `vblank sim`: runs a program on the simulated display.

#[cfg(target_os = "linux")]
pub mod launcher;
#[cfg(target_os = "linux")]
pub mod records;
#[cfg(target_os = "linux")]
mod relay;
#[cfg(target_os = "linux")]
mod session;
#[cfg(target_os = "linux")]
pub mod signals;

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use vblank_sim::{Clock, Fault, PlannedFault, Profile, Rule};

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
    /// Make a present go wrong; FRAME counts from 1, or is `random` or `random:ONE_IN`. With
    /// `acquire:N`, an acquire goes wrong
    #[arg(long, value_name = "KIND@FRAME")]
    fault: Vec<PlannedFault>,
    /// End the run, successfully, after this many presents
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    frames: Option<u64>,
    /// End the run, as a failure, when the program has not presented for this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Ask the program's X11 windows to close after this many presents
    #[arg(long, value_name = "N")]
    close_after: Option<u64>,
    /// Do not count this rule as misuse; may be repeated
    #[arg(long, value_name = "RULE")]
    allow: Vec<Rule>,
    /// How long the simulated GPU takes over each frame
    #[arg(long, value_name = "MS", value_parser = milliseconds)]
    gpu_time: Option<Duration>,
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
    /// Save each frame that is shown in this folder, as PNG
    #[arg(long, value_name = "DIR")]
    capture: Option<PathBuf>,
    /// Fail if the program broke a rule, never used Vulkan, deadlocked or did not survive a fault
    #[arg(long)]
    strict: bool,
    /// End with the summary as one line of JSON, on standard output
    #[arg(long)]
    json: bool,
    /// The program and its arguments
    #[arg(value_name = "PROGRAM", required = true, trailing_var_arg = true)]
    command: Vec<OsString>,
}

/// Parses a timeout.
pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|it| (0.001..=1e6).contains(it));
    seconds.map(Duration::from_secs_f64).ok_or("expected seconds, from 0.001 to 1000000")
}

fn milliseconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse::<f64>().ok().filter(|it| (0.0..=1e6).contains(it));
    let time = time.ok_or("expected milliseconds, from 0 to 1000000")?;
    Ok(Duration::from_nanos((time * 1e6).round() as u64))
}

fn after_help() -> String {
    let faults: Vec<_> = Fault::ALL.iter().map(|fault| fault.name()).collect();
    let faults: Vec<_> = faults.chunks(6).map(|line| line.join(", ")).collect();
    format!(
        "Profiles:\n  {}\n\nKinds of fault:\n  {}\n\nExamples:\n  \
         vblank sim --timeline cube.svg -- vkcube --c 120\n  \
         vblank sim --frames 60 --fault resize@acquire:10 --capture frames -- vkcube\n  \
         vblank sim --strict --fault out-of-date@10 -- vblank demo --surface headless --frames 60",
        Profile::NAMES.join(", "),
        faults.join(",\n  "),
    )
}

#[cfg(not(target_os = "linux"))]
pub fn run(_: &Args) -> anyhow::Result<std::process::ExitCode> {
    anyhow::bail!("`vblank sim` needs Linux; elsewhere, use the vblank-sim library in a Rust test")
}
