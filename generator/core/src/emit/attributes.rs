//! Identifiers, docs, search aliases and `cfg`s.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::plan::model::{Cfg, Header};

/// Where a paragraph of docs is broken into lines.
const DOC_WIDTH: usize = 92;

pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

pub fn path(path: &str) -> TokenStream {
    let parts = path.split("::").map(ident);
    quote! { #(#parts)::* }
}

pub fn of(header: &Header) -> TokenStream {
    let (docs, aliases, cfg) =
        (docs(&header.docs), aliases(&header.name, &header.c_names), cfg(&header.cfg));
    quote! { #docs #aliases #cfg }
}

pub fn doc(paragraph: &str) -> TokenStream {
    let mut lines = vec![String::new()];
    for word in paragraph.split(' ').filter(|word| !word.is_empty()) {
        // Only a letter or a code span starts a line, so that no line opens a list or a block.
        let may_lead =
            word.strip_prefix('`').unwrap_or(word).starts_with(|c: char| c.is_ascii_alphabetic());
        let last = lines.len() - 1;
        if may_lead
            && !word.starts_with("SAFETY")
            && !lines[last].is_empty()
            && lines[last].len() + word.len() > DOC_WIDTH
        {
            lines.push(format!(" {word}"));
        } else {
            lines[last].extend([" ", word]);
        }
    }
    quote! { #(#[doc = #lines])* }
}

pub fn docs(paragraphs: &[String]) -> TokenStream {
    let paragraphs = paragraphs.iter().map(|paragraph| doc(paragraph));
    let gaps = (0..).map(|index| (index > 0).then(|| quote! { #[doc = ""] }));
    gaps.zip(paragraphs).map(|(gap, paragraph)| quote! { #gap #paragraph }).collect()
}

pub fn aliases(name: &str, c_names: &[String]) -> TokenStream {
    let others = c_names.iter().filter(|c_name| *c_name != name);
    quote! { #(#[doc(alias = #others)])* }
}

pub fn cfg(cfg: &Cfg) -> TokenStream {
    if cfg.is_always() {
        return TokenStream::new();
    }
    let all = |features: &Vec<String>| match &features[..] {
        [feature] => quote! { feature = #feature },
        _ => quote! { all(#(feature = #features),*) },
    };
    match &cfg.0.iter().map(all).collect::<Vec<_>>()[..] {
        [one] => quote! { #[cfg(#one)] },
        several => quote! { #[cfg(any(#(#several),*))] },
    }
}
