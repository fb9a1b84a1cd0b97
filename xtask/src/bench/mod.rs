//! `cargo xtask bench`: each suite measures vblank beside a peer, in one run.

mod build;
mod generator;
#[cfg(target_os = "linux")]
mod kwin;
mod size;

use anyhow::Result;
use clap::builder::PossibleValuesParser;

type Suite = (&'static str, fn() -> Result<()>);

#[rustfmt::skip]
const SUITES: &[Suite] = &[
    ("build", build::run),
    ("generator", generator::run),
    #[cfg(target_os = "linux")]
    ("kwin", kwin::run),
    ("pacing", || beside_the_runtime("pacing")),
    ("runtime", || beside_the_runtime("peers")),
    ("size", size::run),
];

#[derive(clap::Args)]
pub struct Args {
    /// The suites to run [default: all]
    #[arg(value_parser = PossibleValuesParser::new(SUITES.iter().map(|suite| suite.0)))]
    suites: Vec<String>,
}

pub fn run(args: &Args) -> Result<()> {
    for (name, suite) in SUITES {
        if args.suites.is_empty() || args.suites.iter().any(|asked| asked == name) {
            println!("\n## {name}\n");
            suite()?;
        }
    }
    Ok(())
}

/// These need the runtime, which this crate must not depend on, so they live beside it.
fn beside_the_runtime(bench: &str) -> Result<()> {
    let mut cargo = vblank_testbed::cargo();
    vblank_testbed::run(cargo.args(["bench", "--quiet", "--package", "vblank", "--bench", bench]))
}

/// The middle sample, or the mean of the middle two. Of no samples it is NaN.
pub fn median(samples: impl IntoIterator<Item = f64>) -> f64 {
    let mut sorted = Vec::from_iter(samples);
    sorted.sort_by(f64::total_cmp);
    match sorted.len() {
        0 => f64::NAN,
        count => sorted[(count - 1) / 2].midpoint(sorted[count / 2]),
    }
}

#[test]
fn the_median_is_the_middle_of_the_sorted_samples() {
    assert_eq!(median([9.0, 1.0, 2.0]), 2.0);
    assert_eq!(median([9.0, 1.0, 2.0, 4.0]), 3.0);
    assert!(median([]).is_nan());
}
