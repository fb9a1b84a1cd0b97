//! Asks Cargo for a package's dependency tree.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use serde_json::Value;

use crate::diagnostic::{Diagnostic, Fallible};

pub struct Package {
    pub name: String,
    pub version: String,
    pub folder: PathBuf,
    /// It is the user's own, and not from a registry or a git repository.
    pub is_local: bool,
    /// The root source file of each target that can be built.
    pub roots: Vec<PathBuf>,
    /// The versions of ash that it depends on directly.
    pub ash: Vec<String>,
}

/// The package and all it depends on, for every platform and with all its features. For the root
/// manifest of a workspace, that of every member. The user's own packages come first.
pub fn tree(manifest: &Path) -> Fallible<Vec<Package>> {
    let given = if manifest.is_dir() { manifest.join("Cargo.toml") } else { manifest.to_owned() };
    let manifest =
        std::path::absolute(&given).ok().filter(|path| path.is_file()).ok_or_else(|| {
            Diagnostic::new(format!("there is no manifest at {}", given.display()))
                .help("give the path of the package's Cargo.toml")
        })?;
    let workspace = cargo(&manifest, &["locate-project", "--workspace"])?;
    let workspace = Path::new(text(&workspace["root"]));
    let metadata = keeping(&workspace.with_file_name("Cargo.lock"), || {
        cargo(&manifest, &["metadata", "--format-version=1", "--all-features"])
    })?;

    let (packages, nodes) = (by_id(&metadata["packages"]), by_id(&metadata["resolve"]["nodes"]));
    let is_workspace = workspace.canonicalize().ok() == manifest.canonicalize().ok();
    let mut pending: Vec<_> = match metadata["resolve"]["root"].as_str() {
        Some(root) if !is_workspace => vec![root],
        _ => list(&metadata["workspace_members"]).map(text).collect(),
    };
    let (mut seen, mut tree) = (BTreeSet::new(), Vec::new());
    while let Some(id) = pending.pop() {
        let (Some(package), Some(node)) = (packages.get(id), nodes.get(id)) else { continue };
        if seen.insert(id) {
            let dependencies = || list(&node["dependencies"]).map(text);
            pending.extend(dependencies());
            tree.push(describe(package, dependencies().filter_map(|id| packages.get(id).copied())));
        }
    }
    tree.sort_by_key(|it| (!it.is_local, it.name.clone(), it.version.clone()));
    Ok(tree)
}

fn describe<'a>(package: &Value, dependencies: impl Iterator<Item = &'a Value>) -> Package {
    let [name, version] = ["name", "version"].map(|key| text(&package[key]).to_owned());
    let is_local = package["source"].is_null();
    let is_built = |target: &&Value| {
        is_local || !matches!(text(&target["kind"][0]), "test" | "example" | "bench" | "bin")
    };
    let roots = list(&package["targets"]).filter(is_built).map(|it| text(&it["src_path"]).into());
    let mut folder = PathBuf::from(text(&package["manifest_path"]));
    folder.pop();
    let ash = dependencies.filter(|it| it["name"] == "ash").map(|it| text(&it["version"]).into());
    Package { name, version, folder, is_local, roots: roots.collect(), ash: ash.collect() }
}

fn cargo(manifest: &Path, arguments: &[&str]) -> Fallible<Value> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args(arguments).args(["--quiet", "--color=never", "--manifest-path"]).arg(manifest);
    // Cargo looks for its configuration from the current folder upwards.
    let output = cargo.current_dir(manifest.parent().unwrap_or(manifest)).output();
    let output = output.map_err(|why| Diagnostic::new(format!("cannot run Cargo: {why}")))?;
    serde_json::from_slice(&output.stdout).ok().filter(|_| output.status.success()).ok_or_else(
        || {
            Diagnostic::new(format!(
                "Cargo cannot resolve the dependencies of {}",
                manifest.display()
            ))
            .help(format!("Cargo says:\n{}", String::from_utf8_lossy(&output.stderr).trim_end()))
        },
    )
}

/// Leaves `file` as it was, whatever `action` does to it. `cargo metadata` updates the lock file.
fn keeping<T>(file: &Path, action: impl FnOnce() -> T) -> T {
    let (existed, before) = (file.exists(), fs::read(file).ok());
    let result = action();
    // A lock file that stays updated does no harm, so a failure here is not reported.
    match before {
        Some(before) if fs::read(file).is_ok_and(|now| now != before) => {
            drop(fs::write(file, before))
        }
        None if !existed => drop(fs::remove_file(file)),
        _ => {}
    }
    result
}

fn by_id(objects: &Value) -> BTreeMap<&str, &Value> {
    list(objects).map(|object| (text(&object["id"]), object)).collect()
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}
