//! What the user must do so that their Cargo workspace uses a generated crate.

use std::fs;
use std::path::{self, Path, PathBuf};

/// The manifest of the workspace that `folder` is the root of or lies in.
pub fn enclosing(folder: &Path) -> Option<PathBuf> {
    let is_workspace = |manifest: &PathBuf| {
        fs::read_to_string(manifest)
            .is_ok_and(|text| text.lines().any(|line| line.starts_with("[workspace")))
    };
    resolved(folder).ancestors().map(|folder| folder.join("Cargo.toml")).find(is_workspace)
}

/// The folder whose manifest Cargo reads `[patch]` from, for a package's manifest or folder.
pub fn root(package: &Path) -> PathBuf {
    let mut folder = resolved(package);
    if folder.is_file() {
        folder.pop();
    }
    enclosing(&folder).and_then(|manifest| Some(manifest.parent()?.to_owned())).unwrap_or(folder)
}

/// The lines that put the crate in `out` in the place of ash.
pub fn ash_lines(root: &Path, out: &Path, name: &str) -> String {
    let out = resolved(out);
    let shared =
        root.ancestors().zip(0..).find_map(|(up, steps)| Some((steps, out.strip_prefix(up).ok()?)));
    let path = match shared {
        Some((steps, rest)) => Path::new(&"../".repeat(steps)).join(rest),
        None => out.clone(),
    };
    let path = serde_json::json!(path.to_string_lossy().replace(path::MAIN_SEPARATOR, "/"));
    // Cargo patches a package only with one of the same name.
    let lines = match name {
        "ash" => format!("[patch.crates-io]\nash = {{ path = {path} }}"),
        _ => format!("[dependencies]\nash = {{ package = \"{name}\", path = {path} }}"),
    };
    format!("\nAdd to {}:\n\n{lines}\n", root.join("Cargo.toml").display())
}

/// The versions of ash in the workspace's lock file.
pub fn locked_ash_versions(root: &Path) -> Vec<String> {
    let lock = fs::read_to_string(root.join("Cargo.lock")).unwrap_or_default().replace('\r', "");
    let entries = lock.split("\nname = \"ash\"\nversion = \"").skip(1);
    entries.filter_map(|entry| Some(entry.split_once('"')?.0.to_owned())).collect()
}

fn resolved(path: &Path) -> PathBuf {
    let absolute = path::absolute(path).unwrap_or_else(|_| path.to_owned());
    // On Windows `absolute` has removed `..`, and `canonicalize` would give a path that Cargo refuses.
    if cfg!(windows) { absolute } else { absolute.canonicalize().unwrap_or(absolute) }
}
