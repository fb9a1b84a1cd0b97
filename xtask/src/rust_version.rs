//! `cargo xtask rust-version`: evidence for the manifests' `rust-version`.
//!
//! Debian has no compiler of exactly that version. So an older one checks the crates, with only
//! those unstable features turned on that were stable by then. It refuses anything newer.
//!
//! `vblank-cli` is left out, as it uses `io::pipe` of Rust 1.87, which had another name before.
//! There only Clippy's `incompatible_msrv` watches, which knows the standard library alone.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use vblank_testbed::{cargo, old_rustc, output_of, target_folder};

use crate::install::commit_working_tree;
use crate::packages::published;

const RUST_VERSION: &str = env!("CARGO_PKG_RUST_VERSION");

/// What the crates and their dependencies use beyond Rust 1.85, and when it became stable.
const STABILIZED: &[(&str, &str)] = &[
    ("integer_sign_cast", "1.87"),
    ("unsigned_is_multiple_of", "1.87"),
    ("let_chains", "1.88"),
    ("slice_as_chunks", "1.88"),
];

/// The same for features of one crate, with its root. A crate without `alloc` knows no `extract_if`.
const STABILIZED_LOCAL: &[(&str, &str, &str)] = &[
    ("const_str_split_at", "1.86", "simulator/src/lib.rs"),
    ("extract_if", "1.87", "generator/core/src/lib.rs"),
];

/// Rust 1.89 was the first to accept this.
const TOO_NEW: &str = r#"pub fn f(n: u8) -> String { let a = format_args!("{n}"); a.to_string() }"#;

pub fn run() -> Result<()> {
    let features = STABILIZED.iter().filter(|&&(_, version)| version <= RUST_VERSION);
    let mut features = Vec::from_iter(features.map(|&(feature, _)| feature)).join(",");
    let attribute = format!("-Zcrate-attr=feature({features})");
    let (rustc, libraries) = old_rustc()?;
    let on_old_rust = |command: &mut Command| {
        command.env("RUSTC_BOOTSTRAP", "1").env("LD_LIBRARY_PATH", &libraries);
    };

    let scratch = tempfile::tempdir()?;
    fs::write(scratch.path().join("lib.rs"), TOO_NEW)?;
    let mut planted = Command::new(&rustc);
    planted
        .args(["lib.rs", "--crate-type=lib", "--edition=2024", &attribute])
        .current_dir(&scratch);
    on_old_rust(&mut planted);
    let refusal = output_of(&mut planted).err().map(|error| error.to_string()).unwrap_or_default();
    ensure!(refusal.contains("E0716"), "the old compiler must refuse what is too new: {refusal}");

    let copy = commit_working_tree(scratch.path())?;
    avoid_default_pointers(&copy.join("generated/v1_0.rs"))?;
    for &(feature, _, root) in STABILIZED_LOCAL.iter().filter(|row| row.1 <= RUST_VERSION) {
        let root = copy.join(root);
        fs::write(&root, format!("#![feature({feature})]\n{}", fs::read_to_string(&root)?))?;
        features = format!("{features},{feature}");
    }
    let mut check = cargo();
    check.current_dir(copy);
    check.args(["check", "--ignore-rust-version", "--keep-going", "--target-dir"]);
    check.arg(target_folder().join("rust-version"));
    let packages = published()?;
    let libraries_only = packages.iter().filter(|package| package.is_library());
    check.args(libraries_only.flat_map(|package| ["--package", &package.name]));
    check
        .env("RUSTC", &rustc)
        .env("RUSTFLAGS", format!("{attribute} -Zallow-features={features} -Awarnings"));
    on_old_rust(&mut check);
    vblank_testbed::run(&mut check)?;
    println!(
        "The published libraries pass `cargo check` on Rust 1.85 with features of {RUST_VERSION}: {features}."
    );
    Ok(())
}

/// Rust 1.88 gave raw pointers `Default`, which no feature turns on earlier. `map_memory` uses it.
fn avoid_default_pointers(file: &Path) -> Result<()> {
    let text = fs::read_to_string(file)?;
    let zeroed = "let mut data = unsafe { core::mem::zeroed() };";
    Ok(fs::write(file, text.replace("let mut data = Default::default();", zeroed))?)
}
