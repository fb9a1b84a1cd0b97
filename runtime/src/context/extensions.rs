//! The table of optional extensions: what each of the [`Features`] takes.

use std::ffi::{CStr, c_void};

use vblank_vk::{ext, google, khr, vk};

use super::Features;

/// One way to have a feature.
struct Route {
    device: &'static [&'static CStr],
    instance: &'static [&'static CStr],
}

/// A feature, with its routes in order of preference and the members that switch it on.
struct Row<'a>(&'a mut bool, &'static [Route], &'static [Member]);

/// A `VkBool32` of a feature struct, by its place among them.
#[derive(Clone, Copy)]
struct Member(vk::StructureType, usize);

const fn member<T: vk::TaggedStructure>(index: usize) -> Member {
    assert!(size_of::<T>() <= size_of::<FeatureStruct>());
    Member(T::STRUCTURE_TYPE, index)
}

const CAPABILITIES2: &CStr = khr::get_surface_capabilities2::NAME;
const CALIBRATION: &CStr = khr::calibrated_timestamps::NAME;

/// Writes `Features::rows`, which does not compile unless each field has its row.
macro_rules! table {
    ($($feature:ident: $([$($device:expr),+; $($instance:expr),*])|+ $(, $members:ident.$index:literal)*;)+) => {
        impl Features {
            fn rows(&mut self) -> Vec<Row<'_>> {
                let Self { $($feature),+ } = self;
                vec![$(Row(
                    $feature,
                    &[$(Route { device: &[$($device),+], instance: &[$($instance),*] }),+],
                    const { &[$(member::<vk::$members<'static>>($index)),*] },
                )),+]
            }
        }
    };
}

// feature: [device extensions; instance extensions] | [another route], FeatureStruct.member;
table! {
    maintenance1:
        [khr::swapchain_maintenance1::NAME; khr::surface_maintenance1::NAME, CAPABILITIES2]
        | [ext::swapchain_maintenance1::NAME; ext::surface_maintenance1::NAME, CAPABILITIES2],
        PhysicalDeviceSwapchainMaintenance1FeaturesKHR.0;
    full_screen_exclusive: [ext::full_screen_exclusive::NAME; CAPABILITIES2];
    shared_image: [khr::shared_presentable_image::NAME; CAPABILITIES2];
    fifo_latest_ready:
        [khr::present_mode_fifo_latest_ready::NAME;] | [ext::present_mode_fifo_latest_ready::NAME;],
        PhysicalDevicePresentModeFifoLatestReadyFeaturesKHR.0;
    present_wait:
        [khr::present_id::NAME, khr::present_wait::NAME;],
        PhysicalDevicePresentIdFeaturesKHR.0, PhysicalDevicePresentWaitFeaturesKHR.0;
    present_wait2:
        [khr::present_id2::NAME, khr::present_wait2::NAME; CAPABILITIES2],
        PhysicalDevicePresentId2FeaturesKHR.0, PhysicalDevicePresentWait2FeaturesKHR.0;
    present_timing:
        [khr::present_id2::NAME, CALIBRATION, ext::present_timing::NAME; CAPABILITIES2],
        PhysicalDevicePresentId2FeaturesKHR.0, PhysicalDevicePresentTimingFeaturesEXT.0;
    present_at_absolute_time:
        [khr::present_id2::NAME, CALIBRATION, ext::present_timing::NAME; CAPABILITIES2],
        PhysicalDevicePresentTimingFeaturesEXT.0, PhysicalDevicePresentTimingFeaturesEXT.1;
    present_at_relative_time:
        [khr::present_id2::NAME, CALIBRATION, ext::present_timing::NAME; CAPABILITIES2],
        PhysicalDevicePresentTimingFeaturesEXT.0, PhysicalDevicePresentTimingFeaturesEXT.2;
    display_timing: [google::display_timing::NAME;];
    hdr_metadata: [ext::hdr_metadata::NAME;];
    incremental_present: [khr::incremental_present::NAME;];
}

pub fn lists(extensions: &[vk::ExtensionProperties], name: &CStr) -> bool {
    extensions.iter().any(|extension| extension.extension_name_as_c_str() == Ok(name))
}

impl Features {
    /// Every feature.
    pub fn all() -> Self {
        let mut all = Self::default();
        for Row(feature, ..) in all.rows() {
            *feature = true;
        }
        all
    }

    /// Those of these features whose extensions are there, and the device extensions that they take.
    pub(crate) fn backed_by(
        mut self,
        has_extension: &dyn Fn(&CStr) -> bool,
    ) -> (Self, Vec<&'static CStr>) {
        let mut extensions = Vec::new();
        for Row(feature, routes, _) in self.rows() {
            let is_there = |route: &&Route| {
                route.device.iter().chain(route.instance).all(|name| has_extension(name))
            };
            let route = routes.iter().find(is_there).filter(|_| *feature);
            *feature = route.is_some();
            for &name in route.map_or(&[][..], |route| route.device) {
                if !extensions.contains(&name) {
                    extensions.push(name);
                }
            }
        }
        (self, extensions)
    }
}

/// The layout of any feature struct with up to four members.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
struct FeatureStruct {
    s_type: vk::StructureType,
    /// An address and not a pointer, so that the struct can move between threads.
    p_next: usize,
    members: [vk::Bool32; 4],
}

/// The feature structs of some [`Features`], for a query or for creating a device.
#[derive(Debug)]
pub struct FeatureStructs(Vec<FeatureStruct>);

impl FeatureStructs {
    /// The structs that switch on exactly these features.
    pub fn enabling(mut features: Features) -> Self {
        let mut structs: Vec<FeatureStruct> = Vec::new();
        for Row(feature, _, members) in features.rows() {
            for &Member(s_type, index) in if *feature { members } else { &[] } {
                let place =
                    structs.iter().position(|one| one.s_type == s_type).unwrap_or_else(|| {
                        structs.push(FeatureStruct { s_type, p_next: 0, members: [0; 4] });
                        structs.len() - 1
                    });
                structs[place].members[index] = vk::TRUE;
            }
        }
        Self(structs)
    }

    /// Those of `features` whose members are all on.
    pub fn supported(&self, mut features: Features) -> Features {
        let is_on = |&Member(s_type, index): &Member| {
            self.0.iter().any(|one| one.s_type == s_type && one.members[index] != vk::FALSE)
        };
        for Row(feature, _, members) in features.rows() {
            *feature &= members.iter().all(is_on);
        }
        features
    }

    /// Turns every member off, as for a query: a driver skips a struct that it does not know.
    pub fn cleared(mut self) -> Self {
        self.0.iter_mut().for_each(|one| one.members = [vk::FALSE; 4]);
        self
    }

    /// Links the structs in front of `tail`.
    pub fn chain(&mut self, tail: *mut c_void) -> *mut c_void {
        self.0.iter_mut().fold(tail, |next, one| {
            one.p_next = next.expose_provenance();
            std::ptr::from_mut(one).cast()
        })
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

    #[test]
    fn a_feature_needs_each_of_its_members() {
        let wanted = Features { present_wait: true, hdr_metadata: true, ..Features::default() };
        let mut structs = FeatureStructs::enabling(wanted);
        assert_eq!((structs.0.len(), structs.supported(wanted)), (2, wanted));
        structs.0[0].members[0] = vk::FALSE;
        assert_eq!(structs.supported(wanted), Features { present_wait: false, ..wanted });
    }
}
