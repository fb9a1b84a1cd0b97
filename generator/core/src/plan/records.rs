//! The fields, traits and chains of a struct or union.

use super::model::{Cfg, Field, Record, Scalar, Shown, Type};
use super::{Planner, Scope, docs, names};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::order;
use crate::resolve::model::{self as resolved, Condition, ItemId, Kind};

impl Planner<'_> {
    pub(super) fn record(
        &self,
        id: ItemId,
        record: &resolved::Record,
        gate: &Condition,
    ) -> Fallible<Record> {
        let shape = self.shapes.get(id);
        let mut planned = Record {
            is_union: record.is_union,
            has_lifetime: shape.has_lifetime,
            has_pointer: shape.has_pointer,
            equality: shape.equality(),
            tag: record.tag().and_then(|tag| self.enum_value(tag)),
            is_chain_root: record.tag().is_some() && self.chains.is_root(id),
            linking: self.chains.linking(self.api, id),
            extends: self.extends(record, gate),
            ..Record::default()
        };
        let mut scope = Scope::reserving(&["_marker", "_link"]);
        let mut rest = &record.members[..];
        while let Some(member) = rest.first() {
            let field = if member.bits.is_none() {
                let is_tag = planned.fields.is_empty() && planned.tag.is_some();
                let ty = if is_tag { Type::Tag } else { self.member_type(&member.ty) };
                let is_text = matches!(&ty, Type::Array(element, _) if **element == Type::Scalar(Scalar::Char));
                let name = names::field(&member.name);
                if !record.is_union
                    && member.ty.pointers.is_empty()
                    && self.shapes.get(member.ty.base).has_tag
                {
                    planned.tagged_fields.push((name.clone(), ty.clone()));
                }
                rest = &rest[1..];
                Field {
                    name,
                    doc: docs::described(&member.name, member.comment.as_deref()),
                    ty,
                    shown: if is_text { Shown::Text } else { Shown::AsIs },
                }
            } else if record.is_union {
                return Err(Diagnostic::at(
                    member.span,
                    "compilers disagree on the layout of a bitfield in a union",
                ));
            } else {
                let previous = record.members[..record.members.len() - rest.len()].last();
                self.bitfield_word(previous, &mut rest, planned.fields.len(), &mut planned.methods)?
            };
            scope.claim(&field.name, &member.name, member.span)?;
            planned.fields.push(field);
        }
        if !record.is_union {
            planned.methods.extend(self.methods(record));
            planned.derives_debug = planned.fields.iter().all(|field| field.shown == Shown::AsIs);
        }
        let mut scope = Scope::reserving(&["push_next", "push_next_chain"]);
        for method in &planned.methods {
            scope.claim(&method.name, &method.field, self.api[id].span)?;
        }
        Ok(planned)
    }

    fn extends(&self, record: &resolved::Record, gate: &Condition) -> Vec<(Cfg, Vec<String>)> {
        let mut groups: Vec<(Cfg, Vec<String>)> = Vec::new();
        for &root in record.extends.iter().filter(|_| record.tag().is_some()) {
            if let (Kind::Record(record), Some(selected)) =
                (&self.api[root].kind, self.subset.get(root))
                && record.tag().is_some()
            {
                let (cfg, name) = (self.cfg(gate, &selected.gate), self.rust_name(root));
                match groups.iter_mut().find(|(other, _)| *other == cfg) {
                    Some((_, roots)) => roots.push(name),
                    None => groups.push((cfg, vec![name])),
                }
            }
        }
        order::sort_by_key(&mut groups, |(cfg, _)| cfg.clone());
        groups
    }
}
