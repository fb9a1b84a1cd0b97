//! Command tables.

use proc_macro2::TokenStream;
use quote::quote;

use super::attributes::{cfg, doc, docs, ident};
use super::types::c_string;
use super::wrappers;
use crate::plan::model::{Level, Table};

/// The paragraphs of a table that `provider` gates.
pub fn emit(table: &Table, provider: &str) -> Vec<TokenStream> {
    let (name, define) = match table.level {
        Level::Global => ("Entry", quote! { entry_table }),
        Level::Instance if table.needs_physical_device => {
            ("Instance", quote! { physical_device_table })
        }
        Level::Instance => ("Instance", quote! { instance_table }),
        Level::Device => ("Device", quote! { device_table }),
    };
    let pointers_doc = doc(&format!("The function pointers behind [`{name}`]."));
    let (pointers, name) = (ident(&format!("{name}Fn")), ident(name));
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
        let needs =
            entry.needs.as_ref().map_or_else(|| quote! { None }, |needs| quote! { Some(#needs) });
        quote! { #cfg (#c_name, #needs) }
    });
    let wrappers = table
        .entries
        .iter()
        .flat_map(|entry| entry.wrappers.iter().map(move |wrapper| wrappers::emit(entry, wrapper)));
    vec![
        quote! { #define!(#provider); },
        quote! { impl #name { #(#wrappers)* } },
        quote! {
            #pointers_doc
            #[non_exhaustive]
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
