//! Rust types and signatures as text that can be compared and shown.

use std::collections::BTreeMap;

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// The tokens on one line, without parameter names, which no caller depends on.
pub fn spell(tokens: TokenStream) -> String {
    let mut text = String::new();
    let mut tokens = tokens.into_iter().peekable();
    let is_colon = |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ':' && punct.spacing() == Spacing::Alone);
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Ident(_) if tokens.next_if(is_colon).is_some() => {}
            TokenTree::Group(group) => {
                let inner = spell(group.stream());
                let inner = inner.trim_end_matches([',', ' ']);
                text.push_str(&match group.delimiter() {
                    Delimiter::Bracket if text.ends_with(is_word) => format!(" [{inner}]"),
                    Delimiter::Bracket => format!("[{inner}]"),
                    _ => format!("({inner})"),
                });
            }
            TokenTree::Punct(punct) => match punct.as_char() {
                separator @ (',' | ';') => text.extend([separator, ' ']),
                other => text.push(other),
            },
            word => {
                text.extend(text.ends_with(is_word).then_some(' '));
                text.push_str(&word.to_string());
            }
        }
    }
    text.replace(")->", ") -> ")
}

/// What each alias in the `vk` module stands for.
#[derive(Default)]
pub struct Aliases(pub BTreeMap<String, String>);

impl Aliases {
    /// `text` with each `vk::Alias` in it replaced by its target.
    pub fn expand(&self, text: &str) -> String {
        let mut text = text.to_owned();
        // An alias may name a typedef of a typedef. The bound ends a cycle of them.
        for _ in 0..4 {
            let mut pieces = text.split("vk::");
            let mut expanded = pieces.next().unwrap_or_default().to_owned();
            for piece in pieces {
                let end = piece.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
                let (name, rest) = piece.split_at(end.unwrap_or(piece.len()));
                match self.0.get(name) {
                    Some(target) => expanded.extend([target, rest]),
                    None => expanded.extend(["vk::", piece]),
                }
            }
            if expanded == text {
                break;
            }
            text = expanded;
        }
        text
    }
}
