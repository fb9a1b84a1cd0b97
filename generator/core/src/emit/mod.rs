//! Stage 5: the plan to tokens, and tokens to the text of files. Nothing is decided here.

mod arguments;
mod attributes;
mod items;
mod methods;
mod modules;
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
use crate::plan::model::{Plan, Topic};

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

    modules::emit(plan, support.root, format, &mut files)?;
    Ok(files)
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
