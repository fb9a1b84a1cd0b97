//! Doc comments. Text from the registry enters only through [`described`], as inert Markdown.

use super::Planner;
use crate::diagnostic::File;
use crate::resolve::model::{ItemId, Provider, ProviderId};

/// A link to the reference page.
pub fn link(c_name: &str) -> String {
    format!("[`{c_name}`](https://docs.vulkan.org/refpages/latest/refpages/source/{c_name}.html)")
}

/// The C name and the registry's comment. The name comes first, so the comment cannot open a
/// code block, a list or a heading.
pub fn described(c_name: &str, comment: Option<&str>) -> String {
    let mut doc = format!("`{c_name}`");
    if let Some(comment) = comment {
        doc.push_str(": ");
        let mut previous = ' ';
        for c in
            comment.chars().filter(|&c| c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric())
        {
            if "\\`*[]<>&~|#$".contains(c) || matches!((previous, c), (':', '/') | (' ', '_')) {
                doc.push('\\');
            }
            doc.push(c);
            previous = c;
        }
    }
    doc
}

pub fn provider_status(provider: &Provider) -> Vec<String> {
    let Some(extension) = provider.extension() else { return Vec::new() };
    let deprecated = extension.deprecated_by.as_ref().map(|successor| match successor.as_str() {
        "" => "Deprecated.".to_owned(),
        _ => format!("Deprecated by `{successor}`."),
    });
    let promoted = extension.promoted_to.as_ref().map(|to| format!("Promoted to `{to}`."));
    let provisional = extension
        .is_provisional
        .then(|| "Provisional: it may change or vanish in a later registry.".to_owned());
    [promoted, deprecated, provisional].into_iter().flatten().collect()
}

impl Planner<'_> {
    /// What the item is in C, what provides it, and whether it is still recommended.
    pub(super) fn docs(&self, id: ItemId) -> Vec<String> {
        let item = &self.api[id];
        let has_page = item.span.file == File::Registry
            && ["Vk", "vk", "PFN_vk"].iter().any(|prefix| item.name.starts_with(prefix));
        let mut docs = vec![if has_page {
            link(&item.name)
        } else {
            described(&item.name, item.comment.as_deref())
        }];
        if let Some(owners) = self
            .subset
            .get(id)
            .map(|selected| &selected.owners)
            .filter(|owners| has_page && !owners.0.is_empty())
        {
            let all = |term: &Vec<ProviderId>| {
                term.iter()
                    .map(|&id| format!("`{}`", self.api[id].name))
                    .collect::<Vec<_>>()
                    .join(" with ")
            };
            docs.push(format!(
                "Provided by {}.",
                owners.0.iter().map(all).collect::<Vec<_>>().join(", or ")
            ));
        } else if let Some(selected) = self.subset.get(id).filter(|_| has_page) {
            docs.push(format!("Comes with `{}`.", self.api[selected.home].name));
        }
        docs.extend(item.deprecation.as_ref().map(|deprecation| match &deprecation.successor {
            Some(successor) => format!("Legacy: superseded by `{successor}`."),
            None => "Legacy: the specification no longer recommends it.".to_owned(),
        }));
        docs
    }
}
