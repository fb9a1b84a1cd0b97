//! The generator's result.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use vblank_gen_core::build_script;

use crate::Error;
use crate::emit::Files;
use crate::output::Changes;
use crate::plan::model::Feature;

/// Generated source files, not yet on disk.
pub struct Bindings {
    pub(crate) files: Files,
    pub(crate) features: Vec<Feature>,
    pub(crate) notes: Vec<String>,
    pub(crate) origins: BTreeMap<String, String>,
}

impl Bindings {
    /// Each file's relative path and its text, sorted by path.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|(path, text)| (path.as_str(), text.as_str()))
    }

    /// What was ignored or renamed, one line each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The Cargo feature of each version and extension.
    #[doc(hidden)]
    pub fn features(&self) -> impl Iterator<Item = &str> {
        self.features.iter().map(|feature| feature.name.as_str())
    }

    /// The features that are on if those in `enabled` are, along with those of the extensions that
    /// were asked for by name.
    #[doc(hidden)]
    pub fn implied_features<'a>(&self, enabled: impl IntoIterator<Item = &'a str>) -> Vec<&str> {
        build_script::implied_features(&self.features, &Vec::from_iter(enabled))
    }

    /// The files that [`Bindings::write`] would write or remove, relative to `folder`.
    ///
    /// # Errors
    /// If a file there cannot be read.
    pub fn outdated(&self, folder: impl AsRef<Path>) -> Result<Vec<PathBuf>, Error> {
        Ok(Changes::find(folder.as_ref(), &self.files)?.paths())
    }

    /// The versions and extensions that source code needs and the bindings in `folder` lack, each
    /// with the word and the place that need it.
    #[doc(hidden)]
    pub fn lacking(&self, folder: &Path) -> impl Iterator<Item = (&String, &String)> {
        self.origins.iter().filter(move |(name, _)| {
            let topic = name.replace("VK_VERSION_", "v").replace("VK_", "").to_lowercase();
            let end = format!("vk/{topic}.rs");
            self.files.keys().any(|path| path.ends_with(&end) && !folder.join(path).exists())
        })
    }

    /// Brings `folder` up to date, and returns the files that were written or removed.
    ///
    /// Generated files that are no longer needed go. Unchanged files keep their times, and files
    /// that the generator did not write are left alone.
    ///
    /// # Errors
    /// If writing fails, or someone else's file is in the way. The earlier output then stays whole.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<Vec<PathBuf>, Error> {
        let changes = Changes::find(folder.as_ref(), &self.files)?;
        changes.refuse_foreign_files()?;
        changes.apply().map(|()| changes.paths())
    }

    /// Like [`Bindings::write`], but replaces any file that is in the way. This repairs a folder
    /// that is known to hold only generated files.
    ///
    /// # Errors
    /// If writing fails.
    pub fn overwrite(&self, folder: impl AsRef<Path>) -> Result<Vec<PathBuf>, Error> {
        let changes = Changes::find(folder.as_ref(), &self.files)?;
        changes.apply().map(|()| changes.paths())
    }
}

impl fmt::Debug for Bindings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bindings").field("files", &self.files.keys()).finish_non_exhaustive()
    }
}
