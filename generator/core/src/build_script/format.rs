//! A formatter that only breaks and indents lines, so that "go to definition" shows readable code.

use std::fmt::Write;

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

use crate::diagnostic::Fallible;
use crate::emit::text::SAFETY;

pub fn quick(items: TokenStream, text: &mut String) -> Fallible<()> {
    Printer { text, depth: 0, gap: Gap::None }.stream(items, true);
    text.push('\n');
    Ok(())
}

/// What goes before the next token.
#[derive(Clone, Copy, PartialEq)]
enum Gap {
    None,
    /// A space, unless the token is one that clings to a name, such as `(` or `,`.
    AfterName,
    Space,
    Line,
}

struct Printer<'a> {
    text: &'a mut String,
    depth: usize,
    gap: Gap,
}

impl Printer<'_> {
    /// `is_block`: the tokens are items, fields or statements, which each get a line.
    fn stream(&mut self, tokens: TokenStream, is_block: bool) {
        let mut attribute_start = None;
        for token in tokens {
            let start = attribute_start.take();
            match token {
                TokenTree::Ident(name) => self.word(&name),
                TokenTree::Literal(literal) => self.word(&literal),
                TokenTree::Punct(punct) => {
                    let sign = punct.as_char();
                    self.sign(sign, punct.spacing(), is_block);
                    if sign == '#' {
                        attribute_start = Some(self.text.len() - 1);
                    }
                }
                TokenTree::Group(group) => {
                    self.group(group);
                    if let Some(start) = start {
                        self.end_attribute(start, is_block);
                    }
                }
            }
        }
    }

    fn word(&mut self, word: &dyn std::fmt::Display) {
        self.separate(false);
        // Writing to a `String` cannot fail.
        let _ = write!(self.text, "{word}");
        self.gap = Gap::AfterName;
    }

    fn sign(&mut self, sign: char, spacing: Spacing, is_block: bool) {
        if matches!(sign, ',' | ';') {
            self.gap = Gap::None;
        }
        self.separate(matches!(sign, ':' | '.' | '?' | '!'));
        let ends_path_separator = sign == ':' && self.text.ends_with(':');
        self.text.push(sign);
        self.gap = match sign {
            ';' | ',' if is_block => Gap::Line,
            '#' | '.' => Gap::None,
            _ if spacing == Spacing::Joint || ends_path_separator => Gap::None,
            _ => Gap::Space,
        };
    }

    fn group(&mut self, group: Group) {
        let (delimiter, tokens) = (group.delimiter(), group.stream());
        // With no other owner, the tokens are moved instead of cloned.
        drop(group);
        let (open, close) = match delimiter {
            Delimiter::Brace => ('{', '}'),
            Delimiter::Bracket => ('[', ']'),
            Delimiter::Parenthesis => ('(', ')'),
            Delimiter::None => return self.stream(tokens, false),
        };
        let is_block = delimiter == Delimiter::Brace;
        let inside = if is_block { Gap::Line } else { Gap::None };
        self.separate(!is_block);
        self.text.push(open);
        self.gap = inside;
        self.depth += usize::from(is_block);
        self.stream(tokens, is_block);
        self.depth -= usize::from(is_block);
        self.gap = inside;
        self.separate(false);
        self.text.push(close);
        self.gap = if is_block { Gap::Line } else { Gap::AfterName };
    }

    /// Turns `#[doc = "…"]` into a comment, which is quicker to compile. The compiler warns of a doc
    /// comment on a statement, so a safety comment becomes a plain one.
    fn end_attribute(&mut self, start: usize, is_block: bool) {
        const OPEN: &str = "#[doc = \"";
        let marks = match self.text[start..].strip_prefix(OPEN) {
            Some(doc) if doc.starts_with(SAFETY) => "//",
            Some(doc) if doc.starts_with([' ', '"']) && !doc.contains('\\') => "///",
            _ => return self.gap = if is_block { Gap::Line } else { Gap::Space },
        };
        self.text.truncate(self.text.len() - "\"]".len());
        self.text.replace_range(start..start + OPEN.len(), marks);
        self.gap = Gap::Line;
    }

    fn separate(&mut self, clings: bool) {
        match self.gap {
            Gap::None => {}
            Gap::AfterName if clings => {}
            Gap::AfterName | Gap::Space => self.text.push(' '),
            Gap::Line => {
                self.text.push('\n');
                for _ in 0..self.depth {
                    self.text.push_str("    ");
                }
            }
        }
    }
}
