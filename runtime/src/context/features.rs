//! The optional parts of Vulkan that the runtime uses.

use std::ffi::CStr;

use vblank_vk::{ext, google, khr};

/// The optional driver features that the runtime makes use of. The default has none.
///
/// For any other set, start from the default or from [`Features::all`], and assign to the fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Features {
    /// `swapchain_maintenance1`, KHR or EXT: present fences, switching mode in place, scaling.
    pub maintenance1: bool,
    /// `VK_EXT_full_screen_exclusive`.
    pub full_screen_exclusive: bool,
    /// `VK_KHR_shared_presentable_image`: the two shared modes.
    pub shared_image: bool,
    /// `present_mode_fifo_latest_ready`, KHR or EXT.
    pub fifo_latest_ready: bool,
    /// `VK_KHR_present_wait` with `VK_KHR_present_id`: pacing by the display.
    pub present_wait: bool,
    /// `VK_KHR_present_wait2` with `VK_KHR_present_id2`: the same, surface by surface.
    pub present_wait2: bool,
    /// `VK_GOOGLE_display_timing`: target times, and when frames were shown.
    pub display_timing: bool,
    /// `VK_EXT_hdr_metadata`.
    pub hdr_metadata: bool,
    /// `VK_KHR_incremental_present`: damage regions.
    pub incremental_present: bool,
}

/// One way to have a feature.
struct Route {
    feature: fn(&mut Features) -> &mut bool,
    device: &'static [&'static CStr],
    instance: &'static [&'static CStr],
}

const CAPABILITIES2: &CStr = khr::get_surface_capabilities2::NAME;

/// Where a feature has two routes, the first is preferred. The maintenance1s pair up by suffix.
const ROUTES: &[Route] = &[
    Route {
        feature: |f| &mut f.maintenance1,
        device: &[khr::swapchain_maintenance1::NAME],
        instance: &[khr::surface_maintenance1::NAME, CAPABILITIES2],
    },
    Route {
        feature: |f| &mut f.maintenance1,
        device: &[ext::swapchain_maintenance1::NAME],
        instance: &[ext::surface_maintenance1::NAME, CAPABILITIES2],
    },
    Route {
        feature: |f| &mut f.full_screen_exclusive,
        device: &[ext::full_screen_exclusive::NAME],
        instance: &[CAPABILITIES2],
    },
    Route {
        feature: |f| &mut f.shared_image,
        device: &[khr::shared_presentable_image::NAME],
        instance: &[CAPABILITIES2],
    },
    Route {
        feature: |f| &mut f.fifo_latest_ready,
        device: &[khr::present_mode_fifo_latest_ready::NAME],
        instance: &[],
    },
    Route {
        feature: |f| &mut f.fifo_latest_ready,
        device: &[ext::present_mode_fifo_latest_ready::NAME],
        instance: &[],
    },
    Route {
        feature: |f| &mut f.present_wait,
        device: &[khr::present_id::NAME, khr::present_wait::NAME],
        instance: &[],
    },
    Route {
        feature: |f| &mut f.present_wait2,
        device: &[khr::present_id2::NAME, khr::present_wait2::NAME],
        instance: &[CAPABILITIES2],
    },
    Route {
        feature: |f| &mut f.display_timing,
        device: &[google::display_timing::NAME],
        instance: &[],
    },
    Route { feature: |f| &mut f.hdr_metadata, device: &[ext::hdr_metadata::NAME], instance: &[] },
    Route {
        feature: |f| &mut f.incremental_present,
        device: &[khr::incremental_present::NAME],
        instance: &[],
    },
];

impl Features {
    /// Every feature.
    pub fn all() -> Self {
        let mut all = Self::default();
        ROUTES.iter().for_each(|route| *(route.feature)(&mut all) = true);
        all
    }

    /// Those of these features whose extensions are there, and the device extensions that they take.
    pub(super) fn backed_by(
        mut self,
        has_extension: &dyn Fn(&CStr) -> bool,
    ) -> (Self, Vec<&'static CStr>) {
        let (mut backed, mut extensions) = (Self::default(), Vec::new());
        for route in ROUTES {
            let is_there =
                route.device.iter().chain(route.instance).all(|name| has_extension(name));
            if is_there && std::mem::take((route.feature)(&mut self)) {
                *(route.feature)(&mut backed) = true;
                extensions.extend(route.device);
            }
        }
        (backed, extensions)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn maintenance1_pairs_by_suffix() {
        let offered = |surface| {
            [
                khr::swapchain_maintenance1::NAME,
                ext::swapchain_maintenance1::NAME,
                CAPABILITIES2,
                surface,
            ]
        };
        let chosen =
            |surface| Features::all().backed_by(&|name| offered(surface).contains(&name)).1;
        assert_eq!(chosen(ext::surface_maintenance1::NAME), [ext::swapchain_maintenance1::NAME]);
        assert_eq!(chosen(khr::surface_maintenance1::NAME), [khr::swapchain_maintenance1::NAME]);
        assert!(chosen(khr::surface::NAME).is_empty());
    }
}
