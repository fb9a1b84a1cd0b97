//! What a package must have, beyond what `cargo package` insists on.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::packages::Package;

const KEYS: [&str; 6] =
    ["description", "license", "readme", "keywords", "categories", "rust_version"];
const LICENCES: [&str; 2] = ["LICENSE-APACHE", "LICENSE-MIT"];

/// What the package that is unpacked in `folder` lacks.
pub fn faults(package: &Package, folder: &Path) -> Vec<String> {
    let metadata = &package.metadata;
    let is_unset = |value: &Value| value.is_null() || value.as_array().is_some_and(Vec::is_empty);
    let mut missing = Vec::from_iter(KEYS.into_iter().filter(|&key| is_unset(&metadata[key])));
    if package.is_library() && is_unset(&metadata["metadata"]["docs"]["rs"]) {
        missing.push("[package.metadata.docs.rs]");
    }
    let is_absent = |file: &&str| !fs::metadata(folder.join(file)).is_ok_and(|file| file.len() > 0);
    missing.extend(LICENCES.into_iter().chain(metadata["readme"].as_str()).filter(is_absent));
    missing.iter().map(|what| format!("{} lacks {what}", package.name)).collect()
}

#[test]
fn each_planted_gap_is_named() {
    let packages = crate::packages::published().unwrap();
    let mut package = packages.into_iter().find(|package| package.name == "vblank-gen").unwrap();
    let folder = vblank_testbed::workspace_root().join("generator");
    assert_eq!(faults(&package, &folder), [""; 0]);

    package.metadata["keywords"] = Value::Array(Vec::new());
    package.metadata["metadata"] = Value::Null;
    let gaps =
        ["keywords", "[package.metadata.docs.rs]", "LICENSE-APACHE", "LICENSE-MIT", "README.md"];
    assert_eq!(
        faults(&package, &folder.join("src")),
        gaps.map(|gap| format!("vblank-gen lacks {gap}"))
    );
}
