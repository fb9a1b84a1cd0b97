//! Stage 3: the closure of what was asked for, with why each item is in and when it is compiled.

pub(crate) mod features;
mod preset;
pub(crate) mod providers;

use std::collections::VecDeque;

use self::features::Features;
use self::providers::Chosen;
use crate::Selection;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::resolve::model::{Api, Condition, ItemId, Kind, ProviderId};

pub(crate) struct Subset {
    pub chosen: Chosen,
    pub features: Features,
    items: Vec<Option<Selected>>,
    /// The selected items, in the order in which they were reached.
    pub order: Vec<ItemId>,
}

pub(crate) struct Selected {
    pub cause: Cause,
    /// The provider whose file it goes in.
    pub home: ProviderId,
    /// The providers that list it, each with its block's condition.
    pub owners: Condition,
    /// The features under which it is compiled: its owners', and those of all that use it.
    pub gate: Condition,
}

#[derive(Clone, Copy)]
pub(crate) enum Cause {
    RequiredBy(ProviderId),
    UsedBy(ItemId),
}

pub(crate) fn select(
    api: &Api,
    selection: &Selection,
    notes: &mut Vec<Diagnostic>,
) -> Fallible<Subset> {
    let chosen = providers::choose(api, selection, notes)?;
    let features = Features::new(api, &chosen, selection.base);
    let mut subset = Subset {
        chosen,
        features,
        items: api.items.iter().map(|_| None).collect(),
        order: Vec::new(),
    };
    subset.take_required(api);
    subset.take_used(api);
    for &id in &subset.order {
        if let Kind::Unknowable(why) = &api[id].kind {
            return Err(why.clone());
        }
    }
    Ok(subset)
}

impl Subset {
    pub fn get(&self, id: ItemId) -> Option<&Selected> {
        self.items[id.0].as_ref()
    }

    pub fn iter(&self) -> impl Iterator<Item = (ItemId, &Selected)> {
        self.order.iter().filter_map(|&id| Some((id, self.get(id)?)))
    }

    fn entry(&mut self, id: ItemId, cause: Cause, home: ProviderId) {
        if self.items[id.0].is_none() {
            self.order.push(id);
            self.items[id.0] = Some(Selected {
                cause,
                home,
                owners: Condition::default(),
                gate: Condition::default(),
            });
        }
    }

    fn take_required(&mut self, api: &Api) {
        for provider in api.provider_ids() {
            for block in &api[provider].blocks {
                for alternative in &block.condition.0 {
                    let term: Vec<_> =
                        std::iter::once(provider).chain(alternative.iter().copied()).collect();
                    if !term.iter().all(|&id| self.chosen.contains(id)) {
                        continue;
                    }
                    for &id in &block.items {
                        self.entry(id, Cause::RequiredBy(provider), provider);
                        let Some(selected) = &mut self.items[id.0] else { continue };
                        self.features.widen(&mut selected.gate, &term);
                        if !selected.owners.0.contains(&term) {
                            selected.owners.0.push(term.clone());
                        }
                    }
                }
            }
        }
    }

    /// Spreads each gate to what the item uses, until nothing changes.
    fn take_used(&mut self, api: &Api) {
        let mut pending: VecDeque<_> = self.order.iter().copied().collect();
        while let Some(user) = pending.pop_front() {
            let Some((gate, home)) = self.get(user).map(|user| (user.gate.clone(), user.home))
            else {
                continue;
            };
            for &id in &api[user].uses {
                self.entry(id, Cause::UsedBy(user), home);
                let Some(used) = &mut self.items[id.0] else { continue };
                if gate.0.iter().filter(|term| self.features.widen(&mut used.gate, term)).count()
                    > 0
                {
                    pending.push_back(id);
                }
            }
        }
    }
}
