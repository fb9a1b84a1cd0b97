//! The report of `--junit`, which CI systems read.

use super::explained;
use crate::check::runner::Outcome;

pub fn report(command_line: &str, outcomes: &[Outcome]) -> String {
    let failures = outcomes.iter().filter(|it| !it.verdict.passes()).count();
    let seconds: f64 = outcomes.iter().map(|it| it.time.as_secs_f64()).sum();
    let totals = format!(
        r#"tests="{}" failures="{failures}" errors="0" time="{seconds:.3}""#,
        outcomes.len()
    );
    let (name, cases) = (escaped(command_line), String::from_iter(outcomes.iter().map(test_case)));
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="vblank check" {totals}>
  <testsuite name="{name}" {totals}>
    <properties><property name="vblank.version" value="1"/></properties>
{cases}  </testsuite>
</testsuites>
"#
    )
}

fn test_case(outcome: &Outcome) -> String {
    let (name, seconds) = (outcome.scenario.name(), outcome.time.as_secs_f64());
    let mut xml =
        format!(r#"    <testcase classname="vblank.check" name="{name}" time="{seconds:.3}">"#);
    let findings = &outcome.verdict.findings;
    if let Some(first) = findings.first() {
        let (cause, message) = (first.cause.name(), escaped(&first.detail));
        let all: Vec<_> = findings.iter().map(|it| escaped(&explained(it, outcome))).collect();
        xml +=
            &format!(r#"<failure type="{cause}" message="{message}">{}</failure>"#, all.join("\n"));
    }
    let notes = outcome.verdict.notes.iter().map(|note| format!("note: {note}"));
    let lines: Vec<_> = notes.chain(outcome.output.iter().cloned()).collect();
    if !lines.is_empty() {
        xml += &format!("<system-out>{}</system-out>", escaped(&lines.join("\n")));
    }
    xml + "</testcase>\n"
}

/// XML 1.0 has no way to write most control characters.
fn escaped(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let is_forbidden =
        |c: char| c.is_control() && c != '\n' || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace('"', "&quot;").replace(is_forbidden, "\u{fffd}")
}
