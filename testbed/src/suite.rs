//! Unpacks packages from a Debian suite beside the system, which stays as it is.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::places::cached;
use crate::process::{output_of, run};

const KEYRING: &str = "/usr/share/keyrings/debian-archive-keyring.gpg";

/// The test bed's folder `name`, which `fill` makes from a suite on first use.
pub(crate) fn unpacked(
    name: &str,
    suite: &str,
    fill: impl FnOnce(Suite, &Path) -> Result<()>,
) -> Result<PathBuf> {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
    cached(name, |root| fill(Suite::open(suite, root)?, root)).with_context(|| {
        format!("cannot unpack Debian's {suite}, which needs apt-get, dpkg and a Debian mirror")
    })
}

/// An `apt-get` with a state of its own, in which nothing is installed. It needs no root.
pub(crate) struct Suite {
    state: TempDir,
}

impl Suite {
    /// Fetches the suite's package list, into a temporary folder under `scratch`.
    fn open(name: &str, scratch: &Path) -> Result<Self> {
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

    /// Unpacks packages, without what they depend on.
    pub fn unpack_alone(self, packages: &[&str], root: &Path) -> Result<()> {
        run(self.apt_get().arg("download").args(packages))?;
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
