//! Which of a surface's formats can be used, and for what.

use std::ffi::CStr;

use vblank_vk::vk::{self, Format, FormatFeatureFlags as Feature, ImageUsageFlags as Usage};
use vblank_vk::{Device, ext};

use crate::{Context, FormatSupport};

/// Early editions of the specification let `UNDEFINED` stand for any format. These are the usual.
const ANY_FORMAT: [Format; 4] =
    [Format::B8G8R8A8_UNORM, Format::B8G8R8A8_SRGB, Format::R8G8B8A8_UNORM, Format::R8G8B8A8_SRGB];

/// The core usages, by the format feature that each needs.
const CORE_USAGES: [(Usage, Feature); 8] = [
    (Usage::TRANSFER_SRC, Feature::TRANSFER_SRC),
    (Usage::TRANSFER_DST, Feature::TRANSFER_DST),
    (Usage::SAMPLED, Feature::SAMPLED_IMAGE),
    (Usage::STORAGE, Feature::STORAGE_IMAGE),
    (Usage::COLOR_ATTACHMENT, Feature::COLOR_ATTACHMENT),
    (Usage::DEPTH_STENCIL_ATTACHMENT, Feature::DEPTH_STENCIL_ATTACHMENT),
    (Usage::TRANSIENT_ATTACHMENT, Feature::COLOR_ATTACHMENT),
    (Usage::INPUT_ATTACHMENT, Feature::COLOR_ATTACHMENT),
];

/// A surface lists a usage whether or not the extension that defines it is enabled. These are the
/// bits, and their extensions, which the bindings leave out.
const EXTENSION_USAGES: [(u32, &CStr); 12] = [
    (1 << 8, c"VK_KHR_fragment_shading_rate"),
    (1 << 9, c"VK_EXT_fragment_density_map"),
    (7 << 10, c"VK_KHR_video_decode_queue"),
    (7 << 13, c"VK_KHR_video_encode_queue"),
    (1 << 18, c"VK_HUAWEI_invocation_mask"),
    (1 << 19, c"VK_EXT_attachment_feedback_loop_layout"),
    (3 << 20, c"VK_QCOM_image_processing"),
    (HOST_TRANSFER, c"VK_EXT_host_image_copy"),
    (1 << 23, c"VK_ARM_tensors"),
    (3 << 25, c"VK_KHR_video_encode_quantization_map"),
    (1 << 27, c"VK_QCOM_tile_memory_heap"),
    (1 << 8, c"VK_NV_shading_rate_image"),
];
/// It is core in Vulkan 1.4.
const HOST_TRANSFER: u32 = 1 << 22;

pub fn describe(
    context: &Context,
    listed: Vec<vk::SurfaceFormatKHR>,
    offered_usage: Usage,
) -> Vec<FormatSupport> {
    let beyond_core = enabled_beyond_core(context.device(), offered_usage);
    let is_any = listed.iter().all(|pair| pair.format == Format::UNDEFINED);
    let mut formats = Vec::new();
    for pair in listed.iter().filter(|pair| is_enabled(context.device(), pair.color_space)) {
        let meant = match pair.format {
            Format::UNDEFINED if is_any => &ANY_FORMAT,
            Format::UNDEFINED => &[][..],
            _ => std::slice::from_ref(&pair.format),
        };
        for &format in meant {
            let usage = core_usage(context, format) | beyond_core;
            formats.push(FormatSupport { format: vk::SurfaceFormatKHR { format, ..*pair }, usage });
        }
    }
    formats
}

/// Some drivers list colour spaces whose extension is not enabled.
fn is_enabled(device: &Device, color_space: vk::ColorSpaceKHR) -> bool {
    match color_space.as_raw() {
        1_000_104_000..1_000_105_000 => device.has_extension(ext::swapchain_colorspace::NAME),
        1_000_213_000 => device.has_extension(c"VK_AMD_display_native_hdr"),
        _ => true,
    }
}

/// A surface's usage flags do not hold for each of its formats: sRGB is rarely storable.
fn core_usage(context: &Context, format: Format) -> Usage {
    // SAFETY: the physical device is the context's, and the format is core or one that it reported.
    let features = unsafe {
        context.instance().get_physical_device_format_properties(context.adapter().handle, format)
    }
    .optimal_tiling_features;
    let mut all = Usage::empty();
    for (usage, feature) in CORE_USAGES {
        if features.contains(feature) {
            all |= usage;
        }
    }
    all
}

/// A bit that is newer than the table is taken at the surface's word.
fn enabled_beyond_core(device: &Device, offered: Usage) -> Usage {
    let is_1_4 = device.api_version() >= vk::make_api_version(0, 1, 4, 0);
    let (mut known, mut enabled) = (0xff, if is_1_4 { HOST_TRANSFER } else { 0 });
    for (bits, extension) in EXTENSION_USAGES {
        known |= bits;
        if offered.as_raw() & bits != 0 && device.has_extension(extension) {
            enabled |= bits;
        }
    }
    offered & Usage::from_raw(enabled | !known)
}
