//! The items of ash's `vk` module.

use super::exceptions::{self, Quirk};
use super::{records, video};
use crate::plan::model::{Body, Header, Item, Scalar, Type, Variant};
use crate::plan::{Planner, names};
use crate::resolve::model::{ItemId, Kind};

pub fn of(planner: &Planner<'_>, id: ItemId, mut item: Item) -> Vec<Item> {
    let api = planner.api;
    if video::is_codec_item(&api[id].name) {
        return video::items(planner, id, item);
    }
    let mut more = Vec::new();
    match (&mut item.body, &api[id].kind) {
        (Body::Alias(_), Kind::Opaque | Kind::Typedef(_))
            if exceptions::has(planner, id, |quirk| matches!(quirk, Quirk::HandWritten)) =>
        {
            return Vec::new();
        }
        (Body::Alias(ty), _)
            if exceptions::has(planner, id, |quirk| matches!(quirk, Quirk::Void)) =>
        {
            *ty = Type::Scalar(Scalar::Void);
        }
        (Body::Alias(_), &Kind::Alias(target)) if records::is_root(planner, target) => {
            let name = records::extends_trait(&item.header.name);
            let header = Header { name, docs: Vec::new(), ..item.header.clone() };
            let target = records::extends_trait(&planner.rust_name(target));
            more.push(Item { header, body: Body::Reexport(format!("vk::{target}")) });
        }
        (Body::Constant { .. }, Kind::Constant(_)) => {
            more.extend(named_after_extension(planner, id, &item))
        }
        (Body::Enum { variants, is_status, descriptions }, _) => {
            *descriptions = is_status.then(|| described_values(planner, id));
            add_former_names(planner, id, variants);
        }
        (Body::Flags { variants, .. }, _) => add_former_names(planner, id, variants),
        (Body::Record(record), Kind::Record(source)) => {
            records::restate(planner, id, source, record)
        }
        _ => {}
    }
    more.extend(records::reference_union(planner, id));
    more.insert(0, item);
    more
}

/// ash spells an extension's two constants as the extension is spelled, which the registry does not
/// always do: `VK_KHR_synchronization2` has `VK_KHR_SYNCHRONIZATION_2_SPEC_VERSION`.
fn named_after_extension(planner: &Planner<'_>, id: ItemId, item: &Item) -> Option<Item> {
    let c_name =
        names::after_extension(&planner.api[planner.subset.get(id)?.home], &planner.api[id].name)?;
    let header = Header { name: names::constant(&c_name), ..item.header.clone() };
    let body = Body::Reexport(format!("vk::{}", item.header.name));
    planner.selected_item(&c_name).is_none().then_some(Item { header, body })
}

/// The registry's comments on the values that come with the enum itself.
fn described_values(planner: &Planner<'_>, owner: ItemId) -> Vec<(i128, String)> {
    let described = |&id: &ItemId| match planner.api[id].kind {
        Kind::Value { value, .. } => Some((value, planner.api[id].comment.clone()?)),
        _ => None,
    };
    planner.api[owner].uses.iter().filter_map(described).collect()
}

/// A value's name lacks the vendor of its type, so it changes when the type is promoted. The names
/// that it had under the type's aliases stay. Only a value's own name is ever printed.
fn add_former_names(planner: &Planner<'_>, owner: ItemId, variants: &mut Vec<Variant>) {
    let api = planner.api;
    let is_alias = |id: &&ItemId| matches!(api[**id].kind, Kind::Alias(target) if target == owner);
    let aliases: Vec<_> = planner.subset.order.iter().filter(is_alias).collect();
    for index in 0..variants.len() {
        // ash also cuts `_BIT` out of `_BITS` and `_BITSTREAM`.
        let mut former = vec![variants[index].header.name.replace("_BIT", "")];
        for c_name in &variants[index].header.c_names {
            former.extend(
                aliases.iter().map(|&&ty| names::variant(c_name, &api[ty].name, &api.vendors)),
            );
            former.extend(exceptions::of(c_name).filter_map(|quirk| match quirk {
                Quirk::FormerName(name) => Some((*name).to_owned()),
                _ => None,
            }));
        }
        for name in former {
            if variants.iter().all(|variant| variant.header.name != name) {
                let Variant { header, value, .. } = &variants[index];
                let (value, alias_of) = (*value, Some(header.name.clone()));
                let header = Header { name, ..header.clone() };
                variants.push(Variant { header, value, alias_of, is_listed: false });
            }
        }
    }
    variants.iter_mut().for_each(|variant| variant.is_listed = variant.alias_of.is_none());
}
