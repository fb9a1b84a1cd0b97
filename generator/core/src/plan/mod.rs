//! Stage 4: every decision about the Rust that will be written.

#[cfg(feature = "ash")]
pub mod ash;
mod bitfields;
mod chains;
mod collisions;
mod commands;
mod docs;
mod items;
mod methods;
pub mod model;
mod modules;
pub mod names;
mod policy;
mod records;
mod shape;
mod topics;
mod types;
mod variants;

use std::collections::{HashMap, HashSet};

use self::chains::Chains;
use self::collisions::Renamed;
use self::model::{Cfg, Feature, Plan};
use self::policy::{Native, Policy};
use self::shape::Shapes;
use self::variants::Variants;
use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::resolve::model::{Api, Condition, ItemId, Kind, ProviderId};
use crate::select::Subset;
use crate::select::providers::Reason;

/// What every part of the planner looks things up in.
struct Planner<'a> {
    api: &'a Api,
    subset: &'a Subset,
    policy: &'a dyn Policy,
    /// Whether the output has Cargo features, or compiles all that was selected.
    gated: bool,
    shapes: Shapes,
    variants: Variants,
    renamed: Renamed,
    chains: Chains,
    /// From the whole registry, so that the selection does not change a constant's type.
    array_sizes: HashSet<ItemId>,
}

/// The native bindings.
pub fn plan(
    api: &Api,
    subset: &Subset,
    gated: bool,
    notes: &mut Vec<Diagnostic>,
) -> Fallible<Plan> {
    Planner::new(api, subset, &Native, gated, notes)?.plan()
}

impl<'a> Planner<'a> {
    fn new(
        api: &'a Api,
        subset: &'a Subset,
        policy: &'a dyn Policy,
        gated: bool,
        notes: &mut Vec<Diagnostic>,
    ) -> Fallible<Self> {
        let declarations = api.items.iter().filter(|item| {
            matches!(
                item.kind,
                Kind::Record(_) | Kind::Typedef(_) | Kind::Callback(_) | Kind::Command(_)
            )
        });
        // Their members name a constant only as a size; the rest of what they use is not a constant.
        let is_constant = |id: &ItemId| matches!(api[*id].kind, Kind::Constant(_));
        Ok(Self {
            api,
            subset,
            policy,
            gated,
            shapes: Shapes::new(api, subset, &|c_name| policy.has_lifetimes(c_name))?,
            variants: Variants::new(api, subset, policy.has_all_values(), notes)?,
            renamed: Renamed::new(api, subset, notes),
            chains: Chains::new(api),
            array_sizes: declarations
                .flat_map(|item| crate::resolve::uses(&item.kind))
                .filter(is_constant)
                .collect(),
        })
    }

    fn plan(&self) -> Fallible<Plan> {
        Ok(Plan {
            release: self.api.release,
            topics: self.topics()?,
            modules: self.modules()?,
            aggregates: Vec::new(),
            features: self.features(),
        })
    }

    /// The item with this C name, if the output has it.
    fn selected_item(&self, c_name: &str) -> Option<ItemId> {
        self.api.item_ids.get(c_name).copied().filter(|&id| self.subset.get(id).is_some())
    }

    fn features(&self) -> Vec<Feature> {
        let features = &self.subset.features;
        let feature = |(&id, needs): (&ProviderId, &Vec<ProviderId>)| Feature {
            name: names::feature(&self.api[id]),
            needs: needs.iter().map(|&id| names::feature(&self.api[id])).collect(),
            is_default: features.defaults.binary_search(&id).is_ok(),
            is_provisional: self.api[id].is_provisional(),
            is_requested: self.subset.chosen.0[&id] == Reason::Requested,
        };
        features.needs.iter().filter(|(id, _)| **id != ProviderId::BASE).map(feature).collect()
    }

    /// What code that is under `outer` must still ask for in order to be under `gate`.
    fn cfg(&self, outer: &Condition, gate: &Condition) -> Cfg {
        if !self.gated {
            return Cfg::always();
        }
        let names =
            |term: &Vec<ProviderId>| term.iter().map(|&id| names::feature(&self.api[id])).collect();
        Cfg(self.subset.features.within(outer, gate).0.iter().map(names).collect())
    }
}

/// The names that are taken in one Rust scope, each with the C name that took it.
#[derive(Default)]
struct Scope(HashMap<String, String>);

impl Scope {
    fn reserving(names: &[&str]) -> Self {
        Self(
            names
                .iter()
                .map(|&name| (name.to_owned(), format!("the bindings' own {name}")))
                .collect(),
        )
    }

    fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    fn claim(&mut self, name: &str, c_name: &str, span: Span) -> Fallible<()> {
        match self.0.insert(name.to_owned(), format!("`{c_name}`")) {
            None => Ok(()),
            Some(other) => Err(Diagnostic::at(
                span,
                format!("`{c_name}` and {other} would both be `{name}` in Rust"),
            )),
        }
    }
}
