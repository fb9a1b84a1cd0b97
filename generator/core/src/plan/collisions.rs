//! Other names for the items of the `vk` module whose usual name is taken.

use std::collections::{HashMap, HashSet};

use super::{names, topics};
use crate::diagnostic::Diagnostic;
use crate::order;
use crate::resolve::model::{Api, ItemId, Kind};
use crate::select::Subset;

pub struct Renamed(HashMap<ItemId, String>);

impl Renamed {
    /// The support code keeps its names, then commands, then whatever the registry defines first.
    /// Any other claimant gets `_` after its name, and a note.
    pub fn new(api: &Api, subset: &Subset, notes: &mut Vec<Diagnostic>) -> Self {
        let mut ids = subset.order.clone();
        ids.retain(|&id| topics::section(api.kind(id)).is_some());
        order::sort_by_key(&mut ids, |&id| (!matches!(api.kind(id), Kind::Command(_)), id));
        let mut taken: HashSet<_> = topics::RESERVED.split(' ').map(str::to_owned).collect();
        ids.retain(|&id| !taken.insert(usual_name(api, id)));
        let mut renamed = HashMap::new();
        for id in ids {
            let usual = usual_name(api, id);
            let mut name = format!("{usual}_");
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            let note = format!("`{}` is named `{name}`, because `{usual}` is taken", api[id].name);
            notes.push(Diagnostic::at(api[id].span, note));
            renamed.insert(id, name);
        }
        Self(renamed)
    }

    pub fn name(&self, api: &Api, id: ItemId) -> String {
        // In Rust, a flag type and its bits are one type.
        let owner = if let Kind::FlagBits(flags) = api[id].kind { flags } else { id };
        self.0.get(&owner).cloned().unwrap_or_else(|| usual_name(api, id))
    }
}

fn usual_name(api: &Api, id: ItemId) -> String {
    let c_name = &api[id].name;
    match api.kind(id) {
        Kind::Constant(_) => names::constant(c_name),
        Kind::Command(_) => names::function_type(c_name),
        _ => names::type_name(c_name),
    }
}
