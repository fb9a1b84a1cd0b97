//! Running a client on the simulator.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use serde_json::Value;
use vblank_testbed::{Bed, Driver, Session, cargo, output_of, target_folder, workspace_root};

use super::programs::{Client, QML_SCENE};
use crate::program;

/// What the programs are run with.
pub struct Runner<'a> {
    vblank: PathBuf,
    folder: &'a Path,
    device: String,
}

impl<'a> Runner<'a> {
    pub fn prepare(folder: &'a Path) -> Result<Self> {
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

    pub fn check(&self, client: &Client) -> Result<Value> {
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

    /// Runs a `vblank sim` command beneath the layer. Returns its JSON and the layer's messages.
    pub fn replay(&self, client: &Client, command: &str) -> Result<(Value, String)> {
        let session = session(client, true)?;
        let path = env::var_os("PATH").unwrap_or_default();
        let ours = self.vblank.parent().map(PathBuf::from);
        let path = env::join_paths(ours.into_iter().chain(env::split_paths(&path)))?;
        let command = command.replacen("--strict", "--json", 1);
        let output = session.command("sh").args(["-c", &command]).env("PATH", path).output()?;
        let text = String::from_utf8_lossy(&output.stdout);
        let report = serde_json::from_str(text.lines().next_back().unwrap_or_default());
        let report = report.with_context(|| format!("no report from {command}: {output:?}"))?;
        Ok((report, session.validation_messages()))
    }
}

fn session(client: &Client, validation: bool) -> Result<Session> {
    let bed = Bed::new(Driver::Lavapipe).display(client.display).validation(validation);
    client.env.iter().fold(bed, |bed, (name, value)| bed.env(name, value)).start()
}
