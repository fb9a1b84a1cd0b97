//! Stage 2: names to indices, aliases to their targets, and enum values to numbers.

mod definitions;
mod enumerants;
mod level;
pub mod model;
mod names;
mod providers;
mod video;

pub use self::definitions::uses;
use self::model::{Api, Item, ItemId, Kind};
use self::names::{Entry, Names};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::parse::model::{Body, Literal, Registry};
use crate::{Release, exceptions};

pub fn resolve(
    mut registry: Registry,
    video: Option<Registry>,
    notes: &mut Vec<Diagnostic>,
) -> Fallible<Api> {
    let headers = video.map(|video| video::merge(&mut registry, video)).unwrap_or_default();
    let header_version = header_version(&registry);
    let names = Names::new(&registry)?;

    // An error in an item that nothing requires is harmless, so it is reported only if one does.
    let mut faulty = Vec::new();
    let mut items = Vec::new();
    for &entry in &names.entries {
        let kind = match entry {
            Entry::Scalar(_, scalar) => Ok(Kind::Scalar(scalar)),
            Entry::Definition(definition) => {
                definitions::resolve(&names, definition, header_version, notes)
            }
            Entry::Enumerant(enumerant) => enumerants::resolve(&names, enumerant),
        };
        faulty.push(kind.is_err());
        let kind = kind.unwrap_or_else(Kind::Unknowable);
        items.push(Item {
            name: entry.name().to_owned(),
            span: entry.span(),
            comment: entry.comment(),
            kind,
            uses: Vec::new(),
            deprecation: None,
            is_marked_deprecated: entry.is_deprecated(),
        });
    }
    link_uses(&mut items, &names, &registry);
    video::link(&headers, &names, &mut items);
    enumerants::check_repeats(&names, &registry)?;

    let providers = providers::resolve(&registry, &names, &mut items, header_version, notes)?;
    let mut pending: Vec<_> = providers
        .iter()
        .flat_map(|provider| &provider.blocks)
        .flat_map(|block| block.items.clone())
        .collect();
    let mut seen = vec![false; items.len()];
    pending.reverse();
    while let Some(ItemId(index)) = pending.pop() {
        match &items[index].kind {
            Kind::Unknowable(fault) if faulty[index] => return Err(fault.clone()),
            _ if std::mem::replace(&mut seen[index], true) => {}
            _ => pending.extend(&items[index].uses),
        }
    }

    let newest = providers.iter().filter_map(model::Provider::version).max();
    let api = newest.ok_or_else(|| Diagnostic::new("the registry defines no core version"))?;
    let item_ids =
        items.iter().enumerate().map(|(index, item)| (item.name.clone(), ItemId(index))).collect();
    let Registry { vendors, unsupported, .. } = registry;
    Ok(Api {
        release: Release { api, header: header_version },
        vendors,
        items,
        item_ids,
        providers,
        unsupported,
    })
}

fn header_version(registry: &Registry) -> u32 {
    let version = registry.definitions.iter().find_map(|definition| match definition.body {
        Body::Define(Literal::Integer(version, _))
            if definition.name == exceptions::HEADER_VERSION =>
        {
            version.try_into().ok()
        }
        _ => None,
    });
    version.unwrap_or(0)
}

fn link_uses(items: &mut [Item], names: &Names<'_>, registry: &Registry) {
    for index in 0..items.len() {
        let mut uses = definitions::uses(&items[index].kind);
        // A tag or an object type is spelled with its enum's name.
        let owners: Vec<_> = uses
            .iter()
            .filter(|_| !matches!(items[index].kind, Kind::Alias(_)))
            .filter_map(|&used| owner(items, used))
            .collect();
        uses.extend(owners);
        items[index].uses.extend(uses);
        if let Kind::FlagBits(flags) = items[index].kind {
            items[flags.0].uses.push(ItemId(index));
        }
    }
    for enumerant in registry.enumerants.iter().filter(|enumerant| enumerant.is_original) {
        if let Some(group) = enumerant.group.as_ref().and_then(|group| names.get(group)) {
            let group = names.target(group).unwrap_or(group);
            items[group.0].uses.extend(names.get(&enumerant.name));
        }
    }
}

fn owner(items: &[Item], id: ItemId) -> Option<ItemId> {
    match items[id.0].kind {
        Kind::Value { owner, .. } => Some(owner),
        Kind::Alias(target) => owner(items, target),
        _ => None,
    }
}
