//! `cargo xtask releases`: each registry, as the preset, as the whole API and as ash.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use vblank_gen::{Registry, Selection};
use vblank_testbed::workspace_root;

use super::compile::Crate;
use super::{Case, run_all};
use crate::test::CORPUS;

pub fn run() -> Result<()> {
    let mut registries = corpus()?;
    registries.push(workspace_root().join("vk.xml"));
    let cases = registries.iter().flat_map(|path| [preset(path), whole_api(path), as_ash(path)]);
    run_all("selections of releases", cases.collect())
}

fn corpus() -> Result<Vec<PathBuf>> {
    let folder = env::var_os(CORPUS)
        .with_context(|| format!("set {CORPUS} to a folder of releases of vk.xml"))?;
    let entries = fs::read_dir(&folder).with_context(|| format!("cannot read {folder:?}"))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension() == Some("xml".as_ref()) && !path.ends_with("video.xml"));
    ensure!(!paths.is_empty(), "{CORPUS} is {folder:?}, which holds no .xml file");
    paths.sort();
    Ok(paths)
}

fn preset(path: &Path) -> Case<'_> {
    case(path, "the preset", Selection::presentation())
}

fn whole_api(path: &Path) -> Case<'_> {
    case(path, "the whole API", Selection::all())
}

/// A release that is older than ash's own must be refused.
fn as_ash(path: &Path) -> Case<'_> {
    Case::new(format!("the preset as ash of {}", path.display()), move || {
        let registry = Registry::open(path)?;
        let outcome = Crate::check_as_ash(&registry, Selection::presentation());
        if registry.release().header_version() >= 281 {
            return outcome;
        }
        ensure!(outcome.is_err_and(|error| error.to_string().contains("lacks part of ash")));
        Ok(())
    })
}

fn case<'a>(path: &'a Path, what: &str, selection: Selection) -> Case<'a> {
    Case::new(format!("{what} of {}", path.display()), move || {
        Crate::generate(&Registry::open(path)?, selection.clone())?.check_default_and_all()
    })
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_sample_of_the_corpus_compiles() {
    let registries = corpus().unwrap();
    let mut cases = super::sample(registries.iter().map(|path| preset(path)).collect(), 4);
    cases.extend(super::sample(registries.iter().map(|path| whole_api(path)).collect(), 1));
    run_all("selections of releases", cases).unwrap();
}
