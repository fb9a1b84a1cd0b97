//! Building the C loop, and checking programs.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use vblank_testbed::{Bed, Display, Driver, Purpose, Session, install, output_of};

pub const VBLANK: &str = env!("CARGO_BIN_EXE_vblank");

/// Lavapipe, and a folder that is the commands' current one.
pub struct Rig(pub Session);

impl Rig {
    pub fn new(display: Display) -> Self {
        Self(Bed::new(Driver::Lavapipe).display(display).validation(false).start().unwrap())
    }

    /// Builds `./loop` for the window system `headless` or `xcb`.
    pub fn with_loop(self, system: &str) -> Self {
        install(&[Purpose::C]).unwrap();
        let mut gcc = Command::new("gcc");
        gcc.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/check/loop"));
        gcc.args(["-g", "-Wall", "-Werror", "loop.c", &format!("{system}.c"), "-lvulkan", "-lxcb"]);
        output_of(gcc.arg("-o").arg(self.path("loop"))).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.folder().join(name)
    }

    /// Runs a line in a shell that finds `vblank`.
    pub fn shell(&self, line: &str) -> Output {
        let folder = Path::new(VBLANK).parent().unwrap().display();
        let mut command = self.0.command("sh");
        command.env("PATH", format!("{folder}:{}", std::env::var("PATH").unwrap()));
        command.current_dir(self.0.folder()).args(["-c", line]).output().unwrap()
    }

    /// Returns the scenarios of `vblank check --json ARGUMENTS`, once the status agrees with them.
    #[track_caller]
    pub fn check(&self, arguments: &str) -> Vec<Value> {
        let output = self.shell(&format!("vblank check --json {arguments}"));
        let report: Value =
            serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"));
        let scenarios = report["scenarios"].as_array().unwrap().clone();
        let fails = scenarios.iter().any(|scenario| scenario["verdict"] == "fail");
        assert_eq!(output.status.code(), Some(fails.into()), "{report:#}");
        assert!(report["version"] == 1 && !scenarios.is_empty());
        scenarios
    }
}

pub fn causes(scenario: &Value) -> Vec<&str> {
    let findings = scenario["findings"].as_array().unwrap();
    findings.iter().map(|finding| finding["cause"].as_str().unwrap()).collect()
}

/// These runs mostly wait for vertical blanks, so several fit side by side.
pub fn side_by_side<T: Sync>(cases: &[T], test: impl Fn(&T) + Sync) {
    std::thread::scope(|scope| {
        for share in cases.chunks(cases.len().div_ceil(4)) {
            scope.spawn(|| share.iter().for_each(&test));
        }
    });
}
