//! The root of the tree, and the module of each version and extension.

use proc_macro2::TokenStream;
use quote::quote;

use super::attributes::{self, ident};
use super::text::{Format, Text};
use super::{Files, parallel, tables, types};
use crate::diagnostic::Fallible;
use crate::order;
use crate::plan::model::{Aggregate, Marker, Module, Plan};

/// `head` is the start of the root.
pub fn emit(plan: &Plan, head: &str, format: Format, files: &mut Files) -> Fallible<()> {
    let with_tables: Vec<_> = plan.modules.iter().filter(|it| !it.tables.is_empty()).collect();
    for file in parallel::map(&with_tables, |module| module_file(module, format)) {
        files.extend([file?]);
    }

    // The root has no inner attributes, so that `include!` can mount it.
    let mut root = Text::headless(format);
    root.raw(&format!("// From release {} of the Vulkan registry.\n\n{}", plan.release, head));
    let mut vendors = Vec::new();
    for module in &plan.modules {
        match &module.vendor {
            Some(vendor) => vendors.push((vendor.as_str(), module)),
            None => mount(module, &mut root)?,
        }
    }
    for Aggregate { name, tables } in &plan.aggregates {
        let tables = tables.iter().map(|(field, pointers)| {
            let (field, pointers) = (ident(field), ident(pointers));
            quote! { #field #pointers }
        });
        let name = ident(name);
        root.push(quote! { core_tables!(#name: #(#tables),*); })?;
    }
    order::sort_by_key(&mut vendors, |(vendor, _)| *vendor);
    for modules in vendors.chunk_by(|a, b| a.0 == b.0) {
        let vendor = modules[0].0;
        let mut text =
            Text::new(format, &format!("The `{}` extensions.", vendor.to_ascii_uppercase()), None);
        for (_, module) in modules {
            mount(module, &mut text)?;
        }
        files.insert(format!("{vendor}/mod.rs"), text.finish());
        let name = ident(vendor);
        let lints = lints();
        root.push(quote! { #lints pub mod #name; })?;
    }
    files.insert("mod.rs".into(), root.finish());
    Ok(())
}

/// A crate that includes the tree privately uses only some of it, and wrappers keep C's parameters.
fn lints() -> TokenStream {
    quote! { #[allow(dead_code, unused_imports, clippy::too_many_arguments, clippy::type_complexity)] }
}

/// Declares a module in its parent. One without commands is small enough to stand there whole.
fn mount(module: &Module, parent: &mut Text) -> Fallible<()> {
    let (name, attributes) = (ident(&module.header.name), attributes::of(&module.header));
    if module.tables.is_empty() {
        let constants = constants(module);
        return parent.push(quote! { #attributes pub mod #name { #constants } });
    }
    let lints = module.vendor.is_none().then(lints);
    if module.is_flattened {
        return parent.push(quote! { #lints mod #name; pub use self::#name::*; });
    }
    parent.push(quote! { #attributes #lints pub mod #name; })
}

fn constants(module: &Module) -> TokenStream {
    let constants = module.constants.iter().map(|(long, short)| {
        let (long, short) = (ident(long), ident(short));
        quote! { pub use super::super::vk::#long as #short; }
    });
    constants.collect()
}

/// The path and the text of a module that has commands.
fn module_file(module: &Module, format: Format) -> Fallible<(String, String)> {
    let folder = module.vendor.as_ref().map(|vendor| format!("{vendor}/")).unwrap_or_default();
    let mut text = Text::headless(format).importing(if folder.is_empty() { 1 } else { 2 });
    text.push(constants(module))?;
    for Marker { name, implementor } in &module.markers {
        let (name, implementor) = (ident(name), types::ty(implementor, types::Lifetime::Elided));
        text.push(quote! {
            #[doc = " A struct that the command can write to."]
            #[doc = ""]
            #[doc = " # Safety"]
            #[doc = " Vulkan must accept it there."]
            pub unsafe trait #name {}
            #[doc = " SAFETY: the registry lists it for that parameter."]
            unsafe impl #name for #implementor {}
        })?;
    }
    for table in &module.tables {
        for tokens in tables::emit(table) {
            text.push(tokens)?;
        }
    }
    Ok((format!("{folder}{}.rs", module.header.name), text.finish()))
}
