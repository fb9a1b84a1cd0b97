//! The library's error, and how a diagnostic becomes text.

use std::fmt;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::diagnostic::{Diagnostic, Span};
use crate::source::Source;

/// How many characters of a line an excerpt shows on each side of the fault.
const EXCERPT_REACH: usize = 160;
/// How many characters of a message are shown. It may quote a registry.
const MESSAGE_LENGTH: usize = 1000;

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
    let message = printable(&note.message);
    match note.span.zip(source) {
        Some((span, source)) => {
            let Location { path, line, column } = locate(span, source);
            format!("{}:{line}:{column}: {message}", path.display())
        }
        None => message,
    }
}

fn printable(message: &str) -> String {
    message.chars().take(MESSAGE_LENGTH).map(|c| if c.is_control() { ' ' } else { c }).collect()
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
    let mut group = Group::with_title(level.primary_title(printable(&diagnostic.message)));
    if let (Some((span, source)), Some(location)) = (place, &location) {
        let (before, after) = source.text.split_at(span.start);
        let width = |chars: &mut dyn Iterator<Item = char>| -> usize {
            chars.take_while(|&c| c != '\n').take(EXCERPT_REACH).map(char::len_utf8).sum()
        };
        let (lead, rest) = (width(&mut before.chars().rev()), width(&mut after.chars()));
        let path = location.path.to_string_lossy().into_owned();
        let marked = lead..lead + rest.min(span.end - span.start);
        let excerpt = Snippet::source(&source.text[span.start - lead..span.start + rest])
            .line_start(location.line)
            .annotation(AnnotationKind::Primary.span(marked));
        // The renderer counts the column in the excerpt, which is wrong if that starts mid-line.
        group = if location.column <= EXCERPT_REACH {
            group.element(excerpt.path(path))
        } else {
            let origin = Origin::path(path).line(location.line).char_column(location.column);
            group.element(origin).element(excerpt)
        };
    }
    if let Some(help) = &diagnostic.help {
        group = group.element(Level::HELP.message(help));
    }
    let report = Renderer::plain().render(&[group]);
    // The renderer lets some control characters of the excerpt through to the terminal.
    (report.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}"), location)
}
