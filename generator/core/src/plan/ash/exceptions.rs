//! Where ash 0.38 does not follow from today's registry by a rule.

use crate::plan::Planner;
use crate::plan::model::Access;
use crate::resolve::model::ItemId;

pub enum Quirk {
    /// The support code has this type, or this command's wrapper.
    HandWritten,
    /// The type is an alias of `c_void`.
    Void,
    /// The struct has `PartialEq`, `Eq` and `Hash`.
    Comparable,
    /// The struct's `pNext` is this kind of pointer.
    Next(Access),
    /// The setter of this member takes bytes, and sets that count.
    CountedBytes { array: &'static str, count: &'static str },
    /// The setter of this pointer to an opaque type takes a reference.
    Borrows(&'static str),
    /// This 64-bit member is a union of a device address and a handle.
    AddressOrHandle(&'static str),
    /// The value also has this name.
    FormerName(&'static str),
    /// The table of this extension has the command too.
    AlsoIn(&'static str),
    /// The table of its version lacks the command.
    NotInTable,

    /// These two success codes are `false` and `true`.
    Flag(&'static str, &'static str),
    /// The two-call idiom returns a `Vec`, although the elements can have chains.
    ReturnsVec,
    /// The lengths of the slices are compared only in debug builds.
    DebugChecked,
    /// There is a wrapper for each value of this parameter, with the value's name as its suffix.
    PerValue(&'static str, &'static [(&'static str, Option<&'static str>)]),
    /// This parameter is passed in another way.
    Param(&'static str, Passing),
}

pub enum Passing {
    /// It is no `Option`.
    Required,
    /// It is an `Option`.
    Optional,
    /// The struct is taken by value.
    ByValue,
    /// It is always null.
    Omitted,
    /// It stays the pointer that it is in C.
    Raw,
    /// A pointer to `void` is a mutable slice of bytes.
    Bytes,
    /// A pointer to an opaque type is a mutable reference.
    Reference,
    /// It is a mutable reference to any type that has this trait, which only this struct has.
    Implementor { name: &'static str, by: &'static str },
    /// The struct is returned, although it can have a chain.
    Returned,
    /// The bytes are returned in a `Vec`, whose length is an argument.
    ReturnedBytes,
    /// The bytes are returned as one `u64`.
    ReturnedNumber,
    /// It and the next two are one tuple, of this name.
    Triple(&'static str),
}

use Passing::*;
use Quirk::*;

const SUBOPTIMAL: Quirk = Flag("VK_SUCCESS", "VK_SUBOPTIMAL_KHR");

/// Each row has the C names of items, separated by spaces, and what holds for all of them.
const ROWS: &[(&str, Quirk)] = &[
    // ash gives platform types its own definitions, and has some that Vulkan has dropped.
    (
        "AHardwareBuffer ANativeWindow CAMetalLayer DWORD Display GgpFrameToken GgpStreamDescriptor \
         HANDLE HINSTANCE HMONITOR HWND IDirectFB IDirectFBSurface IOSurfaceRef LPCWSTR MTLBuffer_id \
         MTLCommandQueue_id MTLDevice_id MTLSharedEvent_id MTLTexture_id RROutput SECURITY_ATTRIBUTES \
         VisualID Window _screen_buffer _screen_context _screen_window wl_display wl_surface \
         xcb_connection_t xcb_visualid_t xcb_window_t zx_handle_t",
        HandWritten,
    ),
    // These load tables or are loaded first, so they are no plain calls.
    ("vkCreateInstance vkCreateDevice vkGetDeviceProcAddr", HandWritten),
    ("vkGetInstanceProcAddr", NotInTable),
    // ash drops the `*` of this typedef.
    ("VkRemoteAddressNV", Void),
    ("vkGetMemoryRemoteAddressNV", Param("pAddress", Raw)),
    // ash derives these for a chosen few.
    (
        "VkClearRect VkExtent2D VkExtent3D VkOffset2D VkOffset3D VkRect2D VkSurfaceFormatKHR",
        Comparable,
    ),
    // ash keeps raw pointers to most opaque types, but not to these.
    (
        "VkExportFenceWin32HandleInfoKHR VkExportMemoryWin32HandleInfoKHR \
         VkExportMemoryWin32HandleInfoNV VkExportSemaphoreWin32HandleInfoKHR",
        Borrows("pAttributes"),
    ),
    ("VkImportScreenBufferInfoQNX", Borrows("buffer")),
    ("VkScreenSurfaceCreateInfoQNX", Borrows("context")),
    ("VkScreenSurfaceCreateInfoQNX", Borrows("window")),
    // ash defines a union for what the specification says in prose.
    (
        "VkAccelerationStructureInstanceKHR VkAccelerationStructureMatrixMotionInstanceNV \
         VkAccelerationStructureSRTMotionInstanceNV",
        AddressOrHandle("accelerationStructureReference"),
    ),
    // ash follows `len`, although that counts typed values.
    ("VkLayerSettingEXT", CountedBytes { array: "pValues", count: "valueCount" }),
    // The registry has changed these since release 1.3.281, which ash is generated from.
    (
        "VkAccelerationStructureBuildSizesInfoKHR VkLatencyTimingsFrameReportNV \
         VkOpticalFlowImageFormatPropertiesNV VkSurfaceProtectedCapabilitiesKHR",
        Next(Access::Read),
    ),
    (
        "VkCommandBufferInheritanceRenderPassTransformInfoQCOM VkDescriptorBufferBindingInfoEXT \
         VkDescriptorBufferBindingPushDescriptorBufferHandleEXT \
         VkPipelineShaderStageRequiredSubgroupSizeCreateInfo VkRenderPassTransformBeginInfoQCOM",
        Next(Access::Write),
    ),
    ("VK_DRIVER_ID_MESA_HONEYKRISP", FormerName("MESA_AGXV")),
    ("vkCmdWriteBufferMarker2AMD vkGetQueueCheckpointData2NV", AlsoIn("VK_KHR_synchronization2")),
    ("vkCmdSetSampleMaskEXT", Param("pSampleMask", Required)),
    // The rest are choices that ash made in wrappers which it wrote by hand.
    ("vkGetFenceStatus", Flag("VK_NOT_READY", "VK_SUCCESS")),
    ("vkGetEventStatus", Flag("VK_EVENT_RESET", "VK_EVENT_SET")),
    (
        "vkAcquireNextImageKHR vkAcquireNextImage2KHR vkQueuePresentKHR vkGetSwapchainStatusKHR",
        SUBOPTIMAL,
    ),
    (
        "vkGetPhysicalDeviceCooperativeMatrixPropertiesKHR vkGetPhysicalDeviceToolPropertiesEXT \
         vkGetPipelineExecutableInternalRepresentationsKHR vkGetPipelineExecutablePropertiesKHR \
         vkGetPipelineExecutableStatisticsKHR",
        ReturnsVec,
    ),
    ("vkCmdBindVertexBuffers", DebugChecked),
    (
        "vkGetShaderInfoAMD",
        PerValue(
            "infoType",
            &[
                ("STATISTICS", Some("VkShaderStatisticsInfoAMD")),
                ("BINARY", None),
                ("DISASSEMBLY", None),
            ],
        ),
    ),
    ("vkCmdBindShadersEXT", Param("pShaders", Required)),
    ("vkGetAccelerationStructureBuildSizesKHR", Param("pMaxPrimitiveCounts", Required)),
    ("vkSetLatencySleepModeNV", Param("pSleepModeInfo", Optional)),
    ("vkGetImageSubresourceLayout", Param("pSubresource", ByValue)),
    ("vkEnumerateDeviceExtensionProperties", Param("pLayerName", Omitted)),
    (
        "vkGetAccelerationStructureOpaqueCaptureDescriptorDataEXT \
         vkGetBufferOpaqueCaptureDescriptorDataEXT vkGetImageOpaqueCaptureDescriptorDataEXT \
         vkGetImageViewOpaqueCaptureDescriptorDataEXT vkGetSamplerOpaqueCaptureDescriptorDataEXT",
        Param("pData", Bytes),
    ),
    ("vkGetPhysicalDeviceWaylandPresentationSupportKHR", Param("display", Reference)),
    ("vkGetPhysicalDeviceXcbPresentationSupportKHR", Param("connection", Reference)),
    (
        "vkGetPipelinePropertiesEXT",
        Param(
            "pPipelineProperties",
            Implementor {
                name: "GetPipelinePropertiesEXTParamPipelineProperties",
                by: "VkPipelinePropertiesIdentifierEXT",
            },
        ),
    ),
    ("vkGetAccelerationStructureMemoryRequirementsNV", Param("pMemoryRequirements", Returned)),
    (
        "vkGetRayTracingShaderGroupHandlesKHR vkGetRayTracingCaptureReplayShaderGroupHandlesKHR",
        Param("pData", ReturnedBytes),
    ),
    ("vkGetAccelerationStructureHandleNV", Param("pData", ReturnedNumber)),
    ("vkCmdDispatchBaseKHR", Param("baseGroupX", Triple("base_group"))),
    ("vkCmdDispatchBaseKHR", Param("groupCountX", Triple("group_count"))),
];

/// The quirks of the item with exactly this name. They do not pass to its aliases.
pub fn of(c_name: &str) -> impl Iterator<Item = &'static Quirk> {
    let is_about = move |names: &str| names.split(' ').any(|name| name == c_name);
    ROWS.iter().filter(move |(names, _)| is_about(names)).map(|(_, quirk)| quirk)
}

/// The commands that the table of this extension has, beyond those that the registry lists.
pub fn also_in(extension: &str) -> impl Iterator<Item = &'static str> {
    let is_guest = move |quirk: &Quirk| matches!(quirk, AlsoIn(host) if *host == extension);
    ROWS.iter().filter(move |(_, quirk)| is_guest(quirk)).flat_map(|(names, _)| names.split(' '))
}

pub fn has(planner: &Planner<'_>, id: ItemId, is_wanted: fn(&Quirk) -> bool) -> bool {
    of(&planner.api[id].name).any(is_wanted)
}
