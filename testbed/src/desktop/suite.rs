//! Unpacks packages from a Debian suite other than the system's, which stays as it is.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::process::{output_of, run};

const KEYRING: &str = "/usr/share/keyrings/debian-archive-keyring.gpg";

/// An `apt-get` with a state of its own, in which nothing is installed. It needs no root.
pub(super) struct Suite {
    state: TempDir,
}

impl Suite {
    /// Fetches the suite's package list, into a temporary folder under `scratch`.
    pub fn open(name: &str, scratch: &Path) -> Result<Self> {
        let suite = Self { state: tempfile::tempdir_in(scratch)? };
        let state = suite.state.path();
        for folder in ["lists/partial", "cache/archives/partial", "no-sources"] {
            fs::create_dir_all(state.join(folder))?;
        }
        fs::write(state.join("status"), "")?;
        let source = format!("deb [signed-by={KEYRING}] {} {name} main\n", system_mirror()?);
        fs::write(state.join("sources.list"), source)?;
        run(suite.apt_get().args(["update", "--error-on=any"]))?;
        Ok(suite)
    }

    /// Unpacks one package, without what it depends on.
    pub fn unpack_alone(self, package: &str, root: &Path) -> Result<()> {
        run(self.apt_get().args(["download", package]))?;
        self.unpack_archives(root)
    }

    /// Unpacks packages, and all that they depend on.
    pub fn unpack_with_dependencies(self, packages: &[&str], root: &Path) -> Result<()> {
        let options = ["install", "--yes", "--download-only", "--no-install-recommends"];
        run(self.apt_get().args(options).args(packages))?;
        self.unpack_archives(root)
    }

    fn unpack_archives(&self, root: &Path) -> Result<()> {
        for entry in fs::read_dir(self.state.path().join("cache/archives"))? {
            let archive = entry?.path();
            if archive.extension().is_some_and(|extension| extension == "deb") {
                output_of(Command::new("dpkg").arg("-x").arg(archive).arg(root))?;
            }
        }
        Ok(())
    }

    fn apt_get(&self) -> Command {
        let state = self.state.path();
        let mut command = Command::new("apt-get");
        for (option, path) in [
            ("Dir::Etc::SourceList", "sources.list"),
            ("Dir::Etc::SourceParts", "no-sources"),
            ("Dir::State::Lists", "lists"),
            ("Dir::State::status", "status"),
            ("Dir::Cache", "cache"),
        ] {
            command.arg("-o").arg(format!("{option}={}", state.join(path).display()));
        }
        command.arg("-qq").current_dir(state.join("cache/archives")).stdout(std::io::stderr());
        command
    }
}

/// Where the system gets Debian's main archive from.
fn system_mirror() -> Result<String> {
    let mut sources = Command::new("apt-get");
    sources.args(["indextargets", "--no-release-info", "--format", "$(REPO_URI)"]);
    let sources = output_of(&mut sources)?;
    let mirror = sources.lines().find(|uri| uri.trim_end_matches('/').ends_with("/debian"));
    mirror.map(str::to_owned).context("none of apt's sources is a Debian mirror")
}
