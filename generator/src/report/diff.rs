//! Compares a selection of two registries.

use std::collections::{BTreeMap, HashMap};

use super::change::{Change, ChangeKind, Diff, ItemKind};
use super::compare::{Findings, compare};
use super::list::dependencies;
use super::surface::Surface;
use crate::plan::model::Plan;
use crate::plan::names::split_vendor;
use crate::resolve::model::{Api, ItemId, Kind, Provider};
use crate::select::providers::find;
use crate::{Error, Registry, Selection, plan, select};

/// What is compared of a version, an extension or an item, other than its Rust.
#[derive(Default)]
struct Facts {
    /// What it is an alias of, or was promoted to.
    successor: Option<String>,
    /// It is deprecated, perhaps in favour of something.
    deprecation: Option<Option<String>>,
    /// The enum and the number of a value.
    value: Option<(String, i128)>,
    /// The rest, as Markdown.
    description: String,
}

struct Side<'a> {
    items: BTreeMap<(ItemKind, &'a str), Facts>,
    plan: Plan,
}

impl Registry {
    /// What changes in `selection` if `new` takes this registry's place.
    ///
    /// A version or extension of the selection that only one of the two has is added or removed.
    ///
    /// # Errors
    /// If neither has one, or the selection cannot be generated from both.
    pub fn diff(&self, new: &Self, selection: &Selection) -> Result<Diff, Error> {
        let (before, after) = (Side::of(self, new, selection)?, Side::of(new, self, selection)?);
        let mut findings = compare(&Surface::of(&before.plan), &Surface::of(&after.plan));
        let new_values: HashMap<_, _> = (after.items.iter())
            .filter(|(key, facts)| facts.successor.is_none() && !before.items.contains_key(key))
            .filter_map(|((_, name), facts)| Some((facts.value.as_ref()?, *name)))
            .collect();

        let mut changes = Vec::new();
        for (&key, old) in &before.items {
            let Findings { is_breaking, mut details } = findings.remove(key.1).unwrap_or_default();
            let Some(now) = after.items.get(&key) else {
                let twin = old.value.as_ref().and_then(|value| new_values.get(value));
                let kind = if twin.is_some() { ChangeKind::Renamed } else { ChangeKind::Removed };
                let to = twin.map(|&name| name.to_owned());
                changes.push(Change { is_breaking, ..change(kind, key, to) });
                continue;
            };
            if let Some(to) = now.successor.as_ref().filter(|_| now.successor != old.successor) {
                let vendor = |name| split_vendor(name, &new.api.vendors).1;
                let is_renamed = key.0 != ItemKind::Extension && vendor(key.1) == vendor(to);
                let kind = if is_renamed { ChangeKind::Renamed } else { ChangeKind::Promoted };
                changes.push(change(kind, key, Some(to.clone())));
                // That a value gains a name goes without saying.
                details.retain(|_| is_breaking || key.0 != ItemKind::Value);
            }
            if let (None, Some(successor)) = (&old.deprecation, &now.deprecation) {
                changes.push(change(ChangeKind::Deprecated, key, successor.clone()));
            }
            if old.description != now.description {
                details.insert(0, format!("was {}; is {}", old.description, now.description));
            }
            if !details.is_empty() {
                changes.push(Change {
                    is_breaking,
                    details,
                    ..change(ChangeKind::Changed, key, None)
                });
            }
        }
        let added = after.items.keys().filter(|key| !before.items.contains_key(key));
        changes.extend(added.map(|&key| change(ChangeKind::Added, key, None)));
        changes.sort();
        Ok(Diff { old: self.release(), new: new.release(), changes })
    }
}

fn change(kind: ChangeKind, (item, name): (ItemKind, &str), to: Option<String>) -> Change {
    Change { kind, item, name: name.to_owned(), to, is_breaking: false, details: Vec::new() }
}

impl<'a> Side<'a> {
    fn of(registry: &'a Registry, other: &Registry, selection: &Selection) -> Result<Self, Error> {
        let (api, mut selection) = (&registry.api, selection.inner.clone());
        selection
            .extensions
            .retain(|name| find(api, name).is_ok() || find(&other.api, name).is_err());
        selection.api_version = (selection.api_version)
            .filter(|&version| version <= api.release.api || version > other.api.release.api);

        let in_source = |fault| registry.error(&fault);
        let subset = select::select(api, &selection, &mut Vec::new()).map_err(in_source)?;
        let plan = plan::plan(api, &subset, true, &mut Vec::new()).map_err(in_source)?;
        let providers = subset.chosen.0.keys().map(|&id| provider_facts(api, &api[id]));
        let items = subset.order.iter().filter_map(|&id| item_facts(api, id));
        Ok(Self { items: providers.chain(items).collect(), plan })
    }
}

fn provider_facts<'a>(api: &Api, provider: &'a Provider) -> ((ItemKind, &'a str), Facts) {
    let Some(extension) = provider.extension() else {
        return ((ItemKind::Version, &provider.name), Facts::default());
    };
    let description = format!(
        "{} extension{}{}",
        if extension.is_instance { "an instance" } else { "a device" },
        if extension.is_provisional { " (provisional)" } else { "" },
        dependencies(api, provider).map(|all| format!(" that needs `{all}`")).unwrap_or_default(),
    );
    let successor = |name: &String| Some(name.clone()).filter(|name| !name.is_empty());
    let facts = Facts {
        successor: extension.promoted_to.clone(),
        deprecation: extension.deprecated_by.as_ref().map(successor),
        value: None,
        description,
    };
    ((ItemKind::Extension, &provider.name), facts)
}

fn item_facts(api: &Api, id: ItemId) -> Option<((ItemKind, &str), Facts)> {
    let (item, target) = (&api[id], api.target(id));
    let (kind, value) = match *api.kind(id) {
        Kind::Scalar(_) | Kind::Preprocessor => return None,
        Kind::Command(_) => (ItemKind::Command, None),
        Kind::Constant(_) => (ItemKind::Constant, None),
        Kind::Value { owner, value } => (ItemKind::Value, Some((api[owner].name.clone(), value))),
        _ => (ItemKind::Type, None),
    };
    let successor = (target != id).then(|| api[target].name.clone());
    let deprecation = match &item.deprecation {
        Some(deprecation) => Some(deprecation.successor.clone()),
        None => item.is_marked_deprecated.then(|| successor.clone()),
    };
    Some(((kind, &item.name), Facts { successor, deprecation, value, ..Facts::default() }))
}
