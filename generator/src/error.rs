//! The library's error, and how a diagnostic becomes text.

use std::fmt;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::diagnostic::{Diagnostic, Span};
use crate::source::Source;

/// How many characters of a line an excerpt shows on each side of the fault.
const EXCERPT_REACH: usize = 160;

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
    /// Where in the registry the fault lies, if it is a fault of the registry.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }

    pub(crate) fn io(action: &str, path: &Path, cause: &std::io::Error) -> Self {
        Diagnostic::new(format!("cannot {action} {}: {cause}", path.display())).into()
    }

    pub(crate) fn in_source(diagnostic: &Diagnostic, source: Option<&Source>) -> Self {
        let (report, location) = render(Level::ERROR, diagnostic, source);
        Self { report, location }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::in_source(&diagnostic, None)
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

/// A note is one line, since Cargo shows a build script's warnings line by line.
pub(crate) fn render_note(note: &Diagnostic, source: Option<&Source>) -> String {
    let message: String = note.message.chars().filter(|c| !c.is_control()).collect();
    match note.span.zip(source) {
        Some((span, source)) => {
            let Location { path, line, column } = locate(span, source);
            format!("{}:{line}:{column}: {message}", path.display())
        }
        None => message,
    }
}

fn locate(span: Span, source: &Source) -> Location {
    let before = &source.text[..span.start];
    let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
    Location {
        path: source.path.clone(),
        line: before.bytes().filter(|&byte| byte == b'\n').count() + 1,
        column: before[line_start..].chars().count() + 1,
    }
}

fn render(
    level: Level<'_>,
    diagnostic: &Diagnostic,
    source: Option<&Source>,
) -> (String, Option<Location>) {
    let place = diagnostic.span.zip(source);
    let location = place.map(|(span, source)| locate(span, source));
    let mut group = Group::with_title(level.primary_title(&diagnostic.message));
    if let (Some((span, source)), Some(location)) = (place, &location) {
        let (before, after) = source.text.split_at(span.start);
        let width = |chars: &mut dyn Iterator<Item = char>| -> usize {
            chars.take_while(|&c| c != '\n').take(EXCERPT_REACH).map(char::len_utf8).sum()
        };
        let (lead, rest) = (width(&mut before.chars().rev()), width(&mut after.chars()));
        let path = location.path.to_string_lossy().into_owned();
        let origin =
            annotate_snippets::Origin::path(path).line(location.line).char_column(location.column);
        group = group.element(origin).element(
            Snippet::source(&source.text[span.start - lead..span.start + rest])
                .line_start(location.line)
                .annotation(
                    AnnotationKind::Primary.span(lead..lead + rest.min(span.end - span.start)),
                ),
        );
    }
    if let Some(help) = &diagnostic.help {
        group = group.element(Level::HELP.message(help));
    }
    (Renderer::plain().render(&[group]), location)
}
