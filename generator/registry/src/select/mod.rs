//! Stage 3: the closure of what was asked for, with why each item is in and when it is compiled.

pub mod features;
mod preset;
pub mod providers;

use std::collections::VecDeque;

use self::features::Features;
use self::providers::Chosen;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::resolve::model::{Api, Condition, ItemId, Kind, ProviderId};
use crate::{Selection, limits};

pub struct Subset {
    pub chosen: Chosen,
    pub features: Features,
    items: Vec<Option<Selected>>,
    /// The selected items, in the order in which they were reached.
    pub order: Vec<ItemId>,
    /// Gates compared so far, which grows with the square of an item's owners.
    steps: usize,
}

pub struct Selected {
    pub cause: Cause,
    /// The provider whose file it goes in.
    pub home: ProviderId,
    /// The providers that list it, each with its block's condition.
    pub owners: Condition,
    /// The features under which it is compiled: its owners', and those of all that use it.
    pub gate: Condition,
}

#[derive(Clone, Copy)]
pub enum Cause {
    RequiredBy(ProviderId),
    UsedBy(ItemId),
}

pub fn select(api: &Api, selection: &Selection, notes: &mut Vec<Diagnostic>) -> Fallible<Subset> {
    let chosen = providers::choose(api, selection, notes)?;
    let features = Features::new(api, &chosen, selection.base)?;
    let mut subset = Subset {
        chosen,
        features,
        items: api.items.iter().map(|_| None).collect(),
        order: Vec::new(),
        steps: 0,
    };
    subset.take_required(api)?;
    subset.take_used(api)?;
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

    /// Selects the item and adds `terms` to its gate. Returns whether the gate changed.
    fn take(
        &mut self,
        api: &Api,
        id: ItemId,
        (cause, home): (Cause, ProviderId),
        terms: &[Vec<ProviderId>],
    ) -> Fallible<bool> {
        let selected = self.items[id.0].get_or_insert_with(|| {
            self.order.push(id);
            Selected { cause, home, owners: Condition::default(), gate: Condition::default() }
        });
        let mut changed = false;
        for term in terms {
            self.steps += (1 + selected.gate.0.len() + selected.owners.0.len()) * term.len();
            limits::check(self.steps, limits::GATE_STEPS, "gate comparisons", api[id].span)?;
            changed |= self.features.widen(&mut selected.gate, term);
            if matches!(cause, Cause::RequiredBy(_)) && !selected.owners.0.contains(term) {
                selected.owners.0.push(term.clone());
            }
        }
        Ok(changed)
    }

    fn take_required(&mut self, api: &Api) -> Fallible<()> {
        for provider in api.provider_ids() {
            for block in &api[provider].blocks {
                let mut terms: Vec<_> = block
                    .condition
                    .0
                    .iter()
                    .map(|rest| [&[provider], &rest[..]].concat())
                    .collect();
                terms.retain(|term| term.iter().all(|&id| self.chosen.contains(id)));
                for &id in block.items.iter().filter(|_| !terms.is_empty()) {
                    self.take(api, id, (Cause::RequiredBy(provider), provider), &terms)?;
                }
            }
        }
        Ok(())
    }

    /// Adds each item's gate to those of the items that it uses, until nothing changes.
    fn take_used(&mut self, api: &Api) -> Fallible<()> {
        let mut pending: VecDeque<_> = self.order.iter().copied().collect();
        while let Some(user) = pending.pop_front() {
            let Some((gate, home)) = self.get(user).map(|user| (user.gate.clone(), user.home))
            else {
                continue;
            };
            for &id in &api[user].uses {
                if self.take(api, id, (Cause::UsedBy(user), home), &gate.0)? {
                    pending.push_back(id);
                }
            }
        }
        Ok(())
    }
}
