//! The extensions of a registry.

use crate::Registry;
use crate::resolve::model::{Api, Provider, ProviderId};

/// An extension, as [`Registry::extensions`] lists it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extension {
    /// Such as `VK_KHR_swapchain`.
    pub name: String,
    /// It is enabled on an instance, not on a device.
    pub is_instance: bool,
    /// It may change or vanish in a later registry.
    pub is_provisional: bool,
    /// It is deprecated or obsolete.
    pub is_deprecated: bool,
    /// The version or extension to use instead.
    pub deprecated_by: Option<String>,
    /// The version or extension that took it up.
    pub promoted_to: Option<String>,
    /// What enabling it needs, such as `VK_KHR_surface and (VK_KHR_display or VK_VERSION_1_1)`.
    pub depends: Option<String>,
}

impl Registry {
    /// The extensions that can be selected, sorted by name.
    pub fn extensions(&self) -> Vec<Extension> {
        let describe = |provider: &Provider| {
            let extension = provider.extension()?;
            Some(Extension {
                name: provider.name.clone(),
                is_instance: extension.is_instance,
                is_provisional: extension.is_provisional,
                is_deprecated: extension.deprecated_by.is_some(),
                deprecated_by: extension.deprecated_by.clone().filter(|name| !name.is_empty()),
                promoted_to: extension.promoted_to.clone(),
                depends: dependencies(&self.api, provider),
            })
        };
        let mut extensions: Vec<_> = self.api.providers.iter().filter_map(describe).collect();
        extensions.sort_by(|a, b| a.name.cmp(&b.name));
        extensions
    }
}

/// In words, with what all alternatives share said once.
pub(super) fn dependencies(api: &Api, provider: &Provider) -> Option<String> {
    let ways = &provider.depends.0;
    let first = ways.first().filter(|_| !provider.depends.is_always())?;
    let is_shared = |id: &ProviderId| ways.iter().all(|way| way.contains(id));
    let names = |way: &Vec<ProviderId>, shared: bool| {
        let ids = way.iter().filter(|id| is_shared(id) == shared);
        ids.map(|&id| api[id].name.as_str()).collect::<Vec<_>>().join(" and ")
    };
    let (shared, rests) = (names(first, true), ways.iter().map(|way| names(way, false)));
    let rests: Vec<_> =
        rests.map(|rest| if rest.contains(' ') { format!("({rest})") } else { rest }).collect();
    Some(if rests.iter().any(String::is_empty) {
        shared
    } else if shared.is_empty() {
        rests.join(" or ")
    } else {
        format!("{shared} and ({})", rests.join(" or "))
    })
}
