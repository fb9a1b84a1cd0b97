//! What the stages report: a message and, where there is one, a place in a registry.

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
        scored.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(b.1)));
        let names: Vec<_> = scored.iter().take(3).map(|(_, name)| format!("`{name}`")).collect();
        if names.is_empty() {
            self
        } else {
            self.help(format!("did you mean {}?", names.join(" or ")))
        }
    }
}

fn likeness(wanted: &str, candidate: &str) -> f64 {
    let spelling = strsim::normalized_damerau_levenshtein(wanted, candidate);
    // People leave out the vendor, or remember only a part.
    match wanted.len() {
        3.. if candidate.ends_with(wanted) => spelling.max(0.9),
        3.. if candidate.contains(wanted) => spelling.max(0.7 + 0.2 * spelling),
        _ => spelling,
    }
}

/// The form in which names that users type are compared: any case, with or without `VK_`.
pub fn loose(name: &str) -> String {
    let name = name.trim().to_ascii_lowercase().replace('-', "_");
    name.strip_prefix("vk_").or(name.strip_prefix("vk")).unwrap_or(&name).to_owned()
}
