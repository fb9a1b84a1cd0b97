//! Surface queries.

use vblank_vk::vk::{self, Handle};

use super::exclusive;
use super::judge::Judge;
use super::table::Rule;
use crate::Policy;
use crate::wsi::{Query, SurfaceInfo, Wsi};

pub fn surface_exists(judge: &mut Judge, wsi: &Wsi, surface: vk::SurfaceKHR) {
    let detail = || format!("surface {surface:?} was used, but does not exist");
    judge
        .findings
        .check(wsi.surfaces.contains_key(&surface), Rule::UnknownHandle, detail)
        .on(surface);
}

/// `surfaceless` is whether this query may have a null surface.
pub fn check(judge: &mut Judge, wsi: &Wsi, query: Query, info: SurfaceInfo, surfaceless: bool) {
    judge.books.values_mut().for_each(|books| books.recovery.saw_attempt());
    if info.surface.is_null() {
        let detail = || {
            format!(
                "a {query} query had a null surface, which requires VK_GOOGLE_surfaceless_query and a command that it covers"
            )
        };
        let vuid = match query {
            Query::Formats => Some("VUID-vkGetPhysicalDeviceSurfaceFormatsKHR-surface-06524"),
            Query::PresentModes => {
                Some("VUID-vkGetPhysicalDeviceSurfacePresentModesKHR-surface-06524")
            }
            _ => None,
        };
        judge.findings.check(surfaceless, Rule::QueryChain, detail).vuid(vuid);
        return;
    }
    surface_exists(judge, wsi, info.surface);
    if info.policy == Some(Policy::Application) {
        exclusive::monitor(judge, wsi, info, "VUID-VkPhysicalDeviceSurfaceInfo2KHR-pNext-02672");
    }
    if let Some(mode) = info.mode {
        let detail = || format!("a query named {mode}, which the surface does not support");
        (judge.findings.check(wsi.profile.modes.contains(&mode), Rule::ModeUnsupported, detail))
            .vuid("VUID-VkSurfacePresentModeKHR-presentMode-07780")
            .on(info.surface);
    }
}

pub fn compatibility(judge: &mut Judge, info: SurfaceInfo) {
    let vuids = [
        "VUID-vkGetPhysicalDeviceSurfaceCapabilities2KHR-pNext-07776",
        "VUID-vkGetPhysicalDeviceSurfaceCapabilities2KHR-pNext-07778",
    ];
    names_mode(judge, info, "VkSurfacePresentModeCompatibilityKHR", vuids);
}

pub fn scaling(judge: &mut Judge, info: SurfaceInfo) {
    let vuids = [
        "VUID-vkGetPhysicalDeviceSurfaceCapabilities2KHR-pNext-07777",
        "VUID-vkGetPhysicalDeviceSurfaceCapabilities2KHR-pNext-07779",
    ];
    names_mode(judge, info, "VkSurfacePresentScalingCapabilitiesKHR", vuids);
}

pub fn exclusive_support(judge: &mut Judge, wsi: &Wsi, info: SurfaceInfo) {
    exclusive::monitor(
        judge,
        wsi,
        info,
        "VUID-vkGetPhysicalDeviceSurfaceCapabilities2KHR-pNext-02671",
    );
}

/// A query for an output struct that is about one present mode. `vuids` are those that ask for the
/// mode, and for the surface.
fn names_mode(judge: &mut Judge, info: SurfaceInfo, output: &str, vuids: [&'static str; 2]) {
    let vuid = vuids[usize::from(info.mode.is_some())];
    let detail = || format!("{output} requires a surface and a VkSurfacePresentModeKHR");
    (judge.findings.check(
        info.mode.is_some() && !info.surface.is_null(),
        Rule::QueryChain,
        detail,
    ))
    .vuid(vuid)
    .on(info.surface);
}
