//! The extensions and features that the simulator implements, a row each.
//!
//! An extension's commands and structs are in its module under `driver/wsi/`.

use vblank_vk::vk;

#[derive(PartialEq, Eq)]
enum Level {
    Instance,
    Device,
}

/// Which profiles have an extension.
#[derive(PartialEq, Eq)]
enum Presence {
    Always,
    /// Those that list it, or have no list.
    Implied,
    /// Only those that list it. Each new extension is such, so that stored profiles keep their meaning.
    Listed,
}

macro_rules! extensions {
    ($($variant:ident = $name:literal, $version:expr, $level:ident, $presence:ident, [$($needs:ident),*];)*) => {
        words! {
            pub enum Extension as "an extension of the simulator" { $($variant = $name,)* }
        }

        impl Extension {
            pub fn version(self) -> u32 {
                match self { $(Self::$variant => $version,)* }
            }

            pub fn is_of_device(self) -> bool {
                Level::Device == match self { $(Self::$variant => Level::$level,)* }
            }

            fn presence(self) -> Presence {
                match self { $(Self::$variant => Presence::$presence,)* }
            }

            /// Those among these that it depends on.
            pub fn needs(self) -> &'static [Self] {
                match self { $(Self::$variant => &[$(Self::$needs),*],)* }
            }
        }
    };
}

extensions! {
    Surface = "VK_KHR_surface", vk::KHR_SURFACE_SPEC_VERSION, Instance, Always, [];
    Headless = "VK_EXT_headless_surface", vk::EXT_HEADLESS_SURFACE_SPEC_VERSION, Instance, Always, [Surface];
    Xcb = "VK_KHR_xcb_surface", vk::KHR_XCB_SURFACE_SPEC_VERSION, Instance, Always, [Surface];
    Xlib = "VK_KHR_xlib_surface", vk::KHR_XLIB_SURFACE_SPEC_VERSION, Instance, Always, [Surface];
    Wayland = "VK_KHR_wayland_surface", vk::KHR_WAYLAND_SURFACE_SPEC_VERSION, Instance, Always, [Surface];
    Win32 = "VK_KHR_win32_surface", vk::KHR_WIN32_SURFACE_SPEC_VERSION, Instance, Always, [Surface];
    Capabilities2 = "VK_KHR_get_surface_capabilities2", vk::KHR_GET_SURFACE_CAPABILITIES_2_SPEC_VERSION, Instance, Implied, [Surface];
    SurfaceMaintenanceExt = "VK_EXT_surface_maintenance1", vk::EXT_SURFACE_MAINTENANCE_1_SPEC_VERSION, Instance, Implied, [Capabilities2];
    SurfaceMaintenanceKhr = "VK_KHR_surface_maintenance1", vk::KHR_SURFACE_MAINTENANCE_1_SPEC_VERSION, Instance, Implied, [Capabilities2];
    ColorSpace = "VK_EXT_swapchain_colorspace", vk::EXT_SWAPCHAIN_COLOR_SPACE_SPEC_VERSION, Instance, Implied, [Surface];
    Surfaceless = "VK_GOOGLE_surfaceless_query", vk::GOOGLE_SURFACELESS_QUERY_SPEC_VERSION, Instance, Implied, [Surface];
    Swapchain = "VK_KHR_swapchain", vk::KHR_SWAPCHAIN_SPEC_VERSION, Device, Always, [Surface];
    MaintenanceExt = "VK_EXT_swapchain_maintenance1", vk::EXT_SWAPCHAIN_MAINTENANCE_1_SPEC_VERSION, Device, Implied, [Swapchain, SurfaceMaintenanceExt];
    MaintenanceKhr = "VK_KHR_swapchain_maintenance1", vk::KHR_SWAPCHAIN_MAINTENANCE_1_SPEC_VERSION, Device, Implied, [Swapchain, SurfaceMaintenanceKhr];
    Exclusive = "VK_EXT_full_screen_exclusive", vk::EXT_FULL_SCREEN_EXCLUSIVE_SPEC_VERSION, Device, Implied, [Swapchain, Capabilities2];
    SharedImage = "VK_KHR_shared_presentable_image", vk::KHR_SHARED_PRESENTABLE_IMAGE_SPEC_VERSION, Device, Implied, [Swapchain, Capabilities2];
    LatestReadyExt = "VK_EXT_present_mode_fifo_latest_ready", vk::EXT_PRESENT_MODE_FIFO_LATEST_READY_SPEC_VERSION, Device, Implied, [Swapchain];
    LatestReadyKhr = "VK_KHR_present_mode_fifo_latest_ready", vk::KHR_PRESENT_MODE_FIFO_LATEST_READY_SPEC_VERSION, Device, Implied, [Swapchain];
    PresentId = "VK_KHR_present_id", vk::KHR_PRESENT_ID_SPEC_VERSION, Device, Implied, [Swapchain];
    PresentWait = "VK_KHR_present_wait", vk::KHR_PRESENT_WAIT_SPEC_VERSION, Device, Implied, [PresentId];
    PresentId2 = "VK_KHR_present_id2", vk::KHR_PRESENT_ID_2_SPEC_VERSION, Device, Implied, [Swapchain, Capabilities2];
    PresentWait2 = "VK_KHR_present_wait2", vk::KHR_PRESENT_WAIT_2_SPEC_VERSION, Device, Implied, [PresentId2];
    DisplayTiming = "VK_GOOGLE_display_timing", vk::GOOGLE_DISPLAY_TIMING_SPEC_VERSION, Device, Implied, [Swapchain];
    HdrMetadata = "VK_EXT_hdr_metadata", vk::EXT_HDR_METADATA_SPEC_VERSION, Device, Implied, [Swapchain];
    Incremental = "VK_KHR_incremental_present", vk::KHR_INCREMENTAL_PRESENT_SPEC_VERSION, Device, Implied, [Swapchain];
    MutableFormat = "VK_KHR_swapchain_mutable_format", vk::KHR_SWAPCHAIN_MUTABLE_FORMAT_SPEC_VERSION, Device, Listed, [Swapchain];
    CalibratedKhr = "VK_KHR_calibrated_timestamps", vk::KHR_CALIBRATED_TIMESTAMPS_SPEC_VERSION, Device, Listed, [];
    CalibratedExt = "VK_EXT_calibrated_timestamps", 2, Device, Listed, [];
    PresentTiming = "VK_EXT_present_timing", vk::EXT_PRESENT_TIMING_SPEC_VERSION, Device, Listed, [PresentId2, CalibratedKhr];
}

