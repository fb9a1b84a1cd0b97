//! The report of `--json`.

use std::ffi::OsString;

use serde_json::{Value, json};
use vblank_sim::harness::Finding;

use super::verdict_word;
use crate::check::runner::Outcome;

const VERSION: u32 = 1;

pub fn report(command: &[OsString], outcomes: &[Outcome]) -> Value {
    let failed = outcomes.iter().filter(|it| !it.verdict.passes()).count();
    json!({
        "version": VERSION,
        "command": Vec::from_iter(command.iter().map(|word| word.to_string_lossy())),
        "verdict": if failed == 0 { "pass" } else { "fail" },
        "passed": outcomes.len() - failed,
        "failed": failed,
        "scenarios": Vec::from_iter(outcomes.iter().map(scenario)),
    })
}

fn scenario(outcome: &Outcome) -> Value {
    json!({
        "name": outcome.scenario.name(),
        "verdict": verdict_word(outcome),
        "frames_presented": outcome.pace.presents,
        "faults_fired": outcome.faults_fired,
        "seconds": outcome.time.as_millis() as f64 / 1e3,
        "findings": Vec::from_iter(outcome.verdict.findings.iter().map(Finding::to_value)),
        "notes": outcome.verdict.notes,
        "output": outcome.output,
        "replay": outcome.replay,
    })
}
