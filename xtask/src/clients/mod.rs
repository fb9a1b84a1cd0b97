//! `cargo xtask clients`: `vblank check` on other people's programs.
//!
//! Their verdicts are theirs. The task fails where the simulator is at fault: if a program does not
//! present on it, or the validation layer does not confirm a misuse. Each program's report, logs
//! and traces stay in `target/clients`.

mod programs;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use vblank_testbed::{
    Bed, Driver, Purpose, Session, cargo, install, output_of, target_folder, workspace_root,
};

use self::programs::{CLIENTS, Client, QML_SCENE};
use crate::program;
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
    let bench = Bench::prepare(folder.path())?;
    let mut table = Table::new(["program", "passed", "cause", "scenarios", "validation layer"]);
    let mut problems = Vec::new();
    let is_chosen = |it: &&Client| args.names.is_empty() || args.names.iter().any(|n| n == it.name);
    for client in CLIENTS.iter().filter(is_chosen) {
        let report = bench.check(client)?;
        let scenarios = report["scenarios"].as_array().context("the report has no scenarios")?;
        if scenarios.first().is_none_or(|first| first["frames_presented"] == 0) {
            problems.push(format!("{} does not present on the simulator: {report}", client.name));
        }
        let mut heading =
            [client.name.into(), format!("{} of {}", report["passed"], scenarios.len())];
        let failures = failures(scenarios);
        if failures.is_empty() {
            table.row(heading.clone());
        }
        for (cause, failure) in failures {
            let opinion = match failure.vuid {
                None => "",
                Some(vuid) if bench.layer_reports(client, failure.replay, vuid)? => "agrees",
                Some(vuid) => {
                    problems
                        .push(format!("the layer does not report {vuid} in: {}", failure.replay));
                    "DISAGREES"
                }
            };
            let among = match &failure.scenarios[..] {
                all if all.len() == scenarios.len() => "all".into(),
                [first, others @ ..] if others.len() > 3 => {
                    format!("{first} and {} more", others.len())
                }
                few => few.join(", "),
            };
            table.row(std::mem::take(&mut heading).into_iter().chain([
                cause.into(),
                among,
                opinion.into(),
            ]));
        }
    }
    print!("\n{table}");
    ensure!(problems.is_empty(), problems.join("\n"));
    Ok(())
}

/// The first occurrence of one cause, and the scenarios that had it.
struct Failure<'a> {
    vuid: Option<&'a str>,
    replay: &'a str,
    scenarios: Vec<&'a str>,
}

fn failures(scenarios: &[Value]) -> BTreeMap<&str, Failure<'_>> {
    let mut by_cause = BTreeMap::new();
    for scenario in scenarios {
        let [name, replay] =
            ["name", "replay"].map(|key| scenario[key].as_str().unwrap_or_default());
        for finding in scenario["findings"].as_array().into_iter().flatten() {
            let first = Failure { vuid: finding["vuid"].as_str(), replay, scenarios: Vec::new() };
            let cause = finding["cause"].as_str().unwrap_or_default();
            by_cause.entry(cause).or_insert(first).scenarios.push(name);
        }
    }
    by_cause
}

/// What the programs are run with.
struct Bench<'a> {
    vblank: PathBuf,
    folder: &'a Path,
    device: String,
}

impl<'a> Bench<'a> {
    fn prepare(folder: &'a Path) -> Result<Self> {
        let vblank = program::build(cargo().arg("build"))?;
        fs::write(folder.join("scene.qml"), QML_SCENE)?;
        let mut gcc = Command::new("gcc");
        gcc.current_dir(workspace_root().join("cli/tests/check/loop"));
        gcc.args(["-g", "loop.c", "glfw.c", "-lvulkan", "-lglfw", "-o"]);
        output_of(gcc.arg(folder.join("glfw-loop")))?;

        let session = Bed::new(Driver::Lavapipe).validation(false).start()?;
        let info = output_of(session.command("vulkaninfo").arg("--summary"))?;
        let device = info.lines().find_map(|line| line.trim().strip_prefix("deviceName"));
        let device = device.context("vulkaninfo names no device")?.trim_start_matches([' ', '=']);
        Ok(Self { vblank, folder, device: device.into() })
    }

    fn check(&self, client: &Client) -> Result<Value> {
        eprintln!("checking {}", client.name);
        let folder = self.folder.to_string_lossy();
        let words = client.command.split_whitespace();
        let words =
            words.map(|it| it.replace("{folder}", &folder).replace("{device}", &self.device));
        let session = session(client, false)?;
        let kept = target_folder().join("clients").join(client.name);
        let mut check = session.command(&self.vblank);
        let output =
            check.args(["check", "--json", "--out"]).arg(&kept).arg("--").args(words).output()?;
        fs::write(kept.join("report.json"), &output.stdout)?;
        serde_json::from_slice(&output.stdout).with_context(|| format!("no report: {output:?}"))
    }

    /// Replays a failure beneath the layer.
    fn layer_reports(&self, client: &Client, replay: &str, vuid: &str) -> Result<bool> {
        let session = session(client, true)?;
        let path = env::var_os("PATH").unwrap_or_default();
        let folders =
            self.vblank.parent().map(PathBuf::from).into_iter().chain(env::split_paths(&path));
        session
            .command("sh")
            .args(["-c", replay])
            .env("PATH", env::join_paths(folders)?)
            .output()?;
        Ok(session.validation_messages().contains(vuid))
    }
}

fn session(client: &Client, validation: bool) -> Result<Session> {
    let bed = Bed::new(Driver::Lavapipe).display(client.display).validation(validation);
    client.env.iter().fold(bed, |bed, (name, value)| bed.env(name, value)).start()
}
