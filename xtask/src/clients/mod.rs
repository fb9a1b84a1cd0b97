//! `cargo xtask clients`: `vblank check` on other people's programs.
//!
//! Their verdicts are theirs. The task fails where the simulator is at fault: if a program does not
//! present on it, or the validation layer does not confirm a misuse. Each program's report, logs
//! and traces stay in `target/clients`.

mod layer;
mod programs;
mod runner;

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use vblank_testbed::{Purpose, install};

use self::layer::Opinion;
use self::programs::{CLIENTS, Client};
use self::runner::Runner;
use crate::table::Table;

#[derive(clap::Args)]
pub struct Args {
    /// Only these programs [default: all]
    #[arg(value_parser = Vec::from_iter(CLIENTS.iter().map(|client| client.name)))]
    names: Vec<String>,
}

pub fn run(args: &Args) -> Result<()> {
    install(&[Purpose::C, Purpose::VulkanTools, Purpose::Clients])?;
    let folder = tempfile::tempdir()?;
    let runner = Runner::prepare(folder.path())?;
    let mut table = Table::new(["program", "passed", "cause", "scenarios", "validation layer"]);
    let mut problems = Vec::new();
    let is_chosen = |it: &&Client| args.names.is_empty() || args.names.iter().any(|n| n == it.name);
    for client in CLIENTS.iter().filter(is_chosen) {
        let (name, report) = (client.name, runner.check(client)?);
        let scenarios = report["scenarios"].as_array().context("the report has no scenarios")?;
        if scenarios.first().is_none_or(|first| first["frames_presented"] == 0) {
            problems.push(format!("{name} does not present on the simulator: {report}"));
        }
        let mut heading = [name.into(), format!("{} of {}", report["passed"], scenarios.len())];
        let by_cause = by_cause(scenarios);
        if by_cause.is_empty() {
            table.row(heading.clone());
        }
        for (cause, failed) in by_cause {
            let opinion = layer::opinion(&runner, client, cause, &failed)?;
            if let Opinion::Disagrees { replay } = &opinion {
                problems.push(format!("the layer does not confirm {cause} in: {replay}"));
            }
            let cells = [cause.into(), names(&failed, scenarios.len()), opinion.to_string()];
            table.row(std::mem::take(&mut heading).into_iter().chain(cells));
        }
    }
    print!("\n{table}");
    ensure!(problems.is_empty(), problems.join("\n"));
    Ok(())
}

/// The scenarios that failed for each cause.
fn by_cause(scenarios: &[Value]) -> BTreeMap<&str, Vec<&Value>> {
    let mut by_cause = BTreeMap::<_, Vec<_>>::new();
    for scenario in scenarios {
        for cause in findings(scenario).filter_map(|finding| finding["cause"].as_str()) {
            by_cause.entry(cause).or_default().push(scenario);
        }
    }
    by_cause
}

fn findings(report: &Value) -> impl Iterator<Item = &Value> {
    report["findings"].as_array().into_iter().flatten()
}

fn names(scenarios: &[&Value], of: usize) -> String {
    match &Vec::from_iter(scenarios.iter().filter_map(|it| it["name"].as_str()))[..] {
        all if all.len() == of => "all".into(),
        [first, others @ ..] if others.len() > 1 => format!("{first} and {} more", others.len()),
        few => few.join(", "),
    }
}
