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

    let ignored = ignored_tests(cargo_test().arg("--tests"))?;
    let has_corpus = std::env::var_os(CORPUS).is_some_and(|folder| !folder.is_empty());
    let skipped: Vec<_> = (ignored.iter().map(String::as_str))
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

/// The names of the ignored tests that a `cargo test` has.
pub fn ignored_tests(cargo_test: &mut Command) -> Result<Vec<String>> {
    let list = output_of(cargo_test.args(["--", "--list", "--ignored"]).stderr(Stdio::inherit()))?;
    Ok(list.lines().filter_map(|line| line.strip_suffix(": test")).map(str::to_owned).collect())
}

pub fn is_long(name: &str) -> bool {
    name.split("::").any(|part| part.starts_with("long_"))
}

pub fn is_for_desktop(name: &str) -> bool {
    name.split("::").any(|part| part.starts_with("desktop_"))
}

/// An ignored test says by its name that the test bed is not enough for it.
fn reason_to_skip(name: &str, has_corpus: bool) -> Option<String> {
    if is_long(name) {
        Some("it takes long; run it by name with `cargo test -- --ignored`".into())
    } else if is_for_desktop(name) {
        Some("it needs the desktop stack; run it with `cargo xtask desktop`".into())
    } else if name.contains("corpus") && !has_corpus {
        Some(format!("{CORPUS} does not name a folder of registries"))
    } else {
        None
    }
}

#[test]
fn names_decide_what_is_left_out() {
    assert!(reason_to_skip("soak::long_run", true).is_some());
    assert!(reason_to_skip("events::a_long_wait_is_recorded", true).is_none());
    assert!(reason_to_skip("frames_belong_to_a_swapchain", true).is_none());
    assert!(reason_to_skip("hdr::desktop_weston_shows_it", true).is_some());
    assert!(reason_to_skip("the_corpus_parses", false).is_some());
    assert!(reason_to_skip("the_corpus_parses", true).is_none());
}
