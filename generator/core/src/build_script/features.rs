//! The Cargo features of `vblank-vk` that stand for extensions outside the presentation preset.

use crate::plan::names;
use crate::resolve::model::{Api, ProviderId};
use crate::select::features::least_way;

/// The feature that has every extension.
pub const ALL: &str = "all-extensions";
/// The vendors whose extensions are a group, `VENDOR-extensions`. A row can never be removed.
pub const GROUPED_VENDORS: [&str; 6] = ["khr", "ext", "amd", "arm", "nv", "qcom"];
/// The group of all other vendors.
pub const OTHER_VENDORS: &str = "other-vendor-extensions";

/// The group that has the extension whose own feature would be `feature`.
pub fn group_of(feature: &str) -> String {
    // An `X` marks a vendor's experimental extensions.
    let tag = feature.split('-').next().unwrap_or_default();
    let is_vendor = |vendor: &&str| matches!(tag.strip_prefix(vendor), Some("" | "x"));
    match GROUPED_VENDORS.into_iter().find(is_vendor) {
        Some(vendor) => format!("{vendor}-extensions"),
        None => OTHER_VENDORS.to_owned(),
    }
}

/// The extensions that these features ask for, with all that they depend on.
///
/// An either-or dependency is met in the same way whatever else is enabled. Otherwise one library's
/// feature could take away a core version that another library's had brought.
pub fn extensions(api: &Api, enabled: &[&str]) -> Vec<String> {
    let is_asked_for = |id: &ProviderId| {
        let feature = names::feature(&api[*id]);
        api[*id].version().is_none()
            && [ALL, &feature, &group_of(&feature)].iter().any(|name| enabled.contains(name))
    };
    let mut pending: Vec<_> = api.provider_ids().filter(is_asked_for).collect();
    let mut wanted = Vec::new();
    while let Some(id) = pending.pop() {
        if api[id].version().is_none() && !wanted.contains(&api[id].name) {
            wanted.push(api[id].name.clone());
            pending.extend(least_way(api, id, &|_| true));
        }
    }
    wanted
}
