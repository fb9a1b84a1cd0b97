//! `cargo xtask cross`: a compile check for the platforms that `cargo xtask test` cannot run.

use anyhow::Result;
use vblank_testbed::cross_cargo;

/// Each target, and the packages to check for it. `vblank-cli` brings the runtime and the simulator.
const CHECKS: [(&str, &[&str]); 4] = [
    ("x86_64-pc-windows-msvc", &["vblank-cli", "vblank-gen"]),
    ("aarch64-linux-android", &["vblank"]),
    ("aarch64-apple-darwin", &["vblank"]),
    ("aarch64-apple-ios", &["vblank"]),
];

pub fn run() -> Result<()> {
    for (target, packages) in CHECKS {
        let mut check = cross_cargo("check", target)?;
        check.args(packages.iter().flat_map(|package| ["--package", package]));
        vblank_testbed::run(&mut check)?;
    }
    println!("`cargo check` passes for all {} targets. Nothing was run.", CHECKS.len());
    Ok(())
}
