//! The extensions and features that the simulator implements.

use vblank_vk::vk;

macro_rules! extensions {
    ($($variant:ident = $name:literal, $version:ident, [$($needs:ident),*];)*) => {
        words! {
            pub enum Extension as "an extension of the simulator" { $($variant = $name,)* }
        }

        impl Extension {
            pub fn version(self) -> u32 {
                match self { $(Self::$variant => vk::$version,)* }
            }

            /// Those among these that it depends on.
            pub fn needs(self) -> &'static [Self] {
                match self { $(Self::$variant => &[$(Self::$needs),*],)* }
            }
        }
    };
}

// Instance extensions come before `Swapchain`, device extensions from there on.
extensions! {
    Surface = "VK_KHR_surface", KHR_SURFACE_SPEC_VERSION, [];
    Headless = "VK_EXT_headless_surface", EXT_HEADLESS_SURFACE_SPEC_VERSION, [Surface];
    Xcb = "VK_KHR_xcb_surface", KHR_XCB_SURFACE_SPEC_VERSION, [Surface];
    Xlib = "VK_KHR_xlib_surface", KHR_XLIB_SURFACE_SPEC_VERSION, [Surface];
    Wayland = "VK_KHR_wayland_surface", KHR_WAYLAND_SURFACE_SPEC_VERSION, [Surface];
    Win32 = "VK_KHR_win32_surface", KHR_WIN32_SURFACE_SPEC_VERSION, [Surface];
    Capabilities2 = "VK_KHR_get_surface_capabilities2", KHR_GET_SURFACE_CAPABILITIES_2_SPEC_VERSION, [Surface];
    SurfaceMaintenanceExt = "VK_EXT_surface_maintenance1", EXT_SURFACE_MAINTENANCE_1_SPEC_VERSION, [Capabilities2];
    SurfaceMaintenanceKhr = "VK_KHR_surface_maintenance1", KHR_SURFACE_MAINTENANCE_1_SPEC_VERSION, [Capabilities2];
    ColorSpace = "VK_EXT_swapchain_colorspace", EXT_SWAPCHAIN_COLOR_SPACE_SPEC_VERSION, [Surface];
    Surfaceless = "VK_GOOGLE_surfaceless_query", GOOGLE_SURFACELESS_QUERY_SPEC_VERSION, [Surface];
    Swapchain = "VK_KHR_swapchain", KHR_SWAPCHAIN_SPEC_VERSION, [Surface];
    MaintenanceExt = "VK_EXT_swapchain_maintenance1", EXT_SWAPCHAIN_MAINTENANCE_1_SPEC_VERSION, [Swapchain, SurfaceMaintenanceExt];
    MaintenanceKhr = "VK_KHR_swapchain_maintenance1", KHR_SWAPCHAIN_MAINTENANCE_1_SPEC_VERSION, [Swapchain, SurfaceMaintenanceKhr];
    Exclusive = "VK_EXT_full_screen_exclusive", EXT_FULL_SCREEN_EXCLUSIVE_SPEC_VERSION, [Swapchain, Capabilities2];
    SharedImage = "VK_KHR_shared_presentable_image", KHR_SHARED_PRESENTABLE_IMAGE_SPEC_VERSION, [Swapchain, Capabilities2];
    LatestReadyExt = "VK_EXT_present_mode_fifo_latest_ready", EXT_PRESENT_MODE_FIFO_LATEST_READY_SPEC_VERSION, [Swapchain];
    LatestReadyKhr = "VK_KHR_present_mode_fifo_latest_ready", KHR_PRESENT_MODE_FIFO_LATEST_READY_SPEC_VERSION, [Swapchain];
    PresentId = "VK_KHR_present_id", KHR_PRESENT_ID_SPEC_VERSION, [Swapchain];
    PresentWait = "VK_KHR_present_wait", KHR_PRESENT_WAIT_SPEC_VERSION, [PresentId];
    PresentId2 = "VK_KHR_present_id2", KHR_PRESENT_ID_2_SPEC_VERSION, [Swapchain, Capabilities2];
    PresentWait2 = "VK_KHR_present_wait2", KHR_PRESENT_WAIT_2_SPEC_VERSION, [PresentId2];
    DisplayTiming = "VK_GOOGLE_display_timing", GOOGLE_DISPLAY_TIMING_SPEC_VERSION, [Swapchain];
    HdrMetadata = "VK_EXT_hdr_metadata", EXT_HDR_METADATA_SPEC_VERSION, [Swapchain];
    Incremental = "VK_KHR_incremental_present", KHR_INCREMENTAL_PRESENT_SPEC_VERSION, [Swapchain];
}

impl Extension {
    pub fn is_of_device(self) -> bool {
        self >= Self::Swapchain
    }

    /// Whether every profile has it.
    pub fn is_basic(self) -> bool {
        self <= Self::Win32 || self == Self::Swapchain
    }
}

/// Whether an extension of the driver below must be hidden: it deals with presenting, or would
/// signal fences and semaphores or name swapchains where the simulator cannot see.
pub fn is_hidden(name: &str) -> bool {
    const STARTS: &[&str] = &[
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
    STARTS.iter().any(|start| name.contains(start))
}

words! {
    pub enum Feature as "a feature" {
        Maintenance = "swapchainMaintenance1",
        LatestReady = "presentModeFifoLatestReady",
        PresentId = "presentId",
        PresentWait = "presentWait",
        PresentId2 = "presentId2",
        PresentWait2 = "presentWait2",
    }
}

impl Feature {
    /// The feature that a struct of this type holds. Each holds one.
    pub fn in_struct(tag: vk::StructureType) -> Option<Self> {
        use vk::StructureType as Tag;
        Some(match tag {
            Tag::PHYSICAL_DEVICE_SWAPCHAIN_MAINTENANCE_1_FEATURES_KHR => Self::Maintenance,
            Tag::PHYSICAL_DEVICE_PRESENT_MODE_FIFO_LATEST_READY_FEATURES_KHR => Self::LatestReady,
            Tag::PHYSICAL_DEVICE_PRESENT_ID_FEATURES_KHR => Self::PresentId,
            Tag::PHYSICAL_DEVICE_PRESENT_WAIT_FEATURES_KHR => Self::PresentWait,
            Tag::PHYSICAL_DEVICE_PRESENT_ID_2_FEATURES_KHR => Self::PresentId2,
            Tag::PHYSICAL_DEVICE_PRESENT_WAIT_2_FEATURES_KHR => Self::PresentWait2,
            _ => return None,
        })
    }

    /// Whether one of these extensions provides it.
    pub fn comes_with(self, extensions: &[Extension]) -> bool {
        let providers: &[Extension] = match self {
            Self::Maintenance => &[Extension::MaintenanceExt, Extension::MaintenanceKhr],
            Self::LatestReady => &[Extension::LatestReadyExt, Extension::LatestReadyKhr],
            Self::PresentId => &[Extension::PresentId],
            Self::PresentWait => &[Extension::PresentWait],
            Self::PresentId2 => &[Extension::PresentId2],
            Self::PresentWait2 => &[Extension::PresentWait2],
        };
        providers.iter().any(|provider| extensions.contains(provider))
    }
}

#[test]
fn only_extensions_for_presenting_are_hidden() {
    assert!(Extension::ALL.iter().all(|extension| is_hidden(extension.name())));
    let others = ["VK_EXT_texture_compression_astc_hdr", "VK_NV_representative_fragment_test"];
    assert!(!others.into_iter().any(is_hidden));
}
