//! `cargo xtask subsets`: each feature of `vblank-vk` alone, and each extension alone on Vulkan 1.0, and
//! all extensions in small groups as ash.

use anyhow::Result;
use vblank_gen::{ApiVersion, Generator, Registry, Selection};
use vblank_testbed::workspace_root;

use super::compile::Crate;
use super::{Case, run_all};

pub fn run() -> Result<()> {
    check(|cases| cases)
}

fn check(choose: fn(Vec<Case<'_>>) -> Vec<Case<'_>>) -> Result<()> {
    let registry = Registry::open(workspace_root().join("vk.xml"))?;
    let preset = Crate::generate(&registry, Selection::presentation())?;
    let features = run_all("single features", choose(features(&preset)));
    let extensions = run_all("single extensions", choose(extensions(&registry)?));
    features.and(extensions).and(run_all("selections as ash", choose(as_ash(&registry))))
}

/// The preset's crate is the code and the features of `vblank-vk`.
fn features(preset: &Crate) -> Vec<Case<'_>> {
    let alone = preset.features().into_iter().chain(["debug"]).map(|feature| vec![feature]);
    let case =
        |features: Vec<_>| Case::new(format!("{features:?}"), move || preset.check(&features));
    alone.chain([Vec::new()]).map(case).collect()
}

fn extensions(registry: &Registry) -> Result<Vec<Case<'_>>> {
    let whole = Generator::new(registry, Selection::all()).generate()?;
    let case = |feature: &str| {
        let name = feature.replace('-', "_");
        let selection = Selection::core().api_version(ApiVersion::new(1, 0)).extension(&name);
        Case::new(name, move || {
            Crate::generate(registry, selection.clone())?.check_default_and_all()
        })
    };
    Ok(whole.features().filter(|feature| !feature.starts_with("vulkan-")).map(case).collect())
}

/// Vulkan 1.3 makes each of these costly, so every crate has some extensions that are far apart.
fn as_ash(registry: &Registry) -> Vec<Case<'_>> {
    const CRATES: usize = 24;
    let extensions = registry.extensions();
    let case = |first| {
        let names = extensions.iter().skip(first).step_by(CRATES).map(|it| it.name.clone());
        let selection = Selection::core().api_version(ApiVersion::new(1, 3)).extensions(names);
        let name = format!("every {CRATES}th extension from {}", extensions[first].name);
        Case::new(name, move || Crate::check_as_ash(registry, selection.clone()))
    };
    (0..CRATES).map(case).collect()
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_sample_of_features_and_extensions_compiles() {
    check(|cases| super::sample(cases, 5)).unwrap();
}
