//! Writes pieces of ash's source so that they mean the same from outside the crate.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;

/// Where a piece of source stands.
#[derive(Clone, Default)]
pub struct Place {
    /// The public path of its module, such as `khr::swapchain::`. The root's is empty.
    pub module: String,
    /// The types and traits that the module defines.
    pub defined: Vec<String>,
    /// Its bare names are those of `vk`, and not those of the crate's root.
    pub sees_vk: bool,
    /// What `Self` is.
    pub this: String,
}

impl Place {
    /// On one line, with `ash` for `crate`, and without attributes.
    pub fn spell(&self, code: &impl ToTokens) -> String {
        let mut text = String::new();
        self.append(code.to_token_stream(), &mut text);
        text
    }

    /// As [`Place::spell`], with `lifetime` in place of those that are elided.
    pub fn spell_with(&self, code: &impl ToTokens, lifetime: &str) -> String {
        let text = self.spell(code).replace("'_ ", &format!("{lifetime} "));
        text.replace("& '", "&'").replace("& ", &format!("&{lifetime} "))
    }

    fn append(&self, tokens: TokenStream, text: &mut String) {
        for token in tokens {
            match token {
                TokenTree::Ident(name) if name == "crate" => text.push_str("ash"),
                TokenTree::Ident(name) if name == "Self" => text.push_str(&self.this),
                TokenTree::Ident(name) => {
                    if !text.ends_with(":: ") && self.defined.iter().any(|own| name == own) {
                        text.extend(["ash::", &self.module]);
                    }
                    text.push_str(&name.to_string());
                }
                TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint => {
                    text.push(sign.as_char());
                    continue;
                }
                TokenTree::Group(group) => {
                    let [open, close] = match group.delimiter() {
                        Delimiter::Parenthesis => ["(", ")"],
                        Delimiter::Bracket => ["[", "]"],
                        Delimiter::Brace => ["{", "}"],
                        Delimiter::None => ["", ""],
                    };
                    text.push_str(open);
                    self.append(group.stream(), text);
                    text.push_str(close);
                }
                other => text.push_str(&other.to_string()),
            }
            text.push(' ');
        }
    }
}

/// The lines that bring a [`Place`]'s bare names into scope.
pub fn imports(sees_vk: bool) -> &'static str {
    if sees_vk {
        "use ash::vk::{self, *, native::*}; use core::{ffi::*, fmt, marker::PhantomData, result};"
    } else {
        "use ash::{*, prelude::*}; use core::{ffi::{self, c_void}, fmt, mem}; use std::io;"
    }
}
