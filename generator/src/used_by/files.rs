//! Finds and reads a package's source files.

use std::fs;
use std::path::{Path, PathBuf};

use super::packages::Package;
use crate::{Error, output};

/// Cargo builds these only for the user's own packages.
const LOCAL_ONLY: [&str; 3] = ["tests", "examples", "benches"];

/// The path and the text of each Rust file that vblank-gen did not write, sorted by path.
pub fn sources(package: &Package) -> Result<Vec<(PathBuf, String)>, Error> {
    let mut paths = package.roots.clone();
    let outside = package.roots.iter().filter_map(|root| root.parent()?.canonicalize().ok());
    let home = package.folder.canonicalize().unwrap_or_default();
    let mut pending: Vec<_> = outside.filter(|folder| !folder.starts_with(&home)).collect();
    pending.push(package.folder.clone());
    // Links may form a circle.
    let mut visited = std::collections::HashSet::new();
    while let Some(folder) = pending.pop() {
        if !visited.insert(folder.canonicalize().unwrap_or_default()) {
            continue;
        }
        for path in fs::read_dir(&folder).into_iter().flatten().flatten().map(|it| it.path()) {
            if !path.is_dir() {
                paths.extend(Some(path).filter(|path| path.extension() == Some("rs".as_ref())));
            } else if may_hold_sources(package, &path) {
                pending.push(path);
            }
        }
    }
    // Of two paths to one file, the first in order is kept.
    paths.sort_by(|a, b| b.cmp(a));

    let mut sources = Vec::new();
    while let Some(path) = paths.pop() {
        if !path.is_file() || !visited.insert(path.canonicalize().unwrap_or_default()) {
            continue;
        }
        let bytes = fs::read(&path).map_err(|cause| Error::io("read", &path, &cause))?;
        let text = String::from_utf8_lossy(&bytes).into_owned();
        if !output::is_generated(&text) {
            if package.is_local {
                paths.extend(files_above(&text).map(|name| path.with_file_name(name)));
            }
            sources.push((path, text));
        }
    }
    sources.sort();
    Ok(sources)
}

/// What `#[path = "../a.rs"]` and `include!("../a.rs")` name, which may lie outside the package.
fn files_above(text: &str) -> impl Iterator<Item = &str> {
    text.split('"').filter(|name| name.starts_with("../") && name.ends_with(".rs"))
}

fn may_hold_sources(package: &Package, folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let is_unbuilt = !package.is_local
        && LOCAL_ONLY.contains(&&*name)
        && folder.parent() == Some(&package.folder);
    // The first marks another package, and the second Cargo's target folder.
    let is_foreign = ["Cargo.toml", "CACHEDIR.TAG"].iter().any(|mark| folder.join(mark).exists());
    !(name.starts_with('.') || is_unbuilt || is_foreign)
}
