//! Command tables.

use proc_macro2::TokenStream;
use quote::quote;

use super::attributes::{cfg, doc, docs, ident, path};
use super::types::{c_string, decimal};
use super::wrappers;
use crate::plan::model::{Definition, Needs, Provider, Table};

/// The paragraphs of a table.
pub fn emit(table: &Table) -> Vec<TokenStream> {
    let (owner, pointers, field) =
        (path(&table.owner), ident(&table.pointers), ident(&table.field));
    let pointers_doc = doc(&format!("The function pointers behind [`{}`].", table.owner));
    let definition = match &table.definition {
        Definition::Gated(name, provider) => {
            let (name, c_name, version) = (ident(name), &provider.name, version(provider));
            quote! { #name!(#c_name, #version); }
        }
        Definition::Plain(name) => {
            let name = ident(name);
            quote! { #name!(#pointers); }
        }
    };
    let non_exhaustive = (!table.is_exhaustive).then(|| quote! { #[non_exhaustive] });
    let fields = table.entries.iter().map(|entry| {
        let (docs, cfg, field, function) = (
            docs(&entry.header.docs),
            cfg(&entry.header.cfg),
            ident(&entry.header.name),
            ident(&entry.function_type),
        );
        let of = if entry.needs.is_some() {
            quote! { Option<vk::#function> }
        } else {
            quote! { vk::#function }
        };
        quote! { #docs #cfg pub #field: #of, }
    });
    let commands = table.entries.iter().map(|entry| {
        let (cfg, c_name) = (cfg(&entry.header.cfg), c_string(&entry.header.c_names[0]));
        let needs = entry.needs.as_ref().map_or_else(|| quote! { None }, needs);
        quote! { #cfg (#c_name, #needs) }
    });
    let wrappers = table.entries.iter().flat_map(|entry| {
        entry.wrappers.iter().map(|wrapper| wrappers::emit(&field, entry, wrapper))
    });
    vec![
        definition,
        quote! { impl #owner { #(#wrappers)* } },
        quote! {
            #pointers_doc
            #non_exhaustive
            #[repr(C)]
            pub struct #pointers { #(#fields)* }
            copyable!(#pointers);
        },
        quote! {
            #[doc = " SAFETY: the commands are the fields, in order, and those with needs are `Option`s."]
            unsafe impl support::Commands for #pointers {
                const COMMANDS: &[support::Command] = &[#(#commands),*];
            }
        },
    ]
}

fn needs(needs: &Needs) -> TokenStream {
    let alternatives = needs.alternatives.iter().map(|all| {
        let all = all.iter().map(|one| {
            let (name, version) = (&one.name, version(one));
            quote! { support::Provider::new(#name, #version) }
        });
        quote! { &[#(#all),*] }
    });
    quote! { Some(&[#(#alternatives),*]) }
}

/// The version that it is; none for an extension.
fn version(provider: &Provider) -> TokenStream {
    let Some(version) = provider.version else { return quote! { None } };
    let (major, minor) = (decimal(version.major), decimal(version.minor));
    quote! { Some((#major, #minor)) }
}
