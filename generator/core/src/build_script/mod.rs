//! The short route from a registry to bindings, for the build script of `vblank-vk`.
//!
//! It runs unoptimised in every clean build, so it formats roughly, and writes only the items that
//! the enabled features compile.

pub mod features;
pub mod format;

use std::fs;
use std::path::Path;

use crate::diagnostic::{Diagnostic, Fallible};
use crate::emit::{self, Files, Switches};
use crate::error::Error;
use crate::plan::model::{Cfg, Feature, Plan};
use crate::registry::Registry;
use crate::{Selection, plan, select};

pub struct Bindings {
    pub files: Files,
    /// The feature of each version and extension that was selected.
    pub features: Vec<String>,
    /// Those that must be on. A build script cannot enable features, but it can set their `cfg`s.
    pub enabled: Vec<String>,
    pub notes: Vec<String>,
}

/// The presentation preset, with what Cargo's `enabled` features and the `extensions` add.
pub fn generate(
    registry: &Registry,
    enabled: &[&str],
    mut extensions: Vec<String>,
) -> Result<Bindings, Error> {
    let (api, mut notes) = (&registry.api, Vec::new());
    extensions.extend(features::extensions(api, enabled));
    let selection = Selection { extensions, ..Selection::default() };
    let mut run = || -> Fallible<Bindings> {
        let subset = select::select(api, &selection, &mut notes)?;
        let mut plan = plan::plan(api, &subset, true, &mut notes)?;
        let enabled = implied_features(&plan.features, enabled);
        let enabled: Vec<_> = enabled.into_iter().map(str::to_owned).collect();
        drop_disabled(&mut plan, &enabled);
        Ok(Bindings {
            files: emit::emit(&plan, Switches::Features, format::quick)?,
            features: plan.features.into_iter().map(|feature| feature.name).collect(),
            enabled,
            notes: [&registry.notes[..], &registry.sources.notes(&notes)].concat(),
        })
    };
    run().map_err(|fault| registry.sources.error(&fault))
}

impl Bindings {
    /// Replaces the files in `folder`, which is the build script's own.
    pub fn write(&self, folder: &Path) -> Result<(), Error> {
        for (path, text) in &self.files {
            let path = folder.join(path);
            fs::create_dir_all(path.parent().unwrap_or(folder))
                .and_then(|()| fs::write(&path, text))
                .map_err(|why| {
                    Diagnostic::new(format!("cannot write {}: {why}", path.display()))
                })?;
        }
        Ok(())
    }
}

/// The features that are on if those in `enabled` are, with those of the extensions that were asked
/// for by name. They are sorted.
pub fn implied_features<'a>(features: &'a [Feature], enabled: &[&str]) -> Vec<&'a str> {
    let is_on = |feature: &&Feature| feature.is_requested || enabled.contains(&&*feature.name);
    let mut pending: Vec<_> = features.iter().filter(is_on).collect();
    let mut implied = Vec::new();
    while let Some(feature) = pending.pop() {
        if let Err(place) = implied.binary_search(&feature.name.as_str()) {
            implied.insert(place, feature.name.as_str());
            pending.extend(features.iter().filter(|other| feature.needs.contains(&other.name)));
        }
    }
    implied
}

/// Modules stay declared, so that the compiler can still name the feature that one needs.
fn drop_disabled(plan: &mut Plan, enabled: &[String]) {
    let holds = |cfg: &Cfg| {
        cfg.0.iter().any(|all| all.iter().all(|feature| enabled.binary_search(feature).is_ok()))
    };
    for topic in &mut plan.topics {
        topic.items.retain(|item| holds(&topic.cfg) && holds(&item.header.cfg));
    }
    for module in plan.modules.iter_mut().filter(|module| !holds(&module.header.cfg)) {
        module.tables.clear();
    }
}
