//! Tokens to formatted text, a few items at a time so that memory stays flat.

use proc_macro2::TokenStream;

use crate::diagnostic::{Diagnostic, Fallible};

/// The formatter drops comments, so a safety comment travels as a doc comment.
const SAFETY_DOC: &str = "/// SAFETY:";

pub struct Text {
    head: String,
    body: String,
    /// How many modules up the root of the tree is, if the file imports from there.
    depth: Option<usize>,
}

impl Text {
    pub fn new(doc: &str, depth: Option<usize>) -> Self {
        Self { head: format!("//! {doc}\n\n"), body: String::new(), depth }
    }

    pub fn headless() -> Self {
        Self { head: String::new(), body: String::new(), depth: None }
    }

    pub fn importing(self, depth: usize) -> Self {
        Self { depth: Some(depth), ..self }
    }

    pub fn raw(&mut self, text: &str) {
        self.body.push_str(text);
        self.body.push('\n');
    }

    /// Adds items as one paragraph, with a blank line between the functions of an `impl`.
    pub fn push(&mut self, items: TokenStream) -> Fallible<()> {
        if items.is_empty() {
            return Ok(());
        }
        let file = syn::parse2(items).map_err(|why| {
            Diagnostic::new(format!(
                "vblank-gen has a bug: it made code that does not parse ({why})"
            ))
        })?;
        let mut previous = "";
        // Inside a macro's arguments the formatter spaces every token.
        for line in prettyplease::unparse(&file).replace(" < '_ >", "<'_>").lines() {
            if previous == "    }" && line != "}" {
                self.body.push('\n');
            }
            match line.split_once(SAFETY_DOC).filter(|(indent, _)| indent.trim().is_empty()) {
                Some((indent, reason)) => self.body.extend([indent, &SAFETY_DOC[1..], reason]),
                None => self.body.push_str(line),
            }
            self.body.push('\n');
            previous = if line == "    }" { "    }" } else { "" };
        }
        self.body.push('\n');
        Ok(())
    }

    pub fn finish(mut self) -> String {
        if let Some(depth) = self.depth {
            self.head.push_str(&format!("use {}support::prelude::*;\n\n", "super::".repeat(depth)));
        }
        self.head + self.body.trim_end() + "\n"
    }
}
