//! `cargo xtask cross`: a compile check for the platforms that `cargo xtask test` cannot run.

use anyhow::Result;
use vblank_testbed::cross_cargo;

const WINDOWS: &str = "x86_64-pc-windows-msvc";

/// A target, and the packages to check for it.
type Check = (&'static str, &'static [&'static str]);

/// One for each platform that has code of its own.
const ALWAYS: &[Check] = &[
    (WINDOWS, &["vblank", "vblank-sim"]),
    ("aarch64-linux-android", &["vblank"]),
    ("aarch64-apple-darwin", &["vblank"]),
];
/// These would double the time.
const WITH_ALL: &[Check] =
    &[(WINDOWS, &["vblank-cli", "vblank-gen"]), ("aarch64-apple-ios", &["vblank"])];

#[derive(clap::Args)]
pub struct Args {
    /// Also check the runtime for iOS, and both programs for Windows
    #[arg(long)]
    all: bool,
}

pub fn run(args: &Args) -> Result<()> {
    for &(target, packages) in ALWAYS.iter().chain(if args.all { WITH_ALL } else { &[] }) {
        let mut check = cross_cargo("check", target)?;
        check.args(packages.iter().flat_map(|package| ["--package", package]));
        vblank_testbed::run(&mut check)?;
    }
    println!("`cargo check` passes for each target. Nothing was run.");
    Ok(())
}
