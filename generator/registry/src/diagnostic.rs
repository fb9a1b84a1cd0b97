//! What the stages report: a message and, where there is one, a place in a registry.

use std::cmp::Reverse;

use crate::order;

/// How many characters of a misspelt name are compared, which bounds the time that takes.
const COMPARED_LENGTH: usize = 256;

/// Which of the input files a [`Span`] lies in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum File {
    Registry,
    Video,
}

/// A range of bytes in a decoded input file.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub file: File,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub message: String,
    pub span: Option<Span>,
    pub help: Option<String>,
}

pub type Fallible<T> = Result<T, Diagnostic>;

impl Diagnostic {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), span: None, help: None }
    }

    pub fn at(span: Span, message: impl Into<String>) -> Self {
        Self { span: Some(span), ..Self::new(message) }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Suggests the candidates that are spelled most like `name`.
    pub fn nearest<'a>(self, name: &str, candidates: impl Iterator<Item = &'a str>) -> Self {
        let wanted: String = loose(name).chars().take(COMPARED_LENGTH).collect();
        let mut scored: Vec<_> = candidates
            .map(|candidate| (likeness(&wanted, &loose(candidate)), candidate))
            .filter(|(likeness, _)| *likeness >= 0.6)
            .collect();
        order::sort_by_key(&mut scored, |&(likeness, name)| (Reverse(likeness.to_bits()), name));
        let names: Vec<_> = scored.iter().take(3).map(|(_, name)| format!("`{name}`")).collect();
        if names.is_empty() {
            self
        } else {
            self.help(format!("did you mean {}?", names.join(" or ")))
        }
    }
}

fn likeness(wanted: &str, candidate: &str) -> f64 {
    let longer = wanted.len().max(candidate.len()).max(1);
    let spelling = 1.0 - edits(wanted.as_bytes(), candidate.as_bytes()) as f64 / longer as f64;
    // People leave out the vendor, or remember only a part.
    match wanted.len() {
        3.. if candidate.ends_with(wanted) => spelling.max(0.9),
        3.. if candidate.contains(wanted) => spelling.max(0.7 + 0.2 * spelling),
        _ => spelling,
    }
}

/// How many bytes must be added, removed, changed or swapped with a neighbour to turn `a` into `b`.
fn edits(a: &[u8], b: &[u8]) -> usize {
    let width = b.len() + 1;
    let mut table = vec![0; (a.len() + 1) * width];
    for at in 0..table.len() {
        let (i, j) = (at / width, at % width);
        if i == 0 || j == 0 {
            table[at] = i + j;
            continue;
        }
        let changed = table[at - width - 1] + usize::from(a[i - 1] != b[j - 1]);
        table[at] = changed.min(table[at - 1] + 1).min(table[at - width] + 1);
        if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
            table[at] = table[at].min(table[at - 2 * width - 2] + 1);
        }
    }
    table[table.len() - 1]
}

/// The form in which names that users type are compared: any case, with or without `VK_`.
pub fn loose(name: &str) -> String {
    let name = name.trim().to_ascii_lowercase().replace('-', "_");
    name.strip_prefix("vk_").or(name.strip_prefix("vk")).unwrap_or(&name).to_owned()
}

#[test]
fn edits_are_counted() {
    for (a, b, count) in [("", "ab", 2), ("chain", "chian", 1), ("kitten", "sitting", 3)] {
        assert_eq!(edits(a.as_bytes(), b.as_bytes()), count);
    }
}
