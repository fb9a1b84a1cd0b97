//! From the words of source files to the versions and extensions that define them.

use std::collections::{BTreeMap, HashMap};

use vblank_gen_core::selection::{Base, Selection};

use super::mentions::{Mention, Mentions};
use crate::compat::ASH_CORE;
use crate::plan::names;
use crate::resolve::model::{Api, ItemId, Kind, ProviderId};
use crate::select;

/// Versions and extensions that together define an item.
type Way = Vec<ProviderId>;

/// Each version and extension that is needed, with a mention that needs it.
pub fn providers<'a>(api: &Api, mentions: &'a Mentions) -> BTreeMap<ProviderId, &'a Mention> {
    let named = |id| Some((id, provider_mention(api, mentions, id)?));
    let mut wanted: BTreeMap<_, _> = api.provider_ids().filter_map(named).collect();

    let mut needs: Vec<(&Mention, Vec<Way>)> = Vec::new();
    for (id, ways) in ways(api) {
        needs.extend(item_mention(api, mentions, id).map(|mention| (mention, ways.clone())));
        // An extension's method has no vendor in its name, so it counts only with its module.
        if let Kind::Command(_) = api.kind(id) {
            let method = names::command(names::split_vendor(&api[id].name, &api.vendors).0);
            let Some(mention) = mentions.method(&method) else { continue };
            // Many programs have a `transition_image_layout` of their own, which a method that ash
            // never had would hide.
            let is_own = mentions.defines_function(&mention.word);
            let is_reachable = |way: &&Way| {
                api[way[0]].version().is_some_and(|core| core <= ASH_CORE || !is_own)
                    || wanted.contains_key(&way[0])
            };
            for ways in ways.chunk_by(|a, b| a[0] == b[0]) {
                let ways: Vec<_> = ways.iter().filter(is_reachable).cloned().collect();
                needs.push((mention, ways));
            }
        }
    }
    // Settling the items that leave no choice first lets the others count on them.
    needs.sort_by_key(|(_, ways)| ways.len());
    for (mention, ways) in needs {
        let cost = |way: &Way| {
            let added = way.iter().filter(|id| !wanted.contains_key(id));
            let is_deprecated = |id: &&ProviderId| {
                api[**id].extension().is_some_and(|extension| extension.deprecated_by.is_some())
            };
            (added.clone().count(), added.filter(is_deprecated).count())
        };
        for id in ways.into_iter().min_by_key(cost).unwrap_or_default() {
            wanted.entry(id).or_insert(mention);
        }
    }
    wanted
}

fn provider_mention<'a>(api: &Api, mentions: &'a Mentions, id: ProviderId) -> Option<&'a Mention> {
    let by_module = match (names::module(&api[id]), api[id].version()) {
        ((Some(vendor), module), _) => mentions.child(&vendor, &module),
        // Our name for a core version's commands, and then ash's.
        (_, version) => {
            ["v", "fp_v", "EntryFnV", "InstanceFnV", "DeviceFnV"].iter().find_map(|it| {
                version
                    .and_then(|core| mentions.word(&format!("{it}{}_{}", core.major, core.minor)))
            })
        }
    };
    // ash spells the two constants as the extension is spelled, which the registry does not always do.
    let constants = ["_EXTENSION_NAME", "_SPEC_VERSION"].iter();
    let constants = constants.filter_map(|end| names::after_extension(&api[id], end));
    let words = [api[id].name.clone(), names::feature(&api[id])].into_iter();
    let mut words = words.chain(constants.map(|c_name| names::constant(&c_name)));
    by_module.or_else(|| words.find_map(|word| mentions.word(&word)))
}

fn item_mention<'a>(api: &Api, mentions: &'a Mentions, id: ItemId) -> Option<&'a Mention> {
    let c_name = &api[id].name;
    let in_rust = match *api.kind(id) {
        Kind::Constant(_) => mentions.word(&names::constant(c_name)),
        Kind::Command(_) => mentions.word(&names::function_type(c_name)),
        Kind::Value { owner, .. } => value_mention(api, mentions, c_name, owner),
        Kind::Scalar(_) | Kind::Preprocessor => return None,
        _ => {
            let name = names::type_name(c_name);
            // ash has a union of its own for a member of this struct.
            let union =
                name.replace("AccelerationStructureInstance", "AccelerationStructureReference");
            [&name, &format!("Extends{name}"), &union].iter().find_map(|word| mentions.word(word))
        }
    };
    in_rust.or(mentions.word(c_name))
}

/// A word that ends in a vendor's tag is surely Vulkan's. One such as `NONE` needs its type.
fn value_mention<'a>(
    api: &Api,
    mentions: &'a Mentions,
    c_name: &str,
    owner: ItemId,
) -> Option<&'a Mention> {
    let value = names::variant(c_name, &api[owner].name, &api.vendors);
    let mention = mentions.word(&value)?;
    let aliases = (0..api.items.len()).map(ItemId).filter(|&id| api.target(id) == owner);
    let types: Vec<_> = aliases.map(|id| names::type_name(&api[id].name)).collect();
    let is_tagged = !names::split_vendor(&value, &api.vendors).1.is_empty();
    let is_likely = is_tagged && types.iter().any(|ty| mentions.word(ty).is_some());
    types.iter().find_map(|ty| mentions.child(ty, &value)).or(is_likely.then_some(mention))
}

/// The ways to get each item, in the registry's order. Each starts with the provider that lists it.
fn ways(api: &Api) -> Vec<(ItemId, Vec<Way>)> {
    let mut ways = HashMap::<ItemId, Vec<Way>>::new();
    for provider in api.provider_ids() {
        for block in &api[provider].blocks {
            for &item in &block.items {
                let each = block.condition.0.iter().map(|rest| [&[provider], &rest[..]].concat());
                ways.entry(item).or_default().extend(each);
            }
        }
    }
    // No provider lists the other items. They come with whatever uses them.
    let everything = Selection { base: Base::All, ..Selection::default() };
    if let Ok(subset) = select::select(api, &everything, &mut Vec::new()) {
        for (id, selected) in subset.iter() {
            let nonempty =
                selected.gate.0.iter().map(|way| [way, &[ProviderId::BASE][..]].concat());
            ways.entry(id).or_insert_with(|| nonempty.collect());
        }
    }
    let mut ways = Vec::from_iter(ways);
    ways.sort_by_key(|(id, _)| *id);
    ways
}
