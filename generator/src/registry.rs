//! A registry that has been read, parsed and resolved.

use std::fmt;
use std::path::Path;

use crate::diagnostic::{Diagnostic, File};
use crate::resolve::model::Api;
use crate::source::{self, Source};
use crate::{Error, Release, error, parse, resolve};

/// More notes than this say nothing new, and each costs a pass over the file.
const NOTES_SHOWN: usize = 50;

/// A `vk.xml`, with the `video.xml` that lies beside it, if one does.
pub struct Registry {
    pub(crate) api: Api,
    pub(crate) sources: Sources,
    notes: Vec<String>,
}

pub(crate) struct Sources {
    registry: Source,
    video: Option<Source>,
}

impl Registry {
    /// Reads the registry at `path`.
    ///
    /// # Errors
    /// If it cannot be read, is not a Vulkan registry, or contradicts itself.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let registry = Source::read(path.as_ref())?;
        let beside = path.as_ref().with_file_name("video.xml");
        let video = beside.is_file().then(|| Source::read(&beside)).transpose()?;
        let sources = Sources { registry, video };

        let mut notes = Vec::new();
        let mut read = || {
            let registry = parse::parse(&sources.registry.text, File::Registry, &mut notes)?;
            let video = sources
                .video
                .as_ref()
                .map(|video| parse::parse(&video.text, File::Video, &mut notes))
                .transpose()?;
            resolve::resolve(registry, video, &mut notes)
        };
        let api = read().map_err(|fault| sources.error(&fault))?;
        Ok(Self { api, notes: sources.notes(&notes), sources })
    }

    /// Reads `./vk.xml`, else the registry of the Vulkan SDK, else the system's.
    ///
    /// # Errors
    /// If there is none, and as for [`Registry::open`].
    pub fn find() -> Result<Self, Error> {
        Self::open(source::find()?)
    }

    /// Which release it is.
    pub fn release(&self) -> Release {
        self.api.release
    }

    /// The files that were read.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(&self.sources.registry)
            .chain(&self.sources.video)
            .map(|source| source.path.as_path())
    }

    /// What was passed over while reading, one line each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Registry")
            .field("path", &self.sources.registry.path)
            .field("release", &self.release())
            .finish()
    }
}

impl Sources {
    fn of(&self, diagnostic: &Diagnostic) -> Option<&Source> {
        match diagnostic.span?.file {
            File::Registry => Some(&self.registry),
            File::Video => self.video.as_ref(),
        }
    }

    pub fn error(&self, fault: &Diagnostic) -> Error {
        Error::in_source(fault, self.of(fault))
    }

    pub fn notes(&self, notes: &[Diagnostic]) -> Vec<String> {
        let more = (notes.len() > NOTES_SHOWN)
            .then(|| format!("and {} more notes", notes.len() - NOTES_SHOWN));
        notes
            .iter()
            .take(NOTES_SHOWN)
            .map(|note| error::render_note(note, self.of(note)))
            .chain(more)
            .collect()
    }
}
