//! The table, which grows as scenarios end, and the failures below it.

use vblank_sim::harness::Finding;

use super::{explained, verdict_word};
use crate::check::runner::Outcome;
use crate::check::scenario::Scenario;

pub struct Table {
    width: usize,
}

impl Table {
    pub fn new(scenarios: &[Scenario]) -> Self {
        Self {
            width: scenarios.iter().map(|it| it.name().len()).fold("scenario".len(), usize::max),
        }
    }

    pub fn heading(&self) -> String {
        self.line(["scenario", "verdict", "frames", "cause"])
    }

    pub fn row(&self, outcome: &Outcome) -> String {
        let causes: Vec<_> = outcome.verdict.findings.iter().map(|it| it.cause.name()).collect();
        let has_only_notes = causes.is_empty() && !outcome.verdict.notes.is_empty();
        let causes = if has_only_notes { "(see the notes)".into() } else { causes.join(", ") };
        let (name, frames) = (outcome.scenario.name(), outcome.pace.presents.to_string());
        self.line([&name, verdict_word(outcome), &frames, &causes])
    }

    fn line(&self, [scenario, verdict, frames, cause]: [&str; 4]) -> String {
        let line = format!("{scenario:0$}  {verdict:7}  {frames:>6}  {cause}", self.width);
        format!("{}\n", line.trim_end())
    }
}

/// Each distinct failure and note once, with the scenarios that had it, and then the count.
pub fn conclusion(outcomes: &[Outcome]) -> String {
    let mut text = String::new();
    let same = |one: &Finding, other: &Finding| {
        one.cause == other.cause && one.place.to_string() == other.place.to_string()
    };
    for (finding, among) in grouped(outcomes, |it| &it.verdict.findings, same) {
        text += &format!("\nFailure in {}\n{}", names(&among), explained(finding, among[0]));
    }
    for (note, among) in grouped(outcomes, |it| &it.verdict.notes, String::eq) {
        text += &format!("\nNote on {}: {note}", names(&among));
    }
    if outcomes.iter().any(|it| !it.verdict.notes.is_empty()) {
        text += "\n";
    }
    let failed = outcomes.iter().filter(|it| !it.verdict.passes()).count();
    let seconds: f64 = outcomes.iter().map(|it| it.time.as_secs_f64()).sum();
    text + &format!("\n{} passed, {failed} failed, in {seconds:.1} s\n", outcomes.len() - failed)
}

fn grouped<'a, T>(
    outcomes: &'a [Outcome],
    items: impl Fn(&'a Outcome) -> &'a Vec<T>,
    same: impl Fn(&T, &T) -> bool,
) -> Vec<(&'a T, Vec<&'a Outcome>)> {
    let mut groups = Vec::<(&T, Vec<_>)>::new();
    for outcome in outcomes {
        for item in items(outcome) {
            match groups.iter_mut().find(|group| same(group.0, item)) {
                Some((_, among)) => among.push(outcome),
                None => groups.push((item, vec![outcome])),
            }
        }
    }
    groups
}

fn names(outcomes: &[&Outcome]) -> String {
    let names: Vec<_> = outcomes.iter().map(|it| it.scenario.name()).collect();
    match &names[..] {
        [first, others @ ..] if others.len() > 2 => format!("{first} and {} more", others.len()),
        few => few.join(", "),
    }
}
