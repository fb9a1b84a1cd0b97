//! One check, from the first run to the last verdict.

use std::fs;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result};
use vblank_sim::harness::{Cause, Ending};

use super::Args;
use super::baseline::Baseline;
use super::report::{json, junit, text};
use super::runner::{Outcome, Runner};
use super::scenario::Scenario;
use super::trial::command_line;
use super::xvfb::{Xvfb, has_display};
use crate::output;
use crate::sim::records::{OutputFile, unwritable};
use crate::sim::signals::Signals;

pub fn run(args: &Args, scenarios: &[Scenario]) -> Result<ExitCode> {
    for folder in args.out.iter() {
        fs::create_dir_all(folder).with_context(|| unwritable(folder))?;
    }
    let junit_file = args.junit.as_deref().map(OutputFile::open).transpose()?;
    let show =
        |text: String| if args.json { Ok(()) } else { output::print(&output::printable(&text)) };

    let mut runner = Runner { args, signals: Signals::catch(), xvfb: None };
    let mut baseline = Baseline::new(args.timeout);
    let first = first_run(&mut runner, &baseline)?;
    baseline.learn(first.ending, first.pace);

    let table = text::Table::new(scenarios);
    show(table.heading())?;
    let mut outcomes = Vec::new();
    for &scenario in scenarios {
        let outcome = match scenario {
            Scenario::BASELINE => first.clone(),
            _ if has_hung(&first) || never_used_vulkan(&first) => not_run(scenario, &first),
            _ => runner.run(scenario, &baseline.trial(scenario))?,
        };
        if let Some(status) = runner.signals.exit_status() {
            return Ok(status.into());
        }
        if has_hung(&outcome) {
            baseline.note_hang();
        }
        show(table.row(&outcome))?;
        outcomes.push(outcome);
    }

    show(text::conclusion(&outcomes))?;
    if args.json {
        output::print(&format!("{}\n", json::report(&args.command, &outcomes)))?;
    }
    if let Some(file) = junit_file {
        file.write(&junit::report(&command_line(args), &outcomes))?;
    }
    Ok(u8::from(outcomes.iter().any(|it| !it.verdict.passes())).into())
}

/// Runs the program undisturbed. If it gives up for want of a display, it gets one.
fn first_run(runner: &mut Runner<'_>, baseline: &Baseline) -> Result<Outcome> {
    let trial = baseline.trial(Scenario::BASELINE);
    let mut outcome = runner.run(Scenario::BASELINE, &trial)?;
    let gave_up = outcome.pace.presents == 0 && matches!(outcome.ending, Ending::Exited { .. });
    if !gave_up || has_display() {
        return Ok(outcome);
    }
    runner.xvfb = Xvfb::start();
    if runner.xvfb.is_some() {
        let with_display = runner.run(Scenario::BASELINE, &trial)?;
        if with_display.pace.presents > 0 || with_display.output != outcome.output {
            return Ok(with_display);
        }
        runner.xvfb = None;
        return Ok(outcome);
    }
    let hint =
        "there is no display; if the program needs one, install Xvfb, and check will start it";
    outcome.verdict.notes.push(hint.into());
    Ok(outcome)
}

fn has_hung(outcome: &Outcome) -> bool {
    let is_hang = |cause| matches!(cause, Cause::Hang | Cause::NoRecovery);
    matches!(outcome.ending, Ending::Stalled { .. })
        && outcome.verdict.findings.iter().any(|it| is_hang(it.cause))
}

fn never_used_vulkan(outcome: &Outcome) -> bool {
    outcome.verdict.findings.iter().any(|it| it.cause == Cause::NoVulkan)
}

/// A scenario fails as the first run did, if that leaves nothing to put through it.
fn not_run(scenario: Scenario, first: &Outcome) -> Outcome {
    let mut outcome =
        Outcome { scenario, pace: Default::default(), time: Duration::ZERO, ..first.clone() };
    outcome.verdict.notes = vec!["not run, as the program fails with no fault at all".into()];
    outcome
}
