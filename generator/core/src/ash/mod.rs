//! A crate with the API of ash 0.38: the same stages, with another policy and other support code.

mod support;

use crate::diagnostic::{Diagnostic, Fallible};
use crate::emit::text::Format;
use crate::emit::{self, Files, Support, Switches};
use crate::plan;
use crate::resolve::model::Api;
use crate::select::Subset;

/// The module tree, whose root is `mod.rs`.
pub fn generate(
    api: &Api,
    subset: &Subset,
    format: Format,
    notes: &mut Vec<Diagnostic>,
) -> Fallible<Files> {
    let file = |&(path, text): &(&str, &str)| (path.to_owned(), text.replace("\r\n", "\n"));
    let support = Support {
        files: support::SUPPORT.iter().map(file).collect(),
        root: support::ROOT,
        vk_exports: support::VK_EXPORTS,
    };
    emit::emit_with(&plan::ash::plan(api, subset, notes)?, support, Switches::Features, format)
}
