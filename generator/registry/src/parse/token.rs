//! The words of C, which declarations, `depends` expressions and lists of names are made of.

use crate::limits;

/// Words, and single characters of anything else.
pub fn tokenize(code: &str) -> impl Iterator<Item = &str> {
    let mut rest = code;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let length = match word_length(rest) {
            0 => rest.chars().next()?.len_utf8(),
            length => length,
        };
        let token;
        (token, rest) = rest.split_at(length);
        Some(token)
    })
}

pub fn is_identifier(name: &str) -> bool {
    matches!(name.as_bytes(), [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..])
        && name.len() <= limits::NAME_BYTES
        && word_length(name) == name.len()
}

/// A plain loop, as build scripts run this unoptimised on most bytes of the registry.
fn word_length(text: &str) -> usize {
    let mut rest = text.as_bytes();
    while let [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_', tail @ ..] = rest {
        rest = tail;
    }
    text.len() - rest.len()
}
