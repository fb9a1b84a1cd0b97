//! The builder that runs the stages.

use std::path::PathBuf;

use crate::diagnostic::{Diagnostic, Fallible};
use crate::emit::{self, Files, Switches};
use crate::plan::model::Feature;
use crate::{
    Bindings, Compat, Error, Registry, Selection, compat, format, manifest, output, plan, select,
};

/// Generates bindings for a [`Selection`] of a [`Registry`].
///
/// By default the output is a module tree that compiles all that was selected and has no
/// dependencies. See the [crate's documentation](crate) for an example.
#[derive(Clone, Debug)]
#[must_use]
pub struct Generator<'a> {
    registry: &'a Registry,
    selection: Selection,
    features: bool,
    loader: bool,
    crate_name: Option<String>,
    own_workspace: bool,
    compat: Option<Compat>,
}

impl<'a> Generator<'a> {
    /// A generator for this part of this registry.
    pub fn new(registry: &'a Registry, selection: Selection) -> Self {
        Self {
            registry,
            selection,
            features: false,
            loader: false,
            crate_name: None,
            own_workspace: false,
            compat: None,
        }
    }

    /// Puts each version and extension, struct `Debug` and the loader behind Cargo features.
    ///
    /// A module tree then has a `features.toml`, whose lines its crate's manifest must have.
    pub fn cargo_features(self, features: bool) -> Self {
        Self { features, ..self }
    }

    /// Includes `Entry::load`, which needs `libloading` 0.9 among the crate's dependencies. With
    /// [Cargo features](Self::cargo_features), the feature `loaded` decides instead.
    pub fn loader(self, loader: bool) -> Self {
        Self { loader, ..self }
    }

    /// Makes the output a complete crate of this name.
    pub fn crate_name(self, name: impl Into<String>) -> Self {
        Self { crate_name: Some(name.into()), ..self }
    }

    /// Makes the [crate](Self::crate_name) a workspace of its own, so that it builds inside the
    /// folder of a workspace that does not use it. That workspace then cannot depend on it by
    /// path, unless it excludes it.
    pub fn own_workspace(self, own_workspace: bool) -> Self {
        Self { own_workspace, ..self }
    }

    /// Gives the bindings another crate's API. The output is then always a crate, by default of that
    /// crate's name, and has that crate's features instead of [ours](Self::cargo_features).
    pub fn compat(self, compat: Compat) -> Self {
        Self { compat: Some(compat), ..self }
    }

    /// Generates the bindings in memory.
    ///
    /// # Errors
    /// If the selection names an extension that the registry lacks, or needs a type whose layout is unknown.
    pub fn generate(&self) -> Result<Bindings, Error> {
        let mut notes = Vec::new();
        let output = match self.compat {
            None => self.native(&mut notes),
            Some(Compat::Ash) => self.ash(&mut notes).map(|files| (files, Vec::new())),
        };
        let (mut files, features) = output.map_err(|fault| self.registry.error(&fault))?;
        if self.own_workspace
            && let Some(manifest) = files.get_mut("Cargo.toml")
        {
            manifest.push_str("\n[workspace]\n");
        }
        output::add_marks(&mut files);
        let notes = [self.registry.notes(), &self.registry.sources.notes(&notes)].concat();
        Ok(Bindings { files, features, notes, origins: self.selection.origins.clone() })
    }

    fn native(&self, notes: &mut Vec<Diagnostic>) -> Fallible<(Files, Vec<Feature>)> {
        let api = &self.registry.api;
        let switches = match self.features {
            true => Switches::Features,
            false => Switches::Fixed { loader: self.loader },
        };
        self.crate_name.as_deref().map(check_crate_name).transpose()?;
        let subset = select::select(api, &self.selection.inner, notes)?;
        let plan = plan::plan(api, &subset, self.features, notes)?;
        let mut files = emit::emit(&plan, switches, format::pretty)?;
        if let Some(name) = &self.crate_name {
            files = manifest::into_crate(name, &plan, switches, files);
        } else if self.features {
            files.insert("features.toml".into(), manifest::features(&plan));
        }
        Ok((files, plan.features))
    }

    fn ash(&self, notes: &mut Vec<Diagnostic>) -> Fallible<Files> {
        let (api, name) = (&self.registry.api, self.crate_name.as_deref().unwrap_or("ash"));
        check_crate_name(name)?;
        let subset = select::select(api, &compat::ash_selection(&self.selection, notes)?, notes)?;
        let tree = vblank_gen_core::ash::generate(api, &subset, format::pretty, notes)?;
        let mut files = manifest::under_src(tree, compat::ASH_HEAD);
        files.insert("Cargo.toml".into(), compat::ash_manifest(name, api.release));
        Ok(files)
    }

    /// For a build script: writes the bindings to `$OUT_DIR/vulkan`, tells Cargo to run the script
    /// again when the registry changes, and shows the notes as warnings.
    ///
    /// Cargo cannot watch for a file that is not there: after putting a `video.xml` beside the
    /// registry for the first time, touch the registry.
    ///
    /// # Errors
    /// Outside a build script, and as for [`Generator::generate`] and [`Bindings::write`].
    pub fn build(&self) -> Result<Bindings, Error> {
        for path in self.registry.paths() {
            println!("cargo::rerun-if-changed={}", path.display());
        }
        let out = std::env::var_os("OUT_DIR").map(PathBuf::from);
        let out = out.ok_or_else(|| {
            Diagnostic::new("OUT_DIR is not set")
                .help("`build` is for build scripts; elsewhere use `generate`")
        })?;
        let bindings = self.generate()?;
        bindings.overwrite(out.join("vulkan"))?;
        for note in bindings.notes() {
            println!("cargo::warning={note}");
        }
        Ok(bindings)
    }
}

fn check_crate_name(name: &str) -> Result<(), Diagnostic> {
    if name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_')
    {
        return Ok(());
    }
    Err(Diagnostic::new(format!("{name:?} cannot name a crate"))
        .help("start with a letter, and use letters, digits, `-` and `_`"))
}
