//! `cargo xtask test`: the workspace's tests, on the test bed.

use std::process::{Command, Stdio};

use anyhow::Result;
use vblank_testbed::{Driver, Purpose, cargo, install, khronos_tools, output_of};

pub const CORPUS: &str = "VBLANK_REGISTRY_CORPUS";

#[derive(clap::Args)]
pub struct Args {
    /// Run only tests whose names contain one of these
    filters: Vec<String>,
}

pub fn run(args: &Args) -> Result<()> {
    install(&Purpose::of_tests())?;
    Driver::SwiftShader.install()?;
    khronos_tools();

    let mut list = cargo_test();
    list.args(["--tests", "--", "--list", "--ignored"]).stderr(Stdio::inherit());
    let ignored = output_of(&mut list)?;
    let has_corpus = std::env::var_os(CORPUS).is_some_and(|folder| !folder.is_empty());
    let skipped: Vec<_> = (ignored.lines().filter_map(|line| line.strip_suffix(": test")))
        .filter_map(|name| Some((name, reason_to_skip(name, has_corpus)?)))
        .collect();

    let mut test = cargo_test();
    test.args(["--no-fail-fast", "--", "--include-ignored"]).args(&args.filters);
    test.args(skipped.iter().flat_map(|(name, _)| ["--skip", name]));
    let outcome = vblank_testbed::run(&mut test);
    for (name, reason) in skipped {
        println!("Not run: {name}, as {reason}.");
    }
    outcome
}

fn cargo_test() -> Command {
    let mut command = cargo();
    command.args(["test", "--workspace"]);
    command
}

/// An ignored test says by its name that the test bed is not enough for it.
fn reason_to_skip(name: &str, has_corpus: bool) -> Option<String> {
    if name.split("::").any(|part| part.starts_with("long_") || part.contains("_long_")) {
        Some("it takes long; run it by name with `cargo test -- --ignored`".into())
    } else if name.contains("corpus") && !has_corpus {
        Some(format!("{CORPUS} does not name a folder of registries"))
    } else {
        None
    }
}

#[test]
fn names_decide_what_is_left_out() {
    assert!(reason_to_skip("soak::long_run", true).is_some());
    assert!(reason_to_skip("frames_belong_to_a_swapchain", true).is_none());
    assert!(reason_to_skip("the_corpus_parses", false).is_some());
    assert!(reason_to_skip("the_corpus_parses", true).is_none());
}
