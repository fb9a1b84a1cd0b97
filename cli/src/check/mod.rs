//! `vblank check`: runs a program through scenarios, and gives a verdict on each.

#[cfg(target_os = "linux")]
mod baseline;
#[cfg(target_os = "linux")]
mod report;
#[cfg(target_os = "linux")]
mod runner;
mod scenario;
#[cfg(target_os = "linux")]
mod session;
#[cfg(target_os = "linux")]
mod tail;
#[cfg(target_os = "linux")]
mod trial;
#[cfg(target_os = "linux")]
mod xvfb;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use vblank_sim::Rule;

use self::scenario::Scenario;
use crate::output;

const HELP: &str = "\
Exit status:
  0  every scenario passed
  1  at least one failed
  2  wrong usage, or the program could not be run

Examples:
  vblank check -- ./my-game --windowed
  vblank check --allow semaphore-reused --junit vblank.xml -- vkcube
  vblank check --scenario resize --scenario device-lost --out logs -- ./my-game";

#[derive(clap::Args)]
#[command(after_help = HELP)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub struct Args {
    /// Run only this scenario, or all of this fault; may be repeated [default: see --list]
    #[arg(long, value_name = "NAME", value_parser = scenario::known_name)]
    scenario: Vec<String>,
    /// List the scenarios, and exit
    #[arg(long)]
    list: bool,
    /// Do not count this rule as misuse; may be repeated
    #[arg(long, value_name = "RULE")]
    allow: Vec<Rule>,
    /// Print one line of JSON in place of the table
    #[arg(long)]
    json: bool,
    /// Write the verdicts as JUnit XML too
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Keep each scenario's output, trace and timeline in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// How long the program may go without presenting [default: suited to its pace]
    #[arg(long, value_name = "SECONDS", value_parser = crate::sim::seconds)]
    timeout: Option<Duration>,
    /// The driver that renders [default: the one the program would have used]
    #[arg(long, value_name = "MANIFEST")]
    driver: Option<PathBuf>,
    /// The program and its arguments
    #[arg(value_name = "PROGRAM", required_unless_present = "list", trailing_var_arg = true)]
    command: Vec<OsString>,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    if args.list {
        return output::print(&list(args.json)).map(|()| ExitCode::SUCCESS);
    }
    #[cfg(target_os = "linux")]
    return session::run(args, &Scenario::chosen(&args.scenario));
    #[cfg(not(target_os = "linux"))]
    anyhow::bail!(
        "`vblank check` needs Linux; elsewhere, use the vblank-sim library in a Rust test"
    )
}

fn list(as_json: bool) -> String {
    let all = Scenario::all();
    if as_json {
        let entry = |it: Scenario| {
            let (name, description) = (it.name(), it.description());
            serde_json::json!({ "name": name, "default": it.is_default(), "description": description })
        };
        let scenarios: Vec<_> = all.map(entry).collect();
        return format!("{}\n", serde_json::json!({ "version": 1, "scenarios": scenarios }));
    }
    let when = |it: Scenario| if it.is_default() { "default" } else { "on request" };
    let rows: Vec<_> = all.map(|it| vec![it.name(), when(it).into(), it.description()]).collect();
    output::table(&rows).lines().flat_map(|line| [line.trim_start(), "\n"]).collect()
}
