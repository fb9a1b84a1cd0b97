//! `cargo xtask api`: snapshots of the public API, so that a break shows up in review.
//!
//! They come from rustdoc's JSON, which is read loosely: the crates that read it strictly take one
//! format each, and the project pins no toolchain.

mod listing;
mod spelling;
#[cfg(all(test, unix))]
mod tests;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;
use vblank_testbed::{cargo, output_of, target_folder, workspace_root};

use crate::packages::{Package, published};

/// Writes the snapshots of the libraries, and of the programs' help.
pub fn run() -> Result<()> {
    for (path, listing) in listings()? {
        fs::write(&path, listing).with_context(|| format!("cannot write {path:?}"))?;
    }
    let mut help = cargo();
    help.args(["test", "--quiet", "--package=vblank-cli", "--package=vblank-gen", "--test=help"]);
    vblank_testbed::run(help.env("INSTA_UPDATE", "always"))
}

fn folder() -> PathBuf {
    workspace_root().join("xtask/src/api")
}

/// Where each library's snapshot is, and what it should hold.
fn listings() -> Result<Vec<(PathBuf, String)>> {
    let libraries = Vec::from_iter(published()?.into_iter().filter(Package::is_library));
    let mut doc = cargo();
    doc.args(["doc", "--no-deps", "--lib"]).env("RUSTDOC", folder().join("rustdoc.sh"));
    doc.arg("--target-dir").arg(target_folder());
    for library in &libraries {
        doc.args(["--package", &library.name]);
        // `generate` gives the same items by another way.
        for feature in library.features.keys().filter(|&feature| feature != "generate") {
            doc.arg(format!("--features={}/{feature}", library.name));
        }
    }
    output_of(doc.env("RUSTDOCFLAGS", "--output-format=json"))?;

    let listing = |library: &Package| {
        let features = library.features.iter();
        let features = features.map(|(name, implied)| format!("feature {name} = {implied:?}\n"));
        let json = target_folder().join(format!("doc/{}.json", library.name.replace('-', "_")));
        let text = String::from_iter(features) + &listing::of(&read(&json)?)?;
        Ok((folder().join(format!("snapshots/{}.txt", library.name)), text))
    };
    libraries.iter().map(listing).collect()
}

fn read(json: &Path) -> Result<Value> {
    let text = fs::read_to_string(json).with_context(|| format!("cannot read {json:?}"))?;
    Ok(serde_json::from_str(&text)?)
}
