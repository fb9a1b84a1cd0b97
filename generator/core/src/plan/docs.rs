//! Doc comments. Text from the registry enters only through [`described`], as inert Markdown.

use super::Planner;
use super::model::Cfg;
use crate::diagnostic::File;
use crate::resolve::model::{Condition, ItemId, Provider, ProviderId};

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

/// Names of which all in any one list are needed, in words.
pub fn alternatives(lists: &[Vec<String>]) -> String {
    let mut text = String::new();
    for all in lists {
        let separator = if text.is_empty() { "" } else { ", or " };
        text.push_str(&format!("{separator}`{}`", all.join("` with `")));
    }
    text
}

pub fn cargo_features(cfg: &Cfg) -> Option<String> {
    (!cfg.is_always()).then(|| format!("Needs the Cargo feature {}.", alternatives(&cfg.0)))
}

impl Planner<'_> {
    /// What the item is in C, what provides it, and whether it is still recommended.
    pub(super) fn docs(&self, id: ItemId) -> Vec<String> {
        let gate = self.subset.get(id).map(|selected| &selected.gate);
        let cfg = gate.map_or_else(Cfg::always, |gate| self.cfg(&Condition::always(), gate));
        self.docs_under(id, &cfg)
    }

    /// The same, for a place that needs these Cargo features.
    pub(super) fn docs_under(&self, id: ItemId, cfg: &Cfg) -> Vec<String> {
        let item = &self.api[id];
        let has_page = item.span.file == File::Registry
            && ["Vk", "vk", "PFN_vk"].iter().any(|prefix| item.name.starts_with(prefix));
        let mut docs = vec![if has_page {
            link(&item.name)
        } else {
            described(&item.name, item.comment.as_deref())
        }];
        let mut origin = Vec::new();
        if let Some(selected) = self.subset.get(id).filter(|_| has_page) {
            origin.push(if selected.owners.0.is_empty() {
                format!("Used by `{}`.", self.api[selected.home].name)
            } else {
                format!("Provided by {}.", self.providers_in_words(&selected.owners))
            });
        }
        origin.extend(cargo_features(cfg));
        docs.extend((!origin.is_empty()).then(|| origin.join(" ")));
        docs.extend(item.deprecation.as_ref().map(|deprecation| {
            match deprecation.successor.as_ref().filter(|name| self.is_generated(name)) {
                Some(successor) => format!("Legacy: superseded by `{successor}`."),
                None => "Legacy: the specification no longer recommends it.".to_owned(),
            }
        }));
        docs
    }

    pub(super) fn providers_in_words(&self, condition: &Condition) -> String {
        let names =
            |all: &Vec<ProviderId>| all.iter().map(|&id| self.api[id].name.clone()).collect();
        alternatives(&condition.0.iter().map(names).collect::<Vec<_>>())
    }

    pub(super) fn provider_status(&self, provider: &Provider) -> Vec<String> {
        let Some(extension) = provider.extension() else { return Vec::new() };
        let status = |what: &str, how: &str, successor: &String| {
            if self.is_generated(successor) {
                format!("{what} {how} `{successor}`.")
            } else if successor.is_empty() {
                format!("{what}.")
            } else {
                format!("{what} {how} a version or extension that was not generated.")
            }
        };
        let mut docs = Vec::new();
        docs.extend(extension.promoted_to.as_ref().map(|to| status("Promoted", "to", to)));
        docs.extend(extension.deprecated_by.as_ref().map(|by| status("Deprecated", "by", by)));
        if extension.is_provisional {
            docs.push("Provisional: a later registry may change or remove it.".to_owned());
        }
        docs
    }

    /// Whether the output has the item, version or extension with this C name.
    fn is_generated(&self, c_name: &str) -> bool {
        self.selected_item(c_name).is_some()
            || self.subset.chosen.0.keys().any(|&id| self.api[id].name == c_name)
    }
}
