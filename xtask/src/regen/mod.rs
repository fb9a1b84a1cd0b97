//! `cargo xtask regen`: `generated/`, and the features in the root manifest.

mod features;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use vblank_gen::{Bindings, Generator, Registry, Selection};
use vblank_testbed::workspace_root;

const BEGIN: &str = "# BEGIN GENERATED";
const END: &str = "# END GENERATED";
const FOLDER: &str = "generated";
const MANIFEST: &str = "Cargo.toml";

#[derive(clap::Args, Default)]
pub struct Args {
    /// Write nothing, and fail if anything is out of date
    #[arg(long)]
    check: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let root = workspace_root();
    let registry = Registry::open(root.join("vk.xml"))?;
    let bindings = generate(&registry)?;
    bindings.notes().iter().for_each(|note| eprintln!("note: {note}"));
    let (release, files) = (registry.release(), bindings.files().count());
    if args.check {
        let stale = outdated(&bindings, root)?;
        let list = String::from_iter(stale.iter().map(|path| format!("\n  {}", path.display())));
        ensure!(stale.is_empty(), "run `cargo xtask regen`, as these are out of date:{list}");
        println!("The {files} generated files and the manifest match vk.xml {release}.");
    } else {
        let changed = write(&bindings, root)?.len();
        println!("Generated {files} files from vk.xml {release}; {changed} changed.");
    }
    Ok(())
}

/// The bindings that `vblank-vk` ships.
pub fn generate(registry: &Registry) -> Result<Bindings> {
    Ok(Generator::new(registry, Selection::presentation()).cargo_features(true).generate()?)
}

/// Brings the workspace at `root` up to date, and returns the files that changed.
pub fn write(bindings: &Bindings, root: &Path) -> Result<Vec<PathBuf>> {
    let stale = outdated(bindings, root)?;
    bindings.overwrite(root.join(FOLDER))?;
    if let Some(manifest) = changed_manifest(bindings, root)? {
        // Half a manifest would stop Cargo from running this again.
        let (aside, path) = (root.join("Cargo.toml.new"), root.join(MANIFEST));
        fs::write(&aside, manifest)
            .and_then(|()| fs::rename(&aside, &path))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(stale)
}

fn outdated(bindings: &Bindings, root: &Path) -> Result<Vec<PathBuf>> {
    let files = bindings.outdated(root.join(FOLDER))?;
    let manifest = changed_manifest(bindings, root)?.map(|_| MANIFEST.into());
    Ok(files.iter().map(|file| Path::new(FOLDER).join(file)).chain(manifest).collect())
}

fn changed_manifest(bindings: &Bindings, root: &Path) -> Result<Option<String>> {
    let path = root.join(MANIFEST);
    let old =
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    let (_mark, features) = (bindings.files().find(|(name, _)| *name == "features.toml"))
        .and_then(|(_, text)| text.split_once('\n'))
        .context("the generator made no features.toml")?;
    let features = features::complete(features, &Vec::from_iter(bindings.features()));
    let new = splice(&old, &features).with_context(|| {
        format!("{} needs the lines `{BEGIN}` and `{END}` under [features]", path.display())
    })?;
    Ok((new != old).then_some(new))
}

fn splice(manifest: &str, block: &str) -> Option<String> {
    let mark = manifest.find(BEGIN)?;
    let start = mark + manifest[mark..].find('\n')? + 1;
    let end = start + manifest[start..].find(END)?;
    Some([&manifest[..start], block, &manifest[end..]].concat())
}

#[cfg(test)]
mod tests {
    use std::sync::LazyLock;

    use super::*;

    static FRESH: LazyLock<Bindings> = LazyLock::new(|| {
        generate(&Registry::open(workspace_root().join("vk.xml")).unwrap()).unwrap()
    });

    fn committed(path: impl AsRef<Path>) -> String {
        fs::read_to_string(workspace_root().join(path)).unwrap()
    }

    fn workspace_with(manifest: &str) -> tempfile::TempDir {
        let root = tempfile::tempdir().unwrap();
        fs::write(root.path().join(MANIFEST), manifest).unwrap();
        root
    }

    #[test]
    fn what_is_committed_is_fresh() {
        assert_eq!(outdated(&FRESH, workspace_root()).unwrap(), [] as [PathBuf; 0]);
    }

    #[test]
    fn every_feature_of_the_preset_is_recorded_so_that_it_stays() {
        let extensions = FRESH.features().filter(|name| !name.starts_with("vulkan-"));
        let missing: Vec<_> =
            extensions.filter(|name| features::own().all(|own| own != *name)).collect();
        assert_eq!(missing, [""; 0], "add these to extension-features.txt");
    }

    #[test]
    fn the_features_fit_on_crates_io() {
        let packages = crate::packages::published().unwrap();
        let package = packages.iter().find(|package| package.name == "vblank-vk").unwrap();
        assert!((250..=300).contains(&package.metadata["features"].as_object().unwrap().len()));
    }

    #[test]
    fn deleted_output_and_features_come_back_the_same() {
        let root = workspace_with(&splice(&committed(MANIFEST), "").unwrap());
        let written = write(&FRESH, root.path()).unwrap();
        assert_eq!(written.len(), FRESH.files().count() + 1);
        for path in written {
            let text = fs::read_to_string(root.path().join(&path)).unwrap();
            assert!(text == committed(&path), "{path:?} differs");
        }
    }

    #[test]
    fn damage_is_found_and_repaired() {
        let root = workspace_with(&committed(MANIFEST));
        let root = root.path();
        write(&FRESH, root).unwrap();
        fs::write(root.join("generated/mod.rs"), "<<<<<<< a merge went wrong").unwrap();
        fs::write(root.join(MANIFEST), splice(&committed(MANIFEST), "a = []\n").unwrap()).unwrap();
        assert_eq!(outdated(&FRESH, root).unwrap(), ["generated/mod.rs", MANIFEST].map(Path::new));
        write(&FRESH, root).unwrap();
        assert!(outdated(&FRESH, root).unwrap().is_empty());
    }

    #[test]
    fn a_manifest_without_marks_changes_nothing() {
        let root = workspace_with("[features]\n");
        assert!(write(&FRESH, root.path()).unwrap_err().to_string().contains(BEGIN));
        assert!(!root.path().join(FOLDER).exists());
    }

    #[test]
    fn repair_does_not_need_the_bindings() {
        let mut tree = vblank_testbed::cargo();
        tree.args(["tree", "--package", "xtask", "--prefix", "none", "--edges", "normal,build"]);
        let tree = vblank_testbed::output_of(&mut tree).unwrap();
        assert!(tree.contains("vblank-gen ") && !tree.contains("vblank-vk "), "{tree}");
    }
}
