//! `cargo xtask update`: another release of the registry takes the place of `vk.xml`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use vblank_gen::{Diff, Registry, Selection};
use vblank_testbed::workspace_root;

use crate::regen;

const REGISTRY: &str = "vk.xml";

#[derive(clap::Args)]
pub struct Args {
    /// The new vk.xml
    path: PathBuf,
}

pub fn run(args: &Args) -> Result<()> {
    match update(workspace_root(), &args.path)? {
        Some(diff) if diff.new < diff.old => {
            print!("{diff}");
            eprintln!("note: this is an older release, and the runtime may need what it lacks");
        }
        Some(diff) => print!("{diff}"),
        None => eprintln!("note: the former {REGISTRY} was unusable, so there is no diff"),
    }
    eprintln!("Updated {REGISTRY}, generated/ and Cargo.toml. Next: cargo xtask test");
    Ok(())
}

/// Changes nothing unless all of it succeeds.
fn update(root: &Path, path: &Path) -> Result<Option<Diff>> {
    // Errors should name the file that was given, not a copy of it.
    regen::generate(&Registry::open(path)?)?;
    // The copy is what counts, as another video.xml or none may lie beside it.
    let staged = tempfile::Builder::new().prefix(REGISTRY).tempfile_in(root);
    let staged = staged.with_context(|| format!("cannot write in {}", root.display()))?;
    fs::write(&staged, fs::read(path)?).context("cannot copy the registry")?;
    fs::set_permissions(&staged, root.join("Cargo.toml").metadata()?.permissions())?;
    let new = Registry::open(&staged)?;
    let bindings = regen::generate(&new)?;
    bindings.notes().iter().for_each(|note| eprintln!("note: {note}"));

    let old = Registry::open(root.join(REGISTRY)).ok();
    let diff = old.and_then(|old| old.diff(&new, &Selection::presentation()).ok());
    regen::write(&bindings, root)?;
    staged
        .persist(root.join(REGISTRY))
        .context("cannot replace vk.xml; run `cargo xtask regen`")?;
    Ok(diff)
}

#[cfg(test)]
mod tests {
    use super::*;

    const OLD: &str = include_str!("../../generator/tests/cli/small.xml");
    const MANIFEST: &str = "[features]\n# BEGIN GENERATED\n# END GENERATED\n";

    fn update_to(new: &str, manifest: &str) -> (tempfile::TempDir, Result<Option<Diff>>) {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in [(REGISTRY, OLD), ("new.xml", new), ("Cargo.toml", manifest)] {
            fs::write(root.path().join(name), text).unwrap();
        }
        let outcome = update(root.path(), &root.path().join("new.xml"));
        (root, outcome)
    }

    #[test]
    fn the_registry_the_bindings_and_the_features_are_replaced() {
        let new = OLD.replace("VK_EXT_gloss", "VK_KHR_swapchain");
        let (root, outcome) = update_to(&new, MANIFEST);
        assert!(outcome.unwrap().unwrap().to_string().contains("- extension `VK_KHR_swapchain`"));
        let read = |name| fs::read_to_string(root.path().join(name)).unwrap();
        assert_eq!(read(REGISTRY), new);
        assert!(read("Cargo.toml").contains("khr-swapchain = [\"khr-surface\"]"));
        assert!(read("generated/khr/swapchain.rs").contains("fn polish("));
    }

    #[test]
    fn a_failure_changes_nothing() {
        for (new, manifest, message) in [
            (&OLD[..900], MANIFEST, "new.xml:"),
            (&OLD.replace("[4]", "[]"), MANIFEST, "new.xml:"),
            (&OLD.replace("pixels", "texels"), "[features]\n", "BEGIN GENERATED"),
        ] {
            let (root, outcome) = update_to(new, manifest);
            assert!(outcome.unwrap_err().to_string().contains(message));
            assert_eq!(fs::read_to_string(root.path().join(REGISTRY)).unwrap(), OLD);
            assert_eq!(fs::read_to_string(root.path().join("Cargo.toml")).unwrap(), manifest);
            assert_eq!(fs::read_dir(&root).unwrap().count(), 3);
        }
    }
}
