//! Tokens to the text of a file, a few items at a time so that memory stays flat.

use proc_macro2::TokenStream;

use crate::diagnostic::Fallible;

/// Tokens cannot hold comments, so a safety comment travels as a doc comment that starts with this.
pub const SAFETY: &str = " SAFETY:";

/// Appends items to a text as whole lines.
pub type Format = fn(items: TokenStream, text: &mut String) -> Fallible<()>;

pub struct Text {
    format: Format,
    head: String,
    body: String,
    /// How many modules up the root of the tree is, if the file imports from there.
    depth: Option<usize>,
}

impl Text {
    pub fn new(format: Format, doc: &str, depth: Option<usize>) -> Self {
        Self { head: format!("//! {doc}\n\n"), depth, ..Self::headless(format) }
    }

    pub fn headless(format: Format) -> Self {
        Self { format, head: String::new(), body: String::new(), depth: None }
    }

    pub fn importing(self, depth: usize) -> Self {
        Self { depth: Some(depth), ..self }
    }

    pub fn raw(&mut self, text: &str) {
        self.body.push_str(text);
        self.body.push('\n');
    }

    /// Adds items as one paragraph.
    pub fn push(&mut self, items: TokenStream) -> Fallible<()> {
        if !items.is_empty() {
            (self.format)(items, &mut self.body)?;
            self.body.push('\n');
        }
        Ok(())
    }

    pub fn finish(mut self) -> String {
        if let Some(depth) = self.depth {
            self.head.push_str(&format!("use {}support::prelude::*;\n\n", "super::".repeat(depth)));
        }
        self.head + self.body.trim_end() + "\n"
    }
}
