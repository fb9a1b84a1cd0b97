//! A Cargo project outside the workspace, built on one ash or the other.

use std::fmt;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};
use vblank_testbed::{cargo, output_of, target_folder, workspace_root};

use crate::cost::{Cost, measure};
use crate::program::executable_of;

pub enum Ash {
    /// From crates.io.
    Released,
    /// Written by `vblank-gen` to this folder.
    Generated(PathBuf),
}

impl fmt::Display for Ash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Released => "ash",
            Self::Generated(_) => "the generated ash",
        })
    }
}

pub struct Project {
    /// Relative to the workspace's root.
    folder: &'static str,
}

impl Project {
    pub fn at(folder: &'static str) -> Self {
        Self { folder }
    }

    /// Writes the replacement, by the command that a user would.
    pub fn generate_ash(&self) -> Result<Ash> {
        let out = scratch().join("ash-for").join(self.folder);
        let mut generate = cargo();
        generate.args(["run", "--quiet", "--package", "vblank-gen", "--", "generate"]);
        generate.args(["--compat", "ash", "--crate", "ash", "--used-by"]).arg(self.manifest());
        vblank_testbed::run(generate.arg("--out").arg(&out))?;
        Ok(Ash::Generated(out))
    }

    /// Builds the project's program, and returns where it is until the next build.
    pub fn build(&self, ash: &Ash) -> Result<PathBuf> {
        self.switch_to(ash)?;
        executable_of(self.cargo("build", ash).arg("--target-dir").arg(scratch()))
    }

    pub fn time_clean_build(&self, package: &str, ash: &Ash) -> Result<Cost> {
        self.switch_to(ash)?;
        let target = tempfile::tempdir()?;
        let mut build = self.cargo("build", ash);
        build.args(["--quiet", "--package", package, "--target-dir"]).arg(target.path());
        // A wrapper such as sccache would answer from its cache.
        measure(build.env("RUSTC_WRAPPER", ""))
    }

    fn switch_to(&self, ash: &Ash) -> Result<()> {
        output_of(&mut self.cargo("generate-lockfile", ash))?;
        // Cargo only warns of a patch that it does not use, and ash would be compared with itself.
        let tree = output_of(self.cargo("tree", ash).args(["--invert=ash", "--depth=0"]))?;
        let is_generated = tree.contains("ash-for");
        ensure!(is_generated == matches!(ash, Ash::Generated(_)), "Cargo chose {tree} for {ash}");
        Ok(())
    }

    fn cargo(&self, subcommand: &str, ash: &Ash) -> Command {
        let mut command = cargo();
        command.args([subcommand, "--manifest-path"]).arg(self.manifest());
        if let Ash::Generated(folder) = ash {
            command.arg("--config").arg(format!("patch.crates-io.ash.path={folder:?}"));
        }
        command
    }

    fn manifest(&self) -> PathBuf {
        workspace_root().join(self.folder).join("Cargo.toml")
    }
}

/// One target folder serves every build, so that what does not depend on ash is built once.
fn scratch() -> PathBuf {
    target_folder().join("ecosystem")
}
