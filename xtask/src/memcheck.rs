//! `cargo xtask memcheck`: the tests of chains and wrappers, under valgrind.

use std::process::{Command, Stdio};

use anyhow::{Result, bail, ensure};
use vblank_testbed::{Purpose, cargo, install, output_of, shown, workspace_root};

use crate::packages::dependent;

const UNDER_VALGRIND: &str = "--config=target.'cfg(unix)'.runner = \
    'valgrind --quiet --error-exitcode=9 --leak-check=full \
    --errors-for-leak-kinds=definite --show-leak-kinds=definite'";

const DANGLING_CHAIN: &str = "
use vblank_vk::vk;

fn main() {
    let mut freed = Box::new(vk::MemoryBarrier::default());
    let info = vk::SubmitInfo { p_next: (&raw mut *freed).cast(), ..Default::default() };
    drop(freed);
    std::hint::black_box(unsafe { info.p_next.cast::<i32>().read_volatile() });
}";

pub fn run() -> Result<()> {
    install(&[Purpose::Valgrind])?;
    catch_planted_fault()?;
    let chains =
        passed(cargo().args(["test", UNDER_VALGRIND, "--package=vblank-vk", "--test=api"]))?;
    println!("{chains} tests of chains, structs and handles are clean.");

    // These build a program of their own and start valgrind on it, with and without a fault.
    let mut wrappers = cargo();
    wrappers.args(["test", "--package=vblank-gen", "--test=bindings"]);
    let wrappers = passed(wrappers.args(["--", "--ignored", "--nocapture", "valgrind"]))?;
    println!("{wrappers} tests of wrappers are clean, and a planted overrun was caught.");
    Ok(())
}

fn catch_planted_fault() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let bindings =
        format!("vblank-vk = {{ path = {:?}, default-features = false }}", workspace_root());
    let mut cargo = dependent(scratch.path(), &bindings, DANGLING_CHAIN)?;
    match output_of(cargo.args(["run", UNDER_VALGRIND, "--target-dir=target"])) {
        Ok(_) => bail!("valgrind missed a planted dangling chain, so its silence means nothing"),
        Err(report) if report.to_string().contains("Invalid read of size 4") => {
            println!("A planted dangling chain was caught.");
            Ok(())
        }
        Err(other) => Err(other),
    }
}

/// Runs tests, and counts those of the first report, which is the innermost.
fn passed(tests: &mut Command) -> Result<u32> {
    eprintln!("$ {}", shown(tests));
    count_passed(&output_of(tests.stderr(Stdio::inherit()))?)
}

fn count_passed(output: &str) -> Result<u32> {
    let report = output.split_once("test result: ok. ").and_then(|(_, rest)| rest.split_once(' '));
    let count = report.and_then(|(count, _)| count.parse().ok()).unwrap_or(0);
    ensure!(count > 0, "no test ran:\n{output}");
    Ok(count)
}

#[test]
fn a_run_of_no_tests_is_a_failure() {
    assert_eq!(count_passed("test result: ok. 12 passed; 0 failed").unwrap(), 12);
    assert!(count_passed("test result: ok. 0 passed; 0 failed").is_err());
}
