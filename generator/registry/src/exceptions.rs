//! The one place that knows Vulkan items by name: where the registry is wrong or says too little.
//!
//! Two mistakes of past releases need no row, because a general rule covers them: a core version
//! depends on the one before it whatever its `depends` says, and a flag group's width comes from
//! its typedef.

use std::ops::RangeInclusive;

/// The command status type, whose negative values are errors.
pub const RESULT: &str = "VkResult";
/// The status that is the only success of most commands.
pub const SUCCESS: &str = "VK_SUCCESS";
/// The status that asks for a longer array.
pub const INCOMPLETE: &str = "VK_INCOMPLETE";
/// An integer in the registry, and `bool` in setters and wrappers.
pub const BOOL: &str = "VkBool32";
/// The typedef that makes a flag type 64 bits wide, and the one that does not.
pub const FLAGS: [&str; 2] = ["VkFlags64", "VkFlags"];
/// The handles that own command tables. Commands on a physical device load from the instance.
pub const INSTANCE: &str = "VkInstance";
pub const PHYSICAL_DEVICE: &str = "VkPhysicalDevice";
pub const DEVICE: &str = "VkDevice";
/// A command that takes this handle may go on using its other arguments after it returns.
pub const DEFERRED_OPERATION: &str = "VkDeferredOperationKHR";
/// The define that numbers a release.
pub const HEADER_VERSION: &str = "VK_HEADER_VERSION";
/// The enum that says what a raw handle is a handle to.
pub const OBJECT_TYPE: &str = "VkObjectType";
/// The member that links a structure chain.
pub const NEXT: &str = "pNext";
/// What the value of a handle's object type starts with, for releases without `objtypeenum`.
pub const OBJECT_TYPE_PREFIX: &str = "VK_OBJECT_TYPE_";

