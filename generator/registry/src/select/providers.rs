//! Chooses the versions and extensions.
//!
//! Where a dependency can be met in several ways, the way that wins is the one that needs the
//! oldest core version beyond what is selected, then the one that adds the fewest extensions, then
//! the one that the registry lists first. So a way that is already met always wins.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::preset;
use crate::diagnostic::{Diagnostic, Fallible, loose};
use crate::resolve::model::{Api, ProviderId};
use crate::selection::Base;
use crate::{Selection, limits};

#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    Requested,
    /// It is a core version up to the selected one, or part of the preset or the whole API.
    Base,
    NeededBy(ProviderId),
}

#[derive(Default)]
pub struct Chosen(pub BTreeMap<ProviderId, Reason>);

impl Chosen {
    pub fn contains(&self, id: ProviderId) -> bool {
        self.0.contains_key(&id)
    }
}

pub fn choose(api: &Api, selection: &Selection, notes: &mut Vec<Diagnostic>) -> Fallible<Chosen> {
    let version = selection.api_version.unwrap_or(api.release.api);
    if !api.providers.iter().any(|provider| provider.version() == Some(version)) {
        let message = format!("the registry has no Vulkan {version}");
        return Err(Diagnostic::new(message)
            .help(format!("release {} goes up to {}", api.release, api.release.api)));
    }
    let core: Vec<_> = api
        .provider_ids()
        .filter(|&id| api[id].version().is_some_and(|core| core <= version))
        .collect();
    let in_base = |id: &ProviderId| match selection.base {
        _ if api[*id].version().is_some() => false,
        Base::Core => false,
        Base::Presentation => {
            preset::DEFAULT.iter().chain(preset::OPT_IN).any(|name| *name == api[*id].name)
        }
        Base::All => true,
    };
    let mut requested = Vec::new();
    for name in &selection.extensions {
        requested.push(find(api, name)?);
    }

    let closures = vec![Vec::new(); api.providers.len()];
    let mut chooser = Chooser { api, chosen: Chosen::default(), closures };
    chooser.add(&[ProviderId::BASE], Reason::Base)?;
    // The preset's dependencies are chosen for Vulkan 1.0, so that its features work there. That
    // happens before the requested extensions are added, so that those cannot change them.
    chooser.add(&api.provider_ids().filter(in_base).collect::<Vec<_>>(), Reason::Base)?;
    chooser.add(&core, Reason::Base)?;
    chooser.add(&requested, Reason::Requested)?;

    for (&id, reason) in &chooser.chosen.0 {
        if let (Some(raised), Reason::NeededBy(user)) = (api[id].version(), *reason)
            && api[user].version().is_none()
        {
            notes.push(Diagnostic::new(format!(
                "Vulkan {raised} is generated too, because `{}` needs it",
                api[user].name
            )));
        }
    }
    Ok(chooser.chosen)
}

/// The extension that a user means by `name`.
pub fn find(api: &Api, name: &str) -> Fallible<ProviderId> {
    let wanted = loose(name);
    let extensions = || api.provider_ids().filter(|&id| api[id].extension().is_some());
    extensions().find(|&id| loose(&api[id].name) == wanted).ok_or_else(|| {
        if let Some(unsupported) = api.unsupported.iter().find(|name| loose(name) == wanted) {
            return Diagnostic::new(format!(
                "`{unsupported}` is disabled in registry {}, or is not for Vulkan",
                api.release
            ));
        }
        if api.providers.iter().any(|provider| loose(&provider.name) == wanted) {
            return Diagnostic::new(format!("`{name}` is a core version, not an extension"))
                .help("choose it as the API version, with `--api-version`");
        }
        Diagnostic::new(format!(
            "unknown extension `{name:.200}`: registry {} has none of that name",
            api.release
        ))
        .help("`vblank-gen list` shows the extensions; a newer one needs a newer vk.xml")
        .nearest(name, extensions().map(|id| api[id].name.as_str()))
    })
}

struct Chooser<'a> {
    api: &'a Api,
    chosen: Chosen,
    /// What each provider would bring with it on its own, sorted. Empty until it is known.
    closures: Vec<Vec<ProviderId>>,
}

impl Chooser<'_> {
    fn add(&mut self, ids: &[ProviderId], reason: Reason) -> Fallible<()> {
        self.chosen.0.extend(ids.iter().map(|&id| (id, reason)));
        // Dependencies with no alternative come first, so that either-or ones can reuse them.
        let api = self.api;
        let turn = |id: ProviderId| Reverse((api[id].depends.0.len() > 1, id));
        let mut pending: BinaryHeap<_> = ids.iter().map(|&id| turn(id)).collect();
        while let Some(Reverse((_, id))) = pending.pop() {
            for needed in self.cheapest(id, 0, true)? {
                if !self.chosen.contains(needed) {
                    self.chosen.0.insert(needed, Reason::NeededBy(id));
                    pending.push(turn(needed));
                }
            }
        }
        Ok(())
    }

    fn cheapest(
        &mut self,
        id: ProviderId,
        depth: usize,
        count_on_chosen: bool,
    ) -> Fallible<Vec<ProviderId>> {
        let api = self.api;
        let mut costs = Vec::new();
        for (position, alternative) in api[id].depends.0.iter().enumerate() {
            let mut added = Vec::new();
            for &needed in alternative {
                if !(count_on_chosen && self.chosen.contains(needed)) {
                    merge(&mut added, &self.closure(needed, depth + 1)?);
                }
            }
            added.retain(|&id| !(count_on_chosen && self.chosen.contains(id)));
            costs.push((
                added.iter().filter_map(|&id| api[id].version()).max(),
                added.len(),
                position,
            ));
        }
        Ok(costs
            .into_iter()
            .min()
            .map(|(.., position)| api[id].depends.0[position].clone())
            .unwrap_or_default())
    }

    fn closure(&mut self, id: ProviderId, depth: usize) -> Fallible<Vec<ProviderId>> {
        if !self.closures[id.0].is_empty() {
            return Ok(self.closures[id.0].clone());
        }
        // Entered early, so that a cycle of dependencies ends here.
        let mut closure = vec![id];
        self.closures[id.0] = closure.clone();
        let span = self.api[id].span;
        limits::check(depth, limits::NESTING, "dependencies in a chain", span)?;
        for needed in self.cheapest(id, depth, false)? {
            merge(&mut closure, &self.closure(needed, depth + 1)?);
        }
        limits::check(closure.len(), limits::DEPENDENCIES, "dependencies", span)?;
        self.closures[id.0] = closure.clone();
        Ok(closure)
    }
}

/// Adds to a sorted list the providers that it lacks.
fn merge(sorted: &mut Vec<ProviderId>, more: &[ProviderId]) {
    for id in more {
        if let Err(place) = sorted.binary_search(id) {
            sorted.insert(place, *id);
        }
    }
}
