//! A crate outside the workspace that depends on `vblank-vk`.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use vblank_testbed::{cargo, workspace_root};

pub struct Project {
    pub folder: PathBuf,
}

/// All projects share one target folder, so that each dependency is built once.
fn shared_folder() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("dependents")
}

pub fn case(name: &str) -> PathBuf {
    workspace_root().join("tests/dependents/cases").join(format!("{name}.rs"))
}

fn dependency(features: &[&str]) -> String {
    let root = workspace_root();
    format!(
        "[dependencies.vblank-vk]\npath = {root:?}\ndefault-features = false\nfeatures = {features:?}\n"
    )
}

impl Project {
    /// Each case becomes a program. Default features are off.
    pub fn new(name: &str, features: &[&str], cases: &[&str]) -> Self {
        let root = workspace_root();
        let mut manifest = format!(
            "[workspace]\n[package]\nname = {name:?}\nedition = \"2024\"\n\
             [profile.dev]\ndebug = false\nincremental = false\n{}",
            dependency(features)
        );
        manifest.extend(
            cases.iter().map(|name| format!("[[bin]]\nname = {name:?}\npath = {:?}\n", case(name))),
        );
        let folder = shared_folder().join(name);
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        // The workspace's versions are already downloaded.
        fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        Self { folder }
    }

    /// Adds an empty library that asks `vblank-vk` for these features.
    pub fn with_library(self, name: &str, features: &[&str]) -> Self {
        let folder = self.folder.join(name);
        fs::create_dir_all(folder.join("src")).unwrap();
        fs::write(folder.join("src/lib.rs"), "").unwrap();
        let package = format!("[package]\nname = {name:?}\nedition = \"2024\"\n");
        fs::write(folder.join("Cargo.toml"), package + &dependency(features)).unwrap();
        let manifest = self.folder.join("Cargo.toml");
        let line = format!("[dependencies.{name}]\npath = {name:?}\n");
        fs::write(&manifest, fs::read_to_string(&manifest).unwrap() + &line).unwrap();
        self
    }

    pub fn cargo(&self, subcommand: &str) -> Command {
        let mut command = cargo();
        command.args([subcommand, "--offline"]).current_dir(&self.folder);
        command.env("CARGO_TARGET_DIR", shared_folder().join("target"));
        command.env_remove("VBLANK_REGISTRY").env_remove("VBLANK_EXTENSIONS");
        command
    }

    pub fn check(&self, env: &[(&str, &OsStr)]) -> Build {
        let mut command = self.cargo("check");
        command.args(["--keep-going", "--message-format=json"]).envs(env.iter().copied());
        let output = command.output().unwrap();
        let stdout = String::from_utf8_lossy(&output.stdout);
        let messages: Vec<Value> = stdout.lines().map(|line| line.parse().unwrap()).collect();
        let rendered =
            messages.iter().filter_map(|message| message["message"]["rendered"].as_str());
        let log = String::from_iter(rendered) + &String::from_utf8_lossy(&output.stderr);
        Build { succeeded: output.status.success(), messages, log }
    }
}

pub struct Build {
    pub succeeded: bool,
    messages: Vec<Value>,
    /// What a user would have read.
    pub log: String,
}

impl Build {
    #[track_caller]
    pub fn assert_clean(&self) {
        assert!(self.succeeded && !self.log.contains("warning"), "{}", self.log);
    }

    /// The line and code of each error in a case.
    pub fn errors(&self, case: &str) -> Vec<(usize, String)> {
        let mut errors: Vec<_> = (self.messages.iter())
            .filter(|message| message["target"]["name"] == case)
            .map(|message| &message["message"])
            .filter(|diagnostic| diagnostic["level"] == "error")
            .filter_map(|error| {
                let place =
                    error["spans"].as_array()?.iter().find(|span| span["is_primary"] == true)?;
                let code = error["code"]["code"].as_str().unwrap_or("no code");
                Some((place["line_start"].as_u64()? as usize, code.to_owned()))
            })
            .collect();
        errors.sort();
        errors.dedup();
        errors
    }

    /// Whether `vblank-vk` was compiled anew, as it is whenever its build script has run.
    pub fn rebuilt_bindings(&self) -> bool {
        self.find(|message| {
            message["target"]["name"] == "vblank_vk" && message["fresh"].is_boolean()
        })["fresh"]
            == false
    }

    fn find(&self, wanted: impl Fn(&Value) -> bool) -> &Value {
        let found = self.messages.iter().find(|message| wanted(message));
        found.unwrap_or_else(|| panic!("vblank-vk was not built:\n{}", self.log))
    }
}