pub enum Fix {
    /// The extension's dependencies, as they were meant.
    Depends(&'static str),
    /// A comma in the conditions of the extension's blocks means "and".
    CommaMeansAnd,
    /// The roots that the struct extends.
    Extends(&'static [&'static str]),
    /// This pointer member or parameter stays a raw pointer.
    Raw(&'static str),
    /// The command loads from the instance, whatever its first parameter.
    InstanceLevel,
    /// The command hands each element out once, so asking again would lose some.
    Consumes,
    /// A driver may offer the extension without this command.
    LaterRevision,
    /// The command reads this output parameter before it writes it.
    InOut(&'static str),
    /// The bytes that this parameter points to must have this alignment, of at most 16.
    Aligned(&'static str, u32),
    /// `pData` holds one result for each `stride` of `dataSize`. `count` is their number, unless
    /// another array gives that.
    Elements { count: Option<&'static str> },
    /// Each pointer in `array` leads to as many elements as `count` of the same element of `outer`.
    InnerCount { array: &'static str, outer: &'static str, count: &'static str },
}

struct Row {
    item: &'static str,
    /// The values of `VK_HEADER_VERSION` to which the row applies.
    releases: RangeInclusive<u32>,
    fix: Fix,
}

const fn always(item: &'static str, fix: Fix) -> Row {
    Row { item, releases: 0..=u32::MAX, fix }
}

const fn per_geometry(array: &'static str) -> Fix {
    Fix::InnerCount { array, outer: "pInfos", count: "geometryCount" }
}

const ROWS: &[Row] = &[
    // Without the parentheses, Vulkan 1.1 alone satisfies it.
    Row {
        item: "VK_KHR_present_id",
        releases: 281..=338,
        fix: Fix::Depends(
            "VK_KHR_swapchain+(VK_KHR_get_physical_device_properties2,VK_VERSION_1_1)",
        ),
    },
    // These two use `,` for "and".
    Row {
        item: "VK_KHR_surface_maintenance1",
        releases: 320..=341,
        fix: Fix::Depends("VK_KHR_surface+VK_KHR_get_surface_capabilities2"),
    },
    Row {
        item: "VK_KHR_swapchain_maintenance1",
        releases: 320..=341,
        fix: Fix::Depends(
            "VK_KHR_swapchain+VK_KHR_surface_maintenance1+(VK_KHR_get_physical_device_properties2,VK_VERSION_1_1)",
        ),
    },
    // Written before `+` was introduced.
    Row { item: "VK_KHR_ray_tracing_maintenance1", releases: 213..=225, fix: Fix::CommaMeansAnd },
    // `structextends` is missing.
    Row {
        item: "VkPhysicalDevicePrivateDataFeaturesEXT",
        releases: 140..=142,
        fix: Fix::Extends(&["VkPhysicalDeviceFeatures2", "VkDeviceCreateInfo"]),
    },
    // An array with no `len`.
    always("VkCommandBufferInheritanceViewportScissorInfoNV", Fix::Raw("pViewportDepths")),
    always("StdVideoEncodeAV1PictureInfo", Fix::Raw("pBufferRemovalTimes")),
    // Arrays that are counted in another struct.
    always("VkDeviceFaultInfoEXT", Fix::Raw("pAddressInfos")),
    always("VkDeviceFaultInfoEXT", Fix::Raw("pVendorInfos")),
    // `len` counts typed values, not bytes.
    always("VkLayerSettingEXT", Fix::Raw("pValues")),
    // It is what loads a device's commands, so it cannot be one of them.
    always("vkGetDeviceProcAddr", Fix::InstanceLevel),
    // Each record is reported once.
    always("vkGetPastPresentationTimingGOOGLE", Fix::Consumes),
    always("vkGetDeviceFaultReportsKHR", Fix::Consumes),
    // Added after drivers had shipped the extension; the registry does not date commands.
    always("vkCmdSetDiscardRectangleEnableEXT", Fix::LaterRevision),
    always("vkCmdSetDiscardRectangleModeEXT", Fix::LaterRevision),
    always("vkCmdSetExclusiveScissorEnableNV", Fix::LaterRevision),
    always("vkGetImageViewAddressNVX", Fix::LaterRevision),
    always("vkGetImageViewHandle64NVX", Fix::LaterRevision),
    always("vkGetDeviceCombinedImageSamplerIndexNVX", Fix::LaterRevision),
    // With `requestIndex`, it holds the index that is asked for (VUID 11287).
    always("vkRegisterCustomBorderColorEXT", Fix::InOut("pIndex")),
    // Valid usage requires the alignment (VUID 08499), and so does `pCode` on the way back in.
    always("vkGetShaderBinaryDataEXT", Fix::Aligned("pData", 16)),
    // The driver writes structs or 64-bit numbers into these bytes.
    always("vkGetShaderInfoAMD", Fix::Aligned("pInfo", 8)),
    always("vkGetGpaSessionResultsAMD", Fix::Aligned("pData", 8)),
    always("vkGetQueryPoolResults", Fix::Aligned("pData", 8)),
    always("vkGetAccelerationStructureHandleNV", Fix::Aligned("pData", 8)),
    always("vkWriteAccelerationStructuresPropertiesKHR", Fix::Aligned("pData", 8)),
    always("vkWriteMicromapsPropertiesEXT", Fix::Aligned("pData", 8)),
    // Only prose says that these bytes are an array of results.
    always("vkGetQueryPoolResults", Fix::Elements { count: Some("queryCount") }),
    always("vkWriteAccelerationStructuresPropertiesKHR", Fix::Elements { count: None }),
    always("vkWriteMicromapsPropertiesEXT", Fix::Elements { count: None }),
    // `len` gives only the outer level.
    always("vkBuildAccelerationStructuresKHR", per_geometry("ppBuildRangeInfos")),
    always("vkCmdBuildAccelerationStructuresKHR", per_geometry("ppBuildRangeInfos")),
    always("vkCmdBuildAccelerationStructuresIndirectKHR", per_geometry("ppMaxPrimitiveCounts")),
];

/// The fixes for one item of the release with this header version.
pub fn fixes(item: &str, header: u32) -> impl Iterator<Item = &'static Fix> {
    ROWS.iter()
        .filter(move |row| row.item == item && row.releases.contains(&header))
        .map(|row| &row.fix)
}

/// The C declaration of a platform's type that Vulkan passes by value. The registry gives only
/// the name. A foreign type that is not here is opaque, and can only be pointed to.
pub fn foreign_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "Window" | "VisualID" | "RROutput" => "unsigned_long",
        "xcb_window_t" | "xcb_visualid_t" | "zx_handle_t" | "DWORD" | "GgpStreamDescriptor" => {
            "uint32_t"
        }
        "GgpFrameToken" => "uint64_t",
        "HANDLE" | "HINSTANCE" | "HMONITOR" | "HWND" => "void*",
        "LPCWSTR" => "const uint16_t*",
        _ => return None,
    })
}

/// Whether a type that `video.xml` would define is a 32-bit enum. Only the profile and level
/// enums are used by value; the rest are pointed to.
pub fn is_video_enum(name: &str) -> bool {
    name.starts_with("StdVideo")
        && ["Profile", "ProfileIdc", "Level", "LevelIdc"].iter().any(|end| name.ends_with(end))
}
