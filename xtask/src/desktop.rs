//! `cargo xtask desktop`: tests and programs on today's drivers and compositors.

use std::ffi::OsString;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use vblank_testbed::{Bed, Display, Driver, Purpose, SUBSTITUTE, cargo, install, output_of};

use crate::table::Table;
use crate::test::{ignored_tests, is_for_desktop, is_long};

/// Lavapipe 26 has what the tests use SwiftShader for: headless surfaces that can release images.
const TODAYS_IN_PLACE_OF_OLD: &str =
    "lavapipe=lavapipe-25,swiftshader=lavapipe-26,weston=weston-16";

const HELP: &str = "\
The stack is unpacked under target/testbed on first use, and the system is left as it is. Delete
target/testbed/sid to get a newer one. Running in it needs root, or unprivileged user namespaces.";

#[derive(clap::Args)]
#[command(args_conflicts_with_subcommands = true, after_help = HELP)]
pub struct Args {
    #[command(subcommand)]
    action: Option<Action>,
    /// Run only tests whose names contain one of these
    filters: Vec<String>,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Run a program on one driver and compositor
    Run(Program),
}

#[derive(clap::Args)]
struct Program {
    /// The driver; NVK has no GPU behind it, and draws nothing
    #[arg(long, default_value = "lavapipe-26")]
    #[arg(value_parser = PossibleValuesParser::new(Driver::NAMES).try_map(|name| name.parse::<Driver>()))]
    driver: Driver,
    /// The compositor or X server
    #[arg(long, default_value = "kwin")]
    #[arg(value_parser = PossibleValuesParser::new(Display::NAMES).try_map(|name| name.parse::<Display>()))]
    compositor: Display,
    /// Load the validation layer, and fail if it reports anything
    #[arg(long)]
    validate: bool,
    /// The program and its arguments
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

pub fn run(args: &Args) -> Result<()> {
    match &args.action {
        Some(Action::Run(program)) => run_program(program),
        None => run_tests(&args.filters),
    }
}

fn run_program(program: &Program) -> Result<()> {
    let bed = Bed::new(program.driver).display(program.compositor).validation(program.validate);
    let session = bed.start()?;
    let (name, arguments) = program.command.split_first().context("no program was named")?;
    let status = session.command(name).args(arguments).status();
    let status = status.with_context(|| format!("cannot run {}", name.display()))?;
    let messages = session.validation_messages();
    ensure!(status.success(), "{} failed with {status}\n{messages}", name.display());
    if program.validate { session.check_validation_silent() } else { Ok(()) }
}

fn run_tests(filters: &[String]) -> Result<()> {
    install(&Purpose::of_tests())?;
    let versions = versions()?;
    let selected = |targets: &[&str], is_wanted: fn(&str) -> bool| {
        let mut names = ignored_tests(&mut cargo_test(targets))?;
        names.retain(|name| is_wanted(name) && !is_long(name));
        names.retain(|name| filters.is_empty() || filters.iter().any(|part| name.contains(part)));
        anyhow::Ok(names)
    };
    // Listing `--tests` leaves out the examples, which the driver tests run.
    vblank_testbed::run(cargo().args(["build", "--workspace", "--examples"]))?;
    let passes = [
        (
            &["--test", "drivers"][..],
            (|name| !is_for_desktop(name)) as fn(&str) -> bool,
            TODAYS_IN_PLACE_OF_OLD,
        ),
        (&["--tests"], is_for_desktop, ""),
    ];
    let (mut count, mut has_failed) = (0, false);
    for (targets, is_wanted, substitutes) in passes {
        let names = selected(targets, is_wanted)?;
        if !names.is_empty() {
            count += names.len();
            let mut test = cargo_test(targets);
            test.args(["--no-fail-fast", "--", "--ignored", "--exact"]).args(names);
            has_failed |= !test.env(SUBSTITUTE, substitutes).status()?.success();
        }
    }
    print!("\n{versions}");
    ensure!(count > 0, "no test's name contains {}", filters.join(" or "));
    ensure!(!has_failed, "tests failed on the desktop stack");
    println!("\n{count} tests passed on the desktop stack.");
    Ok(())
}

fn cargo_test(targets: &[&str]) -> Command {
    let mut command = cargo();
    command.args(["test", "--workspace"]).args(targets);
    command
}

/// What the stack holds today, by its own account. This also unpacks it.
fn versions() -> Result<Table> {
    let mut table = Table::new(["Desktop stack", "Version"]);
    for driver in [Driver::Lavapipe25, Driver::Lavapipe26, Driver::Nvk] {
        let session = Bed::new(driver).validation(false).start()?;
        let summary = output_of(session.command("vulkaninfo").arg("--summary"))?;
        let line = summary.lines().find(|line| line.trim_start().starts_with("driverInfo"));
        let (_, version) = (line.and_then(|line| line.split_once("= ")))
            .with_context(|| format!("{driver} has no device:\n{summary}"))?;
        table.row([driver.to_string(), version.to_owned()]);
    }
    let session = Bed::new(Driver::Lavapipe26).validation(false).start()?;
    for compositor in ["kwin_wayland", "weston"] {
        let version = output_of(session.command(compositor).arg("--version"))?;
        table.row([compositor.to_owned(), version.trim().to_owned()]);
    }
    Ok(table)
}
