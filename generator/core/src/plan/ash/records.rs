//! Structs and unions as ash has them.

use super::exceptions::{self, Quirk};
use super::setters;
use crate::plan::model::{
    Access, Action, Body, Cfg, Equality, Field, Header, Item, Record, Scalar, Shown, Size, Type,
};
use crate::plan::types::Pointee;
use crate::plan::{Planner, names};
use crate::resolve::model::{self as resolved, ItemId, Kind};

const REFERENCE: &str = "AccelerationStructureReferenceKHR";

pub fn extends_trait(root: &str) -> String {
    format!("Extends{root}")
}

pub fn is_root(planner: &Planner<'_>, id: ItemId) -> bool {
    planner.chains.is_root(id)
        && matches!(planner.api.kind(id), Kind::Record(record) if record.tag().is_some())
}

/// Turns the native form of a record into ash's.
pub fn restate(planner: &Planner<'_>, id: ItemId, source: &resolved::Record, record: &mut Record) {
    record.linking = None;
    record.extends_trait = record.is_chain_root.then(|| extends_trait(&planner.rust_name(id)));
    for root in record.extends.iter_mut().flat_map(|(_, roots)| roots) {
        *root = extends_trait(root);
    }
    if record.tag.is_some() {
        record.fields[0].ty = planner.member_type(&source.members[0].ty);
    }
    record.equality = Equality::None;
    for quirk in exceptions::of(&planner.api[id].name) {
        match (quirk, record.fields.get_mut(1)) {
            (Quirk::Comparable, _) => record.equality = planner.shapes.get(id).equality(),
            (Quirk::Next(wanted), Some(Field { ty: Type::Pointer(access, _), .. })) => {
                *access = *wanted
            }
            _ => {}
        }
    }
    record
        .methods
        .retain(|method| matches!(method.action, Action::StoreBits(_) | Action::ReadBits(_)));
    pack_bitfields(record);
    if !source.is_union {
        record.methods.extend(setters::of(planner, id, source));
        retype_members(planner, id, source, record);
        choose_debug(planner, source, record);
    }
}

fn retype_members(
    planner: &Planner<'_>,
    id: ItemId,
    source: &resolved::Record,
    record: &mut Record,
) {
    for member in &source.members {
        let name = names::field(&member.name);
        let Some(field) = record.fields.iter_mut().find(|field| field.name == name) else {
            continue;
        };
        let setter = record.methods.iter_mut().find(|method| method.field == name);
        let is_union = exceptions::of(&planner.api[id].name)
            .any(|quirk| matches!(quirk, Quirk::AddressOrHandle(it) if *it == member.name));
        match (&field.ty, planner.pointee(member, &field.ty), setter) {
            (_, _, Some(setter)) if is_union => {
                field.ty = Type::Named { name: REFERENCE.into(), has_lifetime: false };
                setter.ty = field.ty.clone();
            }
            // A matrix is one flat array.
            (Type::Array(row, Size::Literal(rows)), _, Some(setter)) => {
                if let Type::Array(element, Size::Literal(columns)) = &**row {
                    field.ty =
                        Type::Array(element.clone(), Size::Literal(rows.saturating_mul(*columns)));
                    setter.ty = field.ty.clone();
                }
            }
            // A pointer to a fixed number of elements points to an array.
            (
                &Type::Pointer(Access::Read, _),
                Pointee::One(array @ Type::Array(..)),
                Some(setter),
            ) => {
                (field.ty, setter.action) =
                    (Type::Pointer(Access::Read, Box::new(array)), Action::Store);
            }
            _ => {}
        }
    }
}

/// The union of [`Quirk::AddressOrHandle`], which comes with the first struct that has one.
pub fn reference_union(planner: &Planner<'_>, id: ItemId) -> Option<Item> {
    let has_one =
        |id: ItemId| exceptions::has(planner, id, |it| matches!(it, Quirk::AddressOrHandle(_)));
    if !has_one(id) || planner.subset.order.iter().copied().find(|&id| has_one(id)) != Some(id) {
        return None;
    }
    let field = |name: &str, doc: &str, ty| Field {
        name: name.into(),
        doc: doc.into(),
        ty,
        shown: Shown::AsIs,
    };
    let mut fields = vec![field(
        "device_handle",
        "For a build on the device.",
        Type::Scalar(Scalar::Unsigned(64)),
    )];
    let handle = planner.selected_item("VkAccelerationStructureKHR");
    fields.extend(
        handle
            .map(|handle| field("host_handle", "For a build on the host.", planner.named(handle))),
    );
    let docs = vec!["How an instance refers to its acceleration structure.".into()];
    Some(Item {
        header: Header {
            name: REFERENCE.into(),
            c_names: vec![REFERENCE.into()],
            docs,
            cfg: Cfg::always(),
        },
        body: Body::Record(Record { is_union: true, fields, ..Record::default() }),
    })
}

/// A word of 24 and 8 bits has a type of its own, and no accessors.
fn pack_bitfields(record: &mut Record) {
    for field in &mut record.fields {
        let widths = record.methods.iter().filter_map(|method| match method.action {
            Action::ReadBits(bits) if method.field == field.name => Some(bits.width),
            _ => None,
        });
        if widths.eq([24, 8]) {
            field.ty = Type::support("vk::Packed24_8", []);
            record.methods.retain(|method| method.field != field.name);
        }
    }
}

/// Inline arrays print through their getters, and unions as a word.
fn choose_debug(planner: &Planner<'_>, source: &resolved::Record, record: &mut Record) {
    for member in source.members.iter().filter(|member| member.ty.pointers.is_empty()) {
        let name = names::field(&member.name);
        let Some(field) = record.fields.iter_mut().find(|field| field.name == name) else {
            continue;
        };
        let getter = record.methods.iter().find(|method| {
            method.field == name
                && matches!(method.action, Action::ReadText | Action::ReadPrefix { .. })
        });
        match (getter, planner.api.kind(member.ty.base)) {
            (Some(getter), _) => field.shown = Shown::Through(getter.name.clone()),
            (_, Kind::Record(inner)) if inner.is_union => field.shown = Shown::Word("union"),
            (_, Kind::Callback(_)) => {}
            _ => continue,
        }
        record.derives_debug = false;
    }
}
