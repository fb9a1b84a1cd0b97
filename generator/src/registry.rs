//! A registry that has been read, parsed and resolved.

use std::path::{Path, PathBuf};
use std::{env, fmt};

use encoding_rs::Encoding;
use vblank_gen_core::registry::{self, Sources};
use vblank_gen_core::source::{self, WHERE_TO_GET};

use crate::diagnostic::Diagnostic;
use crate::resolve::model::Api;
use crate::{Error, Release};

/// A `vk.xml`, with the `video.xml` that lies beside it, if one does.
pub struct Registry {
    pub(crate) api: Api,
    pub(crate) sources: Sources,
    notes: Vec<String>,
}

impl Registry {
    /// Reads the registry at `path`.
    ///
    /// # Errors
    /// If it cannot be read, is not a Vulkan registry, or contradicts itself.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let registry::Registry { api, sources, notes } =
            registry::Registry::open(path.as_ref(), any_code_page).map_err(Error::render)?;
        Ok(Self { api, sources, notes })
    }

    /// Reads `./vk.xml`, else the registry of the Vulkan SDK, else the system's.
    ///
    /// # Errors
    /// If there is none, and as for [`Registry::open`].
    pub fn find() -> Result<Self, Error> {
        let sdk = env::var_os("VULKAN_SDK").map(PathBuf::from);
        let prefixes =
            sdk.into_iter().chain(["/usr/local", "/usr", "/opt/homebrew"].map(PathBuf::from));
        let places: Vec<_> = std::iter::once(PathBuf::from("vk.xml"))
            .chain(prefixes.map(|prefix| prefix.join("share/vulkan/registry/vk.xml")))
            .collect();
        let found = places.iter().find(|place| place.is_file()).ok_or_else(|| {
            let tried: Vec<_> = places.iter().map(|place| place.display().to_string()).collect();
            Diagnostic::new(format!("found no registry at {}", tried.join(", ")))
                .help(format!("name one with `--registry`; {WHERE_TO_GET}"))
        })?;
        Self::open(found)
    }

    /// Which release it is.
    pub fn release(&self) -> Release {
        Release(self.api.release)
    }

    /// The files that were read.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.sources.paths()
    }

    /// What was ignored while reading, one line each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The error for a diagnostic that may point into this registry.
    pub(crate) fn error(&self, diagnostic: &Diagnostic) -> Error {
        Error::render(self.sources.error(diagnostic))
    }
}

fn any_code_page(label: &str, bytes: &[u8]) -> Option<String> {
    source::western(label, bytes).or_else(|| {
        let encoding = Encoding::for_label_no_replacement(label.as_bytes())?;
        Some(encoding.decode_without_bom_handling(bytes).0.into_owned())
    })
}

impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Registry")
            .field("path", &self.paths().next().unwrap_or(Path::new("")))
            .field("release", &self.release())
            .finish()
    }
}
