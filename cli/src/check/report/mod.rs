//! The verdicts of a check, for people and for programs.

pub mod json;
pub mod junit;
pub mod text;

use vblank_sim::harness::{Cause, Finding};

use super::runner::Outcome;

fn verdict_word(outcome: &Outcome) -> &'static str {
    if outcome.verdict.passes() { "pass" } else { "fail" }
}

/// A finding in full, with the program's last words where they may explain it.
fn explained(finding: &Finding, outcome: &Outcome) -> String {
    let mut text = finding.to_string();
    if !matches!(finding.cause, Cause::Misuse(_)) {
        for (label, line) in
            ["output"].into_iter().chain(std::iter::repeat("")).zip(&outcome.output)
        {
            text += &format!("  {label:8}{}\n", line.replace('\t', " "));
        }
    }
    text + &format!("  replay  {}\n", outcome.replay)
}
