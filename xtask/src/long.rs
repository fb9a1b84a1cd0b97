//! The campaigns that live beside a crate's tests.

use anyhow::Result;
use vblank_testbed::{Purpose, cargo, install, run};

pub fn soak() -> Result<()> {
    ignored_tests("vblank", "drivers", "long_soak", "test")
}

pub fn faults() -> Result<()> {
    // Unoptimised, it would take over half an hour.
    ignored_tests("vblank", "simulated", "long_faults", "release")
}

pub fn ash() -> Result<()> {
    ignored_tests("vblank-gen", "ash", "long_", "test")
}

fn ignored_tests(package: &str, target: &str, name: &str, profile: &str) -> Result<()> {
    install(&Purpose::of_tests())?;
    run(cargo().args([
        "test",
        "--profile",
        profile,
        "--package",
        package,
        "--test",
        target,
        "--",
        "--ignored",
        "--nocapture",
        name,
    ]))
}
