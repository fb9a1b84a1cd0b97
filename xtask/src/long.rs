//! The campaigns that live beside a crate's tests.

use anyhow::Result;
use vblank_testbed::{Purpose, cargo, install, run};

pub fn soak() -> Result<()> {
    ignored_tests("vblank", "drivers", "long_soak")
}

pub fn faults() -> Result<()> {
    ignored_tests("vblank", "simulated", "long_faults")
}

pub fn ash() -> Result<()> {
    ignored_tests("vblank-gen", "ash", "long_")
}

fn ignored_tests(package: &str, target: &str, name: &str) -> Result<()> {
    install(&Purpose::of_tests())?;
    run(cargo().args([
        "test",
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
