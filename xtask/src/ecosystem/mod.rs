//! `cargo xtask ecosystem`: crates that depend on ash, unmodified, on ash and on its replacement.

mod example;
mod project;

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use vblank_testbed::{Bed, Display, Driver, Purpose, Running, install};

use self::project::{Ash, Project};
use crate::table::Table;

/// The cases of `tests/ecosystem`. Each checks its own result, and writes its bytes.
const CASES: [&str; 6] =
    ["gpu-allocator", "vk-mem", "ash-window", "egui-ash-renderer", "wgpu-render", "wgpu-compute"];
const PATIENCE: Duration = Duration::from_secs(300);

#[derive(clap::Args)]
pub struct Args {
    /// Also time a clean build of wgpu on each
    #[arg(long)]
    time: bool,
}

pub fn run(args: &Args) -> Result<()> {
    install(&[Purpose::Cpp, Purpose::Screen])?;
    let (dependents, example) = (Project::at("tests/ecosystem"), Project::at("examples/wgpu"));
    let replacement = dependents.generate_ash()?;

    let results_on = |ash: &Ash| -> Result<Vec<_>> {
        let program = dependents.build(ash)?;
        let run = |case| run_case(&program, case).with_context(|| format!("{case} on {ash}"));
        CASES.into_iter().map(run).collect()
    };
    let (expected, found) = (results_on(&Ash::Released)?, results_on(&replacement)?);
    let mut table = Table::new(["on lavapipe, validated", "bytes, the same on both"]);
    for ((case, expected), found) in CASES.into_iter().zip(expected).zip(found) {
        check_same(&expected, &found).with_context(|| format!("{case} differs from ash"))?;
        table.row([case.to_owned(), found.len().to_string()]);
    }
    example::check(&example.build(&Ash::Released)?).context("examples/wgpu failed")?;

    println!("\n{table}\nexamples/wgpu drew the right picture at each size, under validation.");
    if args.time {
        println!("\n{}", clean_builds(&example)?);
    }
    Ok(())
}

fn run_case(program: &Path, case: &str) -> Result<Vec<u8>> {
    let session = Bed::new(Driver::Lavapipe).display(Display::X11).start()?;
    let file = session.folder().join("bytes");
    let status = Running::start(session.command(program).arg(case).arg(&file))?.wait(PATIENCE)?;
    let status = status.context("it hangs")?;
    ensure!(status.success(), "it failed with {status}\n{}", session.validation_messages());
    session.check_validation_silent()?;
    Ok(fs::read(file)?)
}

fn check_same(expected: &[u8], found: &[u8]) -> Result<()> {
    ensure!(!expected.is_empty(), "there are no bytes to compare");
    let same = expected.iter().zip(found).take_while(|(one, other)| one == other).count();
    ensure!(expected == found, "the first difference is at byte {same} of {}", expected.len());
    Ok(())
}

/// The example depends on little but wgpu, so its replacement has just what wgpu uses.
fn clean_builds(project: &Project) -> Result<Table> {
    let mut table = Table::new(["clean debug build of wgpu", "wall s", "CPU s", "peak MiB"]);
    for ash in [Ash::Released, project.generate_ash()?] {
        let cost = project.time_clean_build("wgpu", &ash)?;
        let figures = [cost.wall_seconds, cost.cpu_seconds, cost.peak_mib];
        table.row([format!("on {ash}")].into_iter().chain(figures.map(|it| format!("{it:.0}"))));
    }
    Ok(table)
}

#[test]
fn a_planted_difference_is_found() {
    assert!(check_same(b"abc", b"abc").is_ok());
    assert!(check_same(b"abc", b"abd").unwrap_err().to_string().contains("byte 2"));
    assert!(check_same(b"abc", b"ab").is_err() && check_same(b"", b"").is_err());
}
