//! The two places that a user can get the crates from.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use vblank_testbed::{output_of, run, workspace_root};

use crate::packages::Package;

/// The folder of each unpacked package, by name.
pub type Unpacked = BTreeMap<String, PathBuf>;

pub enum Source {
    Packages(Unpacked),
    Git(PathBuf),
}

impl Source {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Packages(_) => "packages",
            Self::Git(_) => "git",
        }
    }

    /// Completes a `cargo install` command.
    pub fn install<'a>(&self, package: &str, install: &'a mut Command) -> &'a mut Command {
        match self {
            Self::Packages(folders) => {
                install.arg("--path").arg(&folders[package]).args(self.patches())
            }
            Self::Git(repository) => install.args(["--git", &url(repository), package]),
        }
    }

    /// The key that says where a dependency is.
    pub fn dependency(&self) -> String {
        match self {
            Self::Packages(_) => format!("version = {:?}", env!("CARGO_PKG_VERSION")),
            Self::Git(repository) => format!("git = {:?}", url(repository)),
        }
    }

    /// Cargo's options that put the packages in place of the published ones.
    pub fn patches(&self) -> Vec<String> {
        let Self::Packages(folders) = self else { return Vec::new() };
        let patch = |(name, folder)| format!("--config=patch.crates-io.{name}.path={folder:?}");
        folders.iter().map(patch).collect()
    }
}

fn url(repository: &Path) -> String {
    format!("file://{}", repository.display())
}

/// Makes a repository of all that `git add --all` would commit.
pub fn commit_working_tree(scratch: &Path) -> Result<PathBuf> {
    let repository = scratch.join("repository");
    let git = |folder: &Path, arguments: &[&str]| {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=xtask", "-c", "user.email=", "-c", "commit.gpgsign=false"]);
        output_of(git.args(arguments).current_dir(folder))
    };
    let files =
        git(workspace_root(), &["ls-files", "-z", "--cached", "--others", "--exclude-standard"])?;
    for file in files.split('\0').filter(|file| workspace_root().join(file).is_file()) {
        let copy = repository.join(file);
        fs::create_dir_all(copy.parent().unwrap_or(&repository))?;
        fs::copy(workspace_root().join(file), copy)
            .with_context(|| format!("cannot copy {file}"))?;
    }
    for arguments in [&["init"][..], &["add", "--all"], &["commit", "--message=The working tree"]] {
        git(&repository, arguments)?;
    }
    Ok(repository)
}

/// Runs `cargo package`, which also builds each package, and unpacks the results.
pub fn package(
    mut cargo: Command,
    repository: &Path,
    packages: &[Package],
    scratch: &Path,
) -> Result<Unpacked> {
    cargo.current_dir(repository).arg("package");
    run(cargo.args(packages.iter().map(|package| format!("--package={}", package.name))))
        .context("packaging failed; crates that depend on each other need Cargo 1.90 or later")?;
    let unpack = |Package { name, version, .. }: &Package| {
        let archive = scratch.join(format!("target/package/{name}-{version}.crate"));
        output_of(Command::new("tar").arg("-xzf").arg(archive).current_dir(scratch))?;
        Ok((name.clone(), scratch.join(format!("{name}-{version}"))))
    };
    packages.iter().map(unpack).collect()
}