impl Extension {
    /// Whether every profile has it.
    pub fn is_basic(self) -> bool {
        self.presence() == Presence::Always
    }

    /// Whether a profile with no list of extensions has it.
    pub fn is_implied(self) -> bool {
        self.presence() != Presence::Listed
    }
}

/// Whether an extension of the next driver must be hidden: it deals with presenting, or would
/// signal fences and semaphores or name swapchains where the simulator cannot see.
pub fn is_hidden(name: &str) -> bool {
    const PARTS: &[&str] = &[
        "_external_fence_fd",
        "_external_fence_win32",
        "_external_semaphore_fd",
        "_external_semaphore_win32",
        "VK_EXT_private_data",
        "_debug_marker",
        "_surface",
        "_swapchain",
        "_present",
        "_display",
        "_hdr_metadata",
        "_full_screen",
        "_low_latency",
    ];
    PARTS.iter().any(|part| name.contains(part))
}

macro_rules! features {
    ($($variant:ident = $name:literal, $tag:ident[$index:literal], [$($provider:ident),*];)*) => {
        words! {
            pub enum Feature as "a feature" { $($variant = $name,)* }
        }

        impl Feature {
            /// The type of its struct, and its place among that struct's flags.
            pub fn place(self) -> (vk::StructureType, usize) {
                match self { $(Self::$variant => (vk::StructureType::$tag, $index),)* }
            }

            /// Whether one of these extensions provides it.
            pub fn comes_with(self, extensions: &[Extension]) -> bool {
                match self { $(Self::$variant => $(extensions.contains(&Extension::$provider))||*,)* }
            }
        }
    };
}

features! {
    Maintenance = "swapchainMaintenance1", PHYSICAL_DEVICE_SWAPCHAIN_MAINTENANCE_1_FEATURES_KHR[0], [MaintenanceExt, MaintenanceKhr];
    LatestReady = "presentModeFifoLatestReady", PHYSICAL_DEVICE_PRESENT_MODE_FIFO_LATEST_READY_FEATURES_KHR[0], [LatestReadyExt, LatestReadyKhr];
    PresentId = "presentId", PHYSICAL_DEVICE_PRESENT_ID_FEATURES_KHR[0], [PresentId];
    PresentWait = "presentWait", PHYSICAL_DEVICE_PRESENT_WAIT_FEATURES_KHR[0], [PresentWait];
    PresentId2 = "presentId2", PHYSICAL_DEVICE_PRESENT_ID_2_FEATURES_KHR[0], [PresentId2];
    PresentWait2 = "presentWait2", PHYSICAL_DEVICE_PRESENT_WAIT_2_FEATURES_KHR[0], [PresentWait2];
    PresentTiming = "presentTiming", PHYSICAL_DEVICE_PRESENT_TIMING_FEATURES_EXT[0], [PresentTiming];
    AbsoluteTargets = "presentAtAbsoluteTime", PHYSICAL_DEVICE_PRESENT_TIMING_FEATURES_EXT[1], [PresentTiming];
    RelativeTargets = "presentAtRelativeTime", PHYSICAL_DEVICE_PRESENT_TIMING_FEATURES_EXT[2], [PresentTiming];
}

#[test]
fn only_extensions_for_presenting_are_hidden() {
    let visible = Extension::ALL.iter().filter(|extension| !is_hidden(extension.name()));
    assert!(visible.eq(&[Extension::CalibratedKhr, Extension::CalibratedExt]));
    let others = ["VK_EXT_texture_compression_astc_hdr", "VK_NV_representative_fragment_test"];
    assert!(!others.into_iter().any(is_hidden));
}
