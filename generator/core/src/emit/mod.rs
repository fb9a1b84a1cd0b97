//! Stage 5: the plan to tokens, and tokens to the text of files. Nothing is decided here.

mod arguments;
mod attributes;
mod items;
mod methods;
mod parallel;
mod records;
mod support;
mod tables;
pub mod text;
mod types;
mod wrappers;

use std::collections::BTreeMap;

use quote::quote;

use self::attributes::{cfg, ident};
use self::text::{Format, Text};
use crate::diagnostic::Fallible;
use crate::plan::model::{Aggregate, Marker, Module, Plan, Topic};

/// File contents by relative path, with `/` between the parts.
pub type Files = BTreeMap<String, String>;

/// How the output treats the two parts of the bindings that a manifest can switch.
#[derive(Clone, Copy, PartialEq)]
pub enum Switches {
    Features,
    Fixed { loader: bool },
}

/// The code that is the same for every registry.
pub struct Support {
    pub files: Files,
    /// The start of the tree's root, and that of the `vk` module.
    pub root: &'static str,
    pub vk_exports: &'static str,
}

/// The module tree of the native bindings, whose root is `mod.rs`.
pub fn emit(plan: &Plan, switches: Switches, format: Format) -> Fallible<Files> {
    emit_with(plan, support::native(switches), switches, format)
}

pub fn emit_with(
    plan: &Plan,
    support: Support,
    switches: Switches,
    format: Format,
) -> Fallible<Files> {
    let mut files = support.files;
    let mut vk = Text::new(format, "Types, constants and function pointer types.", None);
    vk.raw(support.vk_exports);
    let texts = parallel::map(&plan.topics, |topic| topic_file(topic, switches, format));
    for (topic, text) in plan.topics.iter().zip(texts) {
        files.insert(format!("vk/{}.rs", topic.name), text?);
        let (name, cfg) = (ident(&topic.name), cfg(&topic.cfg));
        let public = topic
            .keeps_c_names
            .then(|| quote! { #[allow(nonstandard_style, clippy::too_many_arguments)] pub });
        vk.push(quote! { #cfg #public mod #name; #cfg pub use self::#name::*; })?;
    }
    files.insert("vk/mod.rs".into(), vk.finish());

    let with_tables: Vec<_> = plan.modules.iter().filter(|it| !it.tables.is_empty()).collect();
    for file in parallel::map(&with_tables, |module| module_file(module, format)) {
        files.extend([file?]);
    }

    // The root has no inner attributes, so that `include!` can mount it.
    let mut root = Text::headless(format);
    root.raw(&format!(
        "// From release {} of the Vulkan registry.\n\n{}",
        plan.release, support.root
    ));
    let mut vendors = BTreeMap::<&str, Vec<&Module>>::new();
    for module in &plan.modules {
        match &module.vendor {
            Some(vendor) => vendors.entry(vendor).or_default().push(module),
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
    for (vendor, modules) in vendors {
        let mut text =
            Text::new(format, &format!("The `{}` extensions.", vendor.to_ascii_uppercase()), None);
        for module in modules {
            mount(module, &mut text)?;
        }
        files.insert(format!("{vendor}/mod.rs"), text.finish());
        let name = ident(vendor);
        let lints = lints();
        root.push(quote! { #lints pub mod #name; })?;
    }
    files.insert("mod.rs".into(), root.finish());
    Ok(files)
}

/// A crate that includes the tree privately uses only some of it, and wrappers keep C's parameters.
fn lints() -> proc_macro2::TokenStream {
    quote! { #[allow(dead_code, unused_imports, clippy::too_many_arguments, clippy::type_complexity)] }
}

fn topic_file(topic: &Topic, switches: Switches, format: Format) -> Fallible<String> {
    let mut text = Text::new(format, &topic.doc, Some(2));
    for item in &topic.items {
        for tokens in items::emit(item, switches) {
            text.push(tokens)?;
        }
    }
    Ok(text.finish())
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

fn constants(module: &Module) -> proc_macro2::TokenStream {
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
