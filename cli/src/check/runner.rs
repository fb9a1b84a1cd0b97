//! Running the program once.

use std::fs;
use std::os::unix::process::CommandExt;
use std::process::Stdio;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use vblank_sim::Event;
use vblank_sim::harness::{Ending, Evidence, Observer, Pace, Verdict};

use super::Args;
use super::scenario::Scenario;
use super::tail::{Tail, last_lines};
use super::trial::Trial;
use super::xvfb::Xvfb;
use crate::sim::launcher;
use crate::sim::records::{Records, unwritable};
use crate::sim::signals::Signals;

/// What came of a scenario.
#[derive(Clone)]
pub struct Outcome {
    pub scenario: Scenario,
    pub verdict: Verdict,
    pub ending: Ending,
    pub pace: Pace,
    pub faults_fired: usize,
    pub time: Duration,
    pub replay: String,
    /// The last lines that the program printed.
    pub output: Vec<String>,
}

/// What all runs of a check share.
pub struct Runner<'a> {
    pub args: &'a Args,
    pub signals: Signals,
    pub xvfb: Option<Xvfb>,
}

impl Runner<'_> {
    pub fn run(&self, scenario: Scenario, trial: &Trial) -> Result<Outcome> {
        let start = Instant::now();
        let settings = trial.settings(self.args)?;
        let launch = launcher::prepare(&settings, self.args.driver.as_deref())?;
        let file = |ending| Some(self.args.out.as_ref()?.join(scenario.name() + ending));
        let mut records = Records::default();
        if let Some((trace, timeline)) = file(".trace.json").zip(file(".svg")) {
            records.trace(&trace, &trial.display()?)?;
            records.timeline(&timeline, &trial.display()?)?;
        }

        let mut command = launcher::command(&self.args.command)?;
        // In a group of its own, it cannot signal us or take the terminal.
        command.stdin(Stdio::null()).process_group(0);
        command.envs(self.xvfb.iter().map(|xvfb| ("DISPLAY", xvfb.display())));
        let tail = Tail::attach(&mut command)?;
        let evidence = Evidence::new(&settings);
        let mut watcher = Watcher { records, evidence, signals: &self.signals };
        let (ending, pace) =
            launcher::start(&launch, command, trial.limits)?.follow(&mut watcher)?;

        let output = tail.finish();
        watcher.records.finish()?;
        if let Some(log) = file(".log") {
            fs::write(&log, &output).with_context(|| unwritable(&log))?;
        }
        let server = if self.xvfb.is_some() { "xvfb-run -a " } else { "" };
        Ok(Outcome {
            scenario,
            verdict: Verdict::of(&watcher.evidence, ending, trial.expected),
            ending,
            pace,
            faults_fired: watcher.evidence.summary().faults_fired.len(),
            time: start.elapsed(),
            replay: format!("{server}{}", trial.replay(self.args)),
            output: last_lines(&output),
        })
    }
}

struct Watcher<'a> {
    records: Records,
    evidence: Evidence,
    signals: &'a Signals,
}

impl Observer for Watcher<'_> {
    fn event(&mut self, event: &Event) {
        self.records.add(event);
        self.evidence.add(event);
    }

    fn is_interrupted(&self) -> bool {
        self.signals.exit_status().is_some()
    }
}
