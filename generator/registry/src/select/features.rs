//! The graph of Cargo features, and the gates over it.
//!
//! A gate is the condition under which an item is compiled. It holds if any one of its terms does,
//! and a term is a list of features that must all be on.

use std::collections::BTreeMap;

use super::preset;
use super::providers::{Chosen, Reason};
use crate::diagnostic::Fallible;
use crate::resolve::model::{Api, Condition, ProviderId};
use crate::selection::Base;
use crate::{limits, order};

pub struct Features {
    /// What each provider's feature turns on directly.
    pub needs: BTreeMap<ProviderId, Vec<ProviderId>>,
    pub defaults: Vec<ProviderId>,
    /// For each provider, all that is on whenever its feature is, itself included, sorted.
    implied: Vec<Vec<ProviderId>>,
}

impl Features {
    pub fn new(api: &Api, chosen: &Chosen, base: Base) -> Fallible<Self> {
        let (mut needs, mut implied) = (BTreeMap::new(), vec![Vec::new(); api.providers.len()]);
        for &id in chosen.0.keys() {
            needs.insert(id, least_way(api, id, &|id| chosen.contains(id)));
        }
        for &id in chosen.0.keys() {
            let (all, mut pending) = (&mut implied[id.0], vec![id]);
            while let Some(next) = pending.pop() {
                if let Err(place) = all.binary_search(&next) {
                    all.insert(place, next);
                    pending.extend(&needs[&next]);
                }
                limits::check(all.len(), limits::DEPENDENCIES, "dependencies", api[id].span)?;
            }
        }
        let is_default = |id: &ProviderId| match (chosen.0[id], base) {
            _ if *id == ProviderId::BASE => false,
            (Reason::Requested, _) => true,
            (_, Base::Presentation) => preset::DEFAULT.contains(&api[*id].name.as_str()),
            _ => !implied[id.0].iter().any(|&id| api[id].is_provisional()),
        };
        let defaults = needs.keys().copied().filter(is_default).collect();
        Ok(Self { needs, defaults, implied })
    }

    /// Whether `gate` holds when the features of `term` are on.
    pub fn opens(&self, term: &[ProviderId], gate: &Condition) -> bool {
        gate.0.iter().any(|wanted| self.implies(term, wanted))
    }

    /// Whether `wider` holds whenever `gate` does.
    pub fn covers(&self, wider: &Condition, gate: &Condition) -> bool {
        gate.0.iter().all(|term| self.opens(term, wider))
    }

    /// Adds `term` to the alternatives of `gate`, and returns whether that changed it.
    pub fn widen(&self, gate: &mut Condition, term: &[ProviderId]) -> bool {
        if self.opens(term, gate) {
            return false;
        }
        let mut least = Vec::new();
        for &id in term {
            if !self.implies(&least, &[id]) {
                least.retain(|&kept| !self.implies(&[id], &[kept]));
                least.push(id);
            }
        }
        order::sort_by_key(&mut least, |&id| id);
        gate.0.retain(|narrower| !self.implies(narrower, &least));
        gate.0.insert(gate.0.partition_point(|other| *other < least), least);
        true
    }

    /// The part of `gate` that a `cfg` must still test inside code that is already under `outer`.
    pub fn within(&self, outer: &Condition, gate: &Condition) -> Condition {
        let mut rest = Condition::default();
        if self.covers(gate, outer) {
            return Condition::always();
        }
        for term in &gate.0 {
            let is_open =
                |id: &ProviderId| !outer.0.iter().all(|given| self.implies(given, &[*id]));
            self.widen(&mut rest, &term.iter().copied().filter(is_open).collect::<Vec<_>>());
        }
        rest
    }

    fn implies(&self, given: &[ProviderId], wanted: &[ProviderId]) -> bool {
        let is_on = |id| given.iter().any(|given| self.implied[given.0].binary_search(id).is_ok());
        wanted.iter().all(|id| *id == ProviderId::BASE || is_on(id))
    }
}

/// What the feature of `id` turns on directly. Cargo has no either-or, so of the ways that are
/// available, it takes the one that needs the oldest core version, and then the shortest.
pub fn least_way(
    api: &Api,
    id: ProviderId,
    is_available: &dyn Fn(ProviderId) -> bool,
) -> Vec<ProviderId> {
    let met = api[id].depends.0.iter().filter(|ids| ids.iter().all(|&id| is_available(id)));
    let least =
        met.min_by_key(|ids| (ids.iter().filter_map(|&id| api[id].version()).max(), ids.len()));
    let mut way = least.cloned().unwrap_or_default();
    way.retain(|&needed| needed != ProviderId::BASE && needed != id);
    way
}
