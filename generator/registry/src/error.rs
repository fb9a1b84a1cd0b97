//! A diagnostic whose position has been looked up in its file.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;

use crate::diagnostic::{Diagnostic, Span};

/// How many characters of a line an excerpt has on each side of the error.
pub const EXCERPT_REACH: usize = 160;
/// How many characters of a message are kept. It may quote a registry.
const MESSAGE_LENGTH: usize = 1000;

/// `Display` gives the plain form that a build script prints.
#[derive(Debug)]
pub struct Error {
    pub message: String,
    pub help: Option<String>,
    pub place: Option<Box<Place>>,
}

#[derive(Debug)]
pub struct Place {
    pub path: PathBuf,
    pub line: usize,
    pub column: usize,
    /// The line, or the part of it around the error.
    pub excerpt: String,
    /// The bytes of the excerpt that are wrong.
    pub marked: Range<usize>,
}

impl Place {
    pub fn new(path: PathBuf, text: &str, span: Span) -> Self {
        let (before, after) = text.split_at(span.start);
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let width = |chars: &mut dyn Iterator<Item = char>| -> usize {
            chars.take_while(|&c| c != '\n').take(EXCERPT_REACH).map(char::len_utf8).sum()
        };
        let (lead, rest) = (width(&mut before.chars().rev()), width(&mut after.chars()));
        Self {
            path,
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
            excerpt: text[span.start - lead..span.start + rest].to_owned(),
            marked: lead..lead + rest.min(span.end - span.start),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path.display(), self.line, self.column)
    }
}

impl Error {
    pub fn new(diagnostic: &Diagnostic, place: Option<Place>) -> Self {
        Self {
            message: printable(&diagnostic.message),
            help: diagnostic.help.clone(),
            place: place.map(Box::new),
        }
    }

    /// A note is one line, since Cargo shows a build script's warnings line by line.
    pub fn into_note(self) -> String {
        match self.place {
            Some(place) => format!("{place}: {}", self.message),
            None => self.message,
        }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::new(&diagnostic, None)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "error: {}", self.message)?;
        if let Some(place) = &self.place {
            write!(f, "\n --> {place}\n  | {}", printable(place.excerpt.trim()))?;
        }
        match &self.help {
            Some(help) => write!(f, "\n  = help: {help}"),
            None => Ok(()),
        }
    }
}

fn printable(text: &str) -> String {
    text.chars().take(MESSAGE_LENGTH).map(|c| if c.is_control() { ' ' } else { c }).collect()
}
