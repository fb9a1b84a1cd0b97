//! Building the `vblank` program, and reading what it reports.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use serde_json::{Map, Value};
use vblank_testbed::{output_of, shown};

use crate::table::Table;

/// Completes a `cargo build` command, runs it, and returns where the program is.
pub fn build(cargo_build: &mut Command) -> Result<PathBuf> {
    executable_of(cargo_build.args(["--package", "vblank-cli", "--bin", "vblank"]))
}

/// Runs a `cargo build` of one executable, and returns where that is.
pub fn executable_of(cargo_build: &mut Command) -> Result<PathBuf> {
    eprintln!("$ {}", shown(cargo_build));
    cargo_build.arg("--message-format=json-render-diagnostics").stderr(Stdio::inherit());
    let messages = output_of(cargo_build).ok().context("the build failed")?;
    (messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok()))
        .find_map(|message| message["executable"].as_str().map(PathBuf::from))
        .context("Cargo named no executable")
}

/// The object that `vblank demo --json` prints last.
pub struct Report(Map<String, Value>);

impl Report {
    pub fn read(output: &str) -> Result<Self> {
        let last = output.lines().next_back().unwrap_or_default();
        let object = serde_json::from_str(last)
            .with_context(|| format!("the demo did not end with a report:\n{output}"))?;
        Ok(Self(object))
    }

    pub fn frames_presented(&self) -> u64 {
        self.0.get("frames_presented").and_then(Value::as_u64).unwrap_or(0)
    }

    pub fn table(&self) -> Table {
        let mut table = Table::new(["vblank demo", ""]);
        for (key, value) in &self.0 {
            let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            table.row([key.replace('_', " "), text]);
        }
        table
    }
}

#[test]
fn the_report_is_the_last_line() {
    assert_eq!(Report::read("noise\n{\"frames_presented\":7}\n").unwrap().frames_presented(), 7);
    assert!(Report::read("{\"frames_presented\":7}\ncrashed\n").is_err());
    assert!(Report::read("").is_err());
}
