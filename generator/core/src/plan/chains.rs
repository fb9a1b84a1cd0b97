//! The part that each struct plays in `pNext` chains.
//!
//! This looks at the whole registry, so that the selection does not change an item.

use std::collections::HashSet;

use super::model::Linking;
use crate::resolve::model::{Api, ItemId, Kind};

#[derive(Default)]
pub struct Chains {
    roots: HashSet<ItemId>,
    /// The types that a command takes a pointer to.
    arguments: HashSet<ItemId>,
}

impl Chains {
    pub fn new(api: &Api) -> Self {
        let mut chains = Self::default();
        for item in &api.items {
            match &item.kind {
                Kind::Record(record) => chains.roots.extend(&record.extends),
                Kind::Command(command) => {
                    for param in &command.signature.params {
                        if param.ty.pointers.len() == 1 && param.lengths.is_empty() {
                            chains.arguments.insert(api.target(param.ty.base));
                        }
                    }
                }
                _ => {}
            }
        }
        chains
    }

    pub fn is_root(&self, id: ItemId) -> bool {
        self.roots.contains(&id)
    }

    /// None for a struct that never both joins a chain and starts one.
    pub fn linking(&self, api: &Api, id: ItemId) -> Option<Linking> {
        let id = api.target(id);
        let Kind::Record(record) = &api[id].kind else { return None };
        if record.extends.is_empty() || record.tag().is_none() {
            return None;
        }
        if self.is_root(id) {
            return Some(Linking::BringsChain);
        }
        self.arguments.contains(&id).then_some(Linking::Marked)
    }

    pub fn has_link_mark(&self, api: &Api, id: ItemId) -> bool {
        self.linking(api, id).is_some()
    }
}
