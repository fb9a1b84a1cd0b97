//! The runtime's campaigns, which live beside its tests.

use anyhow::Result;
use vblank_testbed::{Purpose, cargo, install, run};

pub fn soak() -> Result<()> {
    ignored_tests("drivers", "long_soak")
}

pub fn faults() -> Result<()> {
    ignored_tests("simulated", "long_faults")
}

fn ignored_tests(target: &str, name: &str) -> Result<()> {
    install(&Purpose::of_tests())?;
    run(cargo().args([
        "test",
        "--package",
        "vblank",
        "--test",
        target,
        "--",
        "--ignored",
        "--nocapture",
        name,
    ]))
}
