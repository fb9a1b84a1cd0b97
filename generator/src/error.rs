//! The library's error, and how a diagnostic becomes text.

use std::fmt;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use vblank_gen_core::error::{self as plain, EXCERPT_REACH};

use crate::diagnostic::Diagnostic;

/// Why reading, generating or writing failed.
///
/// `Display` and `Debug` both print the whole report, with an excerpt of the XML where there is
/// one, so `?` in a build script's `main` reads well.
pub struct Error {
    report: String,
    location: Option<Location>,
}

/// A place in a registry.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file, as it was named when it was opened.
    pub path: PathBuf,
    /// The line, counted from 1.
    pub line: usize,
    /// The character in the line, counted from 1.
    pub column: usize,
}

impl Error {
    /// The place in the registry, if the error is in one.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }

    pub(crate) fn io(action: &str, path: &Path, cause: &std::io::Error) -> Self {
        Diagnostic::new(format!("cannot {action} {}: {cause}", path.display())).into()
    }

    /// Adds the excerpt of the registry.
    pub(crate) fn render(error: plain::Error) -> Self {
        let mut group = Group::with_title(Level::ERROR.primary_title(&error.message));
        if let Some(place) = &error.place {
            let path = place.path.to_string_lossy().into_owned();
            let excerpt = Snippet::source(&place.excerpt)
                .line_start(place.line)
                .annotation(AnnotationKind::Primary.span(place.marked.clone()));
            // The renderer counts the column in the excerpt, which is wrong if that starts mid-line.
            group = if place.column <= EXCERPT_REACH {
                group.element(excerpt.path(path))
            } else {
                let origin = Origin::path(path).line(place.line).char_column(place.column);
                group.element(origin).element(excerpt)
            };
        }
        if let Some(help) = &error.help {
            group = group.element(Level::HELP.message(help));
        }
        // The renderer lets some control characters of the excerpt through to the terminal.
        let is_control = |c: char| c.is_control() && c != '\n';
        let report = Renderer::plain().render(&[group]).replace(is_control, "\u{fffd}");
        let locate = |place: Box<plain::Place>| Location {
            path: place.path,
            line: place.line,
            column: place.column,
        };
        Self { report, location: error.place.map(locate) }
    }
}

#[doc(hidden)]
impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::render(diagnostic.into())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

impl std::error::Error for Error {}
