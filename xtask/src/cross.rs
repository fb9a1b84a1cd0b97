//! `cargo xtask cross`: a compile check for the platforms that the test bed cannot run.

use anyhow::Result;
use vblank_testbed::cross_cargo;

const TARGETS: [&str; 3] = ["aarch64-linux-android", "aarch64-apple-darwin", "aarch64-apple-ios"];

pub fn run() -> Result<()> {
    for target in TARGETS {
        vblank_testbed::run(cross_cargo("check", target)?.args(["--package", "vblank"]))?;
    }
    println!("The runtime passes `cargo check` for {}. Nothing was run.", TARGETS.join(", "));
    Ok(())
}
