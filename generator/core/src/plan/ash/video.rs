//! `vk::native`: the codec types, which ash has in the form that bindgen gives C.

use crate::diagnostic::Diagnostic;
use crate::plan::model::{
    Action, Bitfields, Body, Cfg, Constant, Equality, Field, Header, Item, Record, Scalar, Shown,
    Size, Topic, Type, Value,
};
use crate::plan::{Planner, names};
use crate::resolve::model::{self as resolved, ItemId, Kind};

pub fn is_codec_item(c_name: &str) -> bool {
    c_name.starts_with("StdVideo")
}

pub fn items(planner: &Planner<'_>, id: ItemId, mut item: Item) -> Vec<Item> {
    let mut constants = Vec::new();
    match (&mut item.body, &planner.api[id].kind) {
        (Body::Enum { variants, .. }, _) => {
            for variant in variants.iter() {
                let c_name = &variant.header.c_names[0];
                let name = format!("{}_{c_name}", item.header.name);
                let header = Header {
                    name,
                    c_names: vec![item.header.c_names[0].clone()],
                    ..variant.header.clone()
                };
                let value = Value::Literal(Constant::Integer(variant.value, Scalar::Unsigned(32)));
                constants
                    .push(Item { header, body: Body::Constant { ty: planner.named(id), value } });
            }
            item.body = Body::Alias(Type::Scalar(Scalar::Unsigned(32)));
        }
        (Body::Record(record), Kind::Record(source)) => restate(source, record),
        _ => {}
    }
    constants.insert(0, item);
    constants
}

/// Fields keep their C names, and there are no setters.
fn restate(source: &resolved::Record, record: &mut Record) {
    let c_name = |name: &str| {
        let member = source.members.iter().find(|member| names::field(&member.name) == name);
        member.map(|member| names::verbatim(&member.name))
    };
    let (mut members, mut word) = (Vec::new(), None);
    for method in std::mem::take(&mut record.methods) {
        if let (Action::StoreBits(bits), Some(name)) = (method.action, c_name(&method.name))
            && *word.get_or_insert_with(|| method.field.clone()) == method.field
        {
            members.push((name, bits));
        }
    }
    let position = record.fields.iter().position(|field| Some(&field.name) == word.as_ref());
    for field in &mut record.fields {
        field.name = c_name(&field.name).unwrap_or_else(|| field.name.clone());
    }
    if let Some(position) = position {
        let widths = || members.iter().map(|(_, bits)| bits.width);
        let (bytes, widest) = (widths().sum::<u32>().div_ceil(8), widths().max().unwrap_or(1));
        record.fields.splice(position..=position, bitfield_unit(bytes, widest));
        record.bitfields = Some(Bitfields { bytes, members });
    }
    record.equality = Equality::None;
}

/// The fields that stand for a word of which `bytes` hold bitfields.
fn bitfield_unit(bytes: u32, widest: u32) -> Vec<Field> {
    let array = |bits, length| {
        Type::Array(Box::new(Type::Scalar(Scalar::Unsigned(bits))), Size::Literal(length))
    };
    let field = |name: &str, doc: &str, ty| Field {
        name: name.into(),
        doc: doc.into(),
        ty,
        shown: Shown::AsIs,
    };
    let unit = Type::support("support::BitfieldUnit", [array(8, bytes)]);
    let mut fields = vec![
        field("_bitfield_align_1", "Takes no space.", array(widest.next_power_of_two().max(8), 0)),
        field("_bitfield_1", "The bitfields, from `new_bitfield_1`.", unit),
    ];
    let padding = match 4 - bytes {
        0 => return fields,
        1 => Type::Scalar(Scalar::Unsigned(8)),
        2 => Type::Scalar(Scalar::Unsigned(16)),
        more => array(8, more),
    };
    fields.push(field("__bindgen_padding_0", "The rest of the word.", padding));
    fields
}

/// Moves the codec types into a public module of their own.
pub fn gather(topics: &mut Vec<Topic>, notes: &mut Vec<Diagnostic>) {
    let mut items = Vec::new();
    for topic in topics.iter_mut() {
        items.extend(topic.items.extract_if(.., |item| is_codec_item(&item.header.c_names[0])));
    }
    topics.retain(|topic| !topic.items.is_empty());
    if items.iter().any(|item| matches!(item.body, Body::Alias(Type::Scalar(Scalar::Void)))) {
        notes.push(Diagnostic::new(
            "the codec structs of `vk::native` are opaque; for their fields, put video.xml beside the registry",
        ));
    }
    if !items.is_empty() {
        let (name, docs) = ("__BindgenBitfieldUnit".into(), Vec::new());
        let header = Header { name, c_names: Vec::new(), docs, cfg: Cfg::always() };
        items.push(Item { header, body: Body::Reexport("support::BitfieldUnit".into()) });
    }
    let doc = "The types of the video codecs, with their C names.".into();
    topics.push(Topic {
        name: "native".into(),
        doc,
        cfg: Cfg::always(),
        keeps_c_names: true,
        items,
    });
}
