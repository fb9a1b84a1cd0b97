//! Reads, parses and resolves a registry.

use std::path::Path;

use crate::diagnostic::{Diagnostic, File};
use crate::error::Error;
use crate::resolve::model::Api;
use crate::source::{CodePages, Source};
use crate::{parse, resolve};

/// More notes than this say nothing new, and each costs a pass over the file.
const NOTES_SHOWN: usize = 50;

/// A `vk.xml`, with the `video.xml` that lies beside it, if one does.
pub struct Registry {
    pub api: Api,
    pub sources: Sources,
    pub notes: Vec<String>,
}

pub struct Sources {
    registry: Source,
    video: Option<Source>,
}

impl Registry {
    pub fn open(path: &Path, code_pages: CodePages) -> Result<Self, Error> {
        let registry = Source::read(path, code_pages)?;
        let beside = path.with_file_name("video.xml");
        let video = if beside.is_file() { Some(Source::read(&beside, code_pages)?) } else { None };
        let sources = Sources { registry, video };

        let mut notes = Vec::new();
        let mut read = || {
            let registry = parse::parse(&sources.registry.text, File::Registry, &mut notes)?;
            let video = match &sources.video {
                Some(video) => Some(parse::parse(&video.text, File::Video, &mut notes)?),
                None => None,
            };
            resolve::resolve(registry, video, &mut notes)
        };
        let api = read().map_err(|fault| sources.error(&fault))?;
        Ok(Self { api, notes: sources.notes(&notes), sources })
    }
}

impl Sources {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(&self.registry).chain(&self.video).map(|source| source.path.as_path())
    }

    pub fn error(&self, diagnostic: &Diagnostic) -> Error {
        let place = diagnostic.span.and_then(|span| match span.file {
            File::Registry => Some(self.registry.place(span)),
            File::Video => Some(self.video.as_ref()?.place(span)),
        });
        Error::new(diagnostic, place)
    }

    pub fn notes(&self, notes: &[Diagnostic]) -> Vec<String> {
        let mut lines: Vec<_> =
            notes.iter().take(NOTES_SHOWN).map(|note| self.error(note).into_note()).collect();
        if notes.len() > NOTES_SHOWN {
            lines.push(format!("and {} more notes", notes.len() - NOTES_SHOWN));
        }
        lines
    }
}
