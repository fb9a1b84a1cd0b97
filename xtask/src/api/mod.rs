//! `cargo xtask api`: checks that all that was released is still there, unchanged.
//!
//! `released/` lists each crate's API as it was last released, so no git history is needed.

mod library;
mod listing;
mod program;
#[cfg(all(test, unix))]
mod tests;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use vblank_testbed::{cargo, output_of, target_folder, workspace_root};

use self::listing::Listing;
use crate::packages::{Package, published};

/// Published only because other crates of ours need them. They promise nothing.
const INTERNAL: [&str; 2] = ["vblank-gen-core", "vblank-gen-registry"];

/// Each program's package, and the snapshot that its tests hold its `--help` to.
const PROGRAMS: [(&str, &str); 2] = [
    ("vblank-cli", "cli/tests/help/snapshots/help__help.snap"),
    ("vblank-gen", "generator/tests/help/snapshots/help__help.snap"),
];

#[derive(clap::Args)]
pub struct Args {
    /// Record today's API as released, when making a release
    #[arg(long)]
    record: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let listings = listings()?;
    if args.record {
        return listings.iter().try_for_each(|(package, listing)| {
            let path = folder().join(format!("released/{package}.txt"));
            fs::write(&path, listing.to_string()).with_context(|| format!("cannot write {path:?}"))
        });
    }
    let (mut kept, mut breaks) = (0, String::new());
    for entry in fs::read_dir(folder().join("released"))? {
        let path = entry?.path();
        let package = path.file_stem().unwrap_or_default().to_string_lossy();
        let released = Listing::parse(&read(&path)?);
        let today = listings.get(&*package).with_context(|| format!("{package} is gone"))?;
        breaks += &released.breaks_in(today, &package);
        kept += released.len();
    }
    ensure!(breaks.is_empty(), "released API is gone or changed (- released, + today):\n{breaks}");
    ensure!(kept > 0, "no released API is recorded");
    println!("All {kept} facts of the released API still hold.");
    Ok(())
}

fn folder() -> PathBuf {
    workspace_root().join("xtask/src/api")
}

/// Today's API, by package.
fn listings() -> Result<BTreeMap<String, Listing>> {
    let mut libraries = published()?;
    libraries.retain(|package| package.is_library() && !INTERNAL.contains(&&*package.name));
    document(&libraries)?;

    let mut listings = BTreeMap::<String, Listing>::new();
    for package in &libraries {
        let json = target_folder().join(format!("doc/{}.json", package.name.replace('-', "_")));
        let listing = listings.entry(package.name.clone()).or_default();
        library::list_items(&json, listing).with_context(|| format!("cannot read {json:?}"))?;
        library::list_features(package, listing);
    }
    for (package, snapshot) in PROGRAMS {
        let help = read(&workspace_root().join(snapshot))?;
        program::list_options(&help, listings.entry(package.into()).or_default());
    }
    Ok(listings)
}

/// Has rustdoc describe the libraries in JSON.
fn document(libraries: &[Package]) -> Result<()> {
    let mut doc = cargo();
    doc.args(["doc", "--no-deps", "--lib"]).env("RUSTDOC", folder().join("rustdoc.sh"));
    doc.arg("--target-dir").arg(target_folder());
    for library in libraries {
        doc.args(["--package", &library.name]);
        // What `generate` gives is whatever the user's registry has.
        let features = library.features.keys();
        for feature in features.filter(|name| !library.enabled_by(name).contains("generate")) {
            doc.arg(format!("--features={}/{feature}", library.name));
        }
    }
    output_of(doc.env("RUSTDOCFLAGS", "--output-format=json --cap-lints=allow")).map(drop)
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {path:?}"))
}
