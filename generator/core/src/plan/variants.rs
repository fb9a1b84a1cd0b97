//! Names the values of each enum and flag type.

use std::collections::HashMap;

use super::model::{Cfg, Header, Variant};
use super::{Planner, Scope, docs, names};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::order;
use crate::resolve::model::{Api, Condition, ItemId, Kind};
use crate::select::Subset;

struct Named {
    name: String,
    value: i128,
    /// The first defines it; the rest are aliases that come out as the same Rust name.
    ids: Vec<ItemId>,
}

pub struct Variants {
    by_owner: HashMap<ItemId, Vec<Named>>,
    names: HashMap<ItemId, String>,
}

impl Variants {
    pub fn new(
        api: &Api,
        subset: &Subset,
        has_all: bool,
        notes: &mut Vec<Diagnostic>,
    ) -> Fallible<Self> {
        // A value's own name has the first claim, and is the one that prints.
        let mut ids = subset.order.clone();
        for id in (0..api.items.len()).map(ItemId).filter(|&id| has_all && subset.get(id).is_none())
        {
            if matches!(*api.kind(id), Kind::Value { owner, .. } if subset.get(owner).is_some()) {
                ids.push(id);
            }
        }
        order::sort_by_key(&mut ids, |&id| (api.target(id) != id, id));
        let mut variants = Self { by_owner: HashMap::new(), names: HashMap::new() };
        let mut scopes = HashMap::<ItemId, Scope>::new();
        let mut positions = HashMap::<(ItemId, String), usize>::new();
        for id in ids {
            let &Kind::Value { owner, value } = api.kind(id) else { continue };
            let item = &api[id];
            let named = variants.by_owner.entry(owner).or_default();
            let mut name = names::variant(&item.name, &api[owner].name, &api.vendors);
            match positions.get(&(owner, name.clone())) {
                Some(&twin) if named[twin].value == value => {
                    named[twin].ids.push(id);
                    variants.names.insert(id, name);
                    continue;
                }
                Some(_) => {
                    let full = names::constant(&item.name);
                    notes.push(Diagnostic::at(
                        item.span,
                        format!("`{}` is named `{full}`, as another value is `{name}`", item.name),
                    ));
                    name = full;
                }
                None => {}
            }
            scopes.entry(owner).or_default().claim(&name, &item.name, item.span)?;
            positions.insert((owner, name.clone()), named.len());
            variants.names.insert(id, name.clone());
            named.push(Named { name, value, ids: vec![id] });
        }
        Ok(variants)
    }
}

impl Planner<'_> {
    pub(super) fn enum_value(&self, id: ItemId) -> Option<String> {
        self.variants.names.get(&id).cloned()
    }

    pub(super) fn variants_of(&self, owner: ItemId) -> Vec<Variant> {
        let variant = |named: &Named| {
            let (id, item) = (named.ids[0], &self.api[named.ids[0]]);
            let target = self.api.target(id);
            let header = Header {
                name: named.name.clone(),
                c_names: named.ids.iter().map(|&id| self.api[id].name.clone()).collect(),
                docs: vec![docs::described(&item.name, item.comment.as_deref())],
                cfg: self.variant_cfg(id),
            };
            Variant {
                header,
                value: named.value,
                is_listed: true,
                alias_of: self.variants.names.get(&target).filter(|_| target != id).cloned(),
            }
        };
        self.variants.by_owner.get(&owner).into_iter().flatten().map(variant).collect()
    }

    /// A value costs next to nothing and lets a driver's answer print by name, so it comes with
    /// its type. Only a provisional one, which may yet change, waits for its feature.
    fn variant_cfg(&self, id: ItemId) -> Cfg {
        let is_provisional = |gate: &&Condition| {
            gate.0.iter().all(|term| term.iter().any(|&id| self.api[id].is_provisional()))
        };
        let gate = self.subset.get(id).map(|selected| &selected.gate).filter(is_provisional);
        gate.map_or_else(Cfg::always, |gate| self.cfg(&Condition::always(), gate))
    }
}
