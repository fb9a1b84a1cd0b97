//! Checks a generated crate with rustc alone, which spares Cargo's start-up and lock.

use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use tempfile::TempDir;
use vblank_gen::{Bindings, Compat, Generator, Registry, Selection};
use vblank_testbed::output_of;

pub struct Crate {
    bindings: Bindings,
    folder: TempDir,
}

impl Crate {
    pub fn generate(registry: &Registry, selection: Selection) -> Result<Self> {
        Self::of(Generator::new(registry, selection).cargo_features(true))
    }

    /// Compiles the replacement for ash with all its features but `loaded`.
    pub fn check_as_ash(registry: &Registry, selection: Selection) -> Result<()> {
        let subject = Self::of(Generator::new(registry, selection).compat(Compat::Ash))?;
        subject.check(&["debug", "linked", "std"])
    }

    fn of(generator: Generator<'_>) -> Result<Self> {
        let (bindings, folder) = (generator.crate_name("checked").generate()?, TempDir::new()?);
        bindings.write(&folder)?;
        Ok(Self { bindings, folder })
    }

    /// The features of its versions and extensions.
    pub fn features(&self) -> Vec<&str> {
        self.bindings.features().collect()
    }

    /// Compiles it with its default features, and again with all if that is more.
    pub fn check_default_and_all(&self) -> Result<()> {
        let manifest = fs::read_to_string(self.folder.path().join("Cargo.toml"))?;
        let list = manifest.split_once("\ndefault = [").and_then(|(_, rest)| rest.split_once(']'));
        let list = list.context("the manifest has no default features")?.0;
        let default = Vec::from_iter(list.split('"').skip(1).step_by(2));
        self.check(&default).context("with default features")?;
        let all = self.features();
        if self.bindings.implied_features(default).len() < all.len() {
            self.check(&[&all[..], &["debug"]].concat()).context("with all features")?;
        }
        Ok(())
    }

    /// Compiles it with these features and what they imply. A warning is an error.
    ///
    /// `loaded` stays off, as it needs another crate. Its code is the same for every selection.
    pub fn check(&self, features: &[&str]) -> Result<()> {
        let mut on = self.bindings.implied_features(features.iter().copied());
        on.extend(features.iter().filter(|feature| ["debug", "linked", "std"].contains(feature)));
        let out = TempDir::new()?;
        // In a file, the hundreds of features stay out of an error's message.
        let arguments = out.path().join("arguments");
        let lines = on.iter().map(|feature| format!("--cfg=feature=\"{feature}\"\n"));
        fs::write(&arguments, String::from_iter(lines))?;

        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
        rustc.arg(self.folder.path().join("src/lib.rs")).arg(format!("@{}", arguments.display()));
        rustc.args([
            "--edition=2024",
            "--crate-type=lib",
            "--emit=metadata",
            "--error-format=short",
        ]);
        rustc.args(["--deny=warnings", "--deny=missing_docs", "--out-dir"]).arg(out.path());
        output_of(&mut rustc).map(drop)
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_warning_planted_behind_an_implied_feature_is_caught() {
    let registry = Registry::open(vblank_testbed::workspace_root().join("vk.xml")).unwrap();
    let subject = Crate::generate(&registry, Selection::presentation()).unwrap();
    let root = subject.folder.path().join("src/lib.rs");
    let planted = "#[cfg(feature = \"khr-surface\")] fn planted() {}\n";
    fs::write(&root, fs::read_to_string(&root).unwrap() + planted).unwrap();
    subject.check(&[]).unwrap();
    let error = subject.check(&["khr-swapchain"]).unwrap_err().to_string();
    assert!(error.contains("`planted` is never used"), "{error}");
}
