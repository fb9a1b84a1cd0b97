//! Versions and extensions: what they depend on, and what they require.

use std::collections::{HashMap, HashSet};

use super::model::{Block, Condition, Deprecation, Item, Provider, ProviderId};
use super::names::Names;
use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::exceptions::{self, Fix};
use crate::parse::depends::{self, Depends};
use crate::parse::model::{self as parsed, ProviderKind, Registry};
use crate::{limits, order};

struct Providers<'a> {
    ids: HashMap<&'a str, ProviderId>,
    unsupported: HashSet<&'a str>,
}

pub fn resolve(
    registry: &Registry,
    names: &Names<'_>,
    items: &mut [Item],
    header: u32,
    notes: &mut Vec<Diagnostic>,
) -> Fallible<Vec<Provider>> {
    let mut sorted: Vec<_> = registry.providers.iter().collect();
    order::sort_by_key(&mut sorted, |provider| match provider.kind {
        ProviderKind::Version(version) => Ok(version),
        ProviderKind::Extension(_) => Err(()),
    });
    let mut known = Providers {
        ids: HashMap::new(),
        unsupported: registry.unsupported.iter().map(String::as_str).collect(),
    };
    for (index, provider) in sorted.iter().enumerate() {
        if known.ids.insert(&provider.name, ProviderId(index)).is_some() {
            return Err(Diagnostic::at(
                provider.span,
                format!("`{}` is defined twice", provider.name),
            ));
        }
    }

    let mut providers = Vec::new();
    for (index, provider) in sorted.into_iter().enumerate() {
        for (name, successor) in &provider.deprecates {
            if let Some(id) = names.get(name) {
                items[id.0].deprecation = Some(Deprecation { successor: successor.clone() });
            }
        }
        let depends = match provider.kind {
            ProviderKind::Version(_) => {
                Condition(vec![index.checked_sub(1).map(ProviderId).into_iter().collect()])
            }
            ProviderKind::Extension(_) => known.dependencies(provider, header, notes)?,
        };
        let listed = provider.blocks.iter().map(|block| block.names.len()).sum();
        limits::check(listed, limits::LISTED, "required names", provider.span)?;
        let mut blocks = Vec::new();
        for block in &provider.blocks {
            let mut depends = block.depends.clone();
            if exceptions::fixes(&provider.name, header)
                .any(|fix| matches!(fix, Fix::CommaMeansAnd))
            {
                depends = depends.map(|depends| Depends(vec![depends.0.concat()]));
            }
            let (condition, undefined) = known.condition(depends.as_ref(), block.span);
            notes.extend(undefined);
            let items = block.names.iter().map(|(name, span)| names.find(name, *span));
            if !condition.0.is_empty() {
                blocks.push(Block { condition, items: items.collect::<Fallible<_>>()? });
            }
        }
        providers.push(Provider {
            name: provider.name.clone(),
            span: provider.span,
            kind: provider.kind.clone(),
            depends,
            blocks,
        });
    }
    Ok(providers)
}

impl Providers<'_> {
    fn dependencies(
        &self,
        extension: &parsed::Provider,
        header: u32,
        notes: &mut Vec<Diagnostic>,
    ) -> Fallible<Condition> {
        let fixed = exceptions::fixes(&extension.name, header).find_map(|fix| {
            if let Fix::Depends(text) = fix { depends::parse(text).ok() } else { None }
        });
        match self.condition(fixed.as_ref().or(extension.depends.as_ref()), extension.span) {
            (_, Some(undefined)) => Err(undefined),
            (condition, None) if condition.0.is_empty() => {
                notes.push(Diagnostic::at(
                    extension.span,
                    format!("`{}` depends on an extension that is disabled", extension.name),
                ));
                Ok(Condition::always())
            }
            (condition, None) => Ok(condition),
        }
    }

    /// Keeps the alternatives that exist for Vulkan, and reports an undefined name.
    fn condition(&self, depends: Option<&Depends>, span: Span) -> (Condition, Option<Diagnostic>) {
        let Some(Depends(alternatives)) = depends else { return (Condition::always(), None) };
        let ids = |names: &Vec<String>| {
            names
                .iter()
                .map(|name| self.id(name))
                .filter(|id| *id != Some(ProviderId::BASE))
                .collect()
        };
        let is_undefined = |name: &&String| {
            self.id(name).is_none()
                && !self.unsupported.contains(name.as_str())
                && !name.starts_with("VKSC_")
        };
        let undefined = alternatives.iter().flatten().find(is_undefined);
        (
            Condition(alternatives.iter().filter_map(ids).collect()),
            undefined.map(|name| {
                Diagnostic::at(
                    span,
                    format!("this depends on `{name}`, which is not defined in the registry"),
                )
            }),
        )
    }

    fn id(&self, name: &str) -> Option<ProviderId> {
        // The internal parts of a version, such as VK_BASE_VERSION_1_1, were folded into it.
        let folded = || {
            name.strip_prefix("VK_")?
                .split_once("_VERSION_")
                .map(|(_, number)| format!("VK_VERSION_{number}"))
        };
        self.ids.get(name).or_else(|| self.ids.get(folded()?.as_str())).copied()
    }
}
