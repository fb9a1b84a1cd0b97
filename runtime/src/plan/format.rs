//! The format, colour space and usage.

use vblank_vk::vk::{self, ColorSpaceKHR, Format, ImageUsageFlags};

use super::Fallback;
use crate::{Color, Config, Error, FormatSupport, PresentMode, Result, Support};

/// `VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR`, whose extension is the application's to enable.
const MUTABLE_FORMAT: vk::SwapchainCreateFlagsKHR = vk::SwapchainCreateFlagsKHR::from_raw(4);
const ATTACHMENTS: ImageUsageFlags =
    ImageUsageFlags::COLOR_ATTACHMENT.union(ImageUsageFlags::INPUT_ATTACHMENT);
const TRANSIENT: ImageUsageFlags = ImageUsageFlags::TRANSIENT_ATTACHMENT;

/// A transient image is an attachment and nothing else.
fn is_valid(usage: ImageUsageFlags) -> bool {
    !usage.contains(TRANSIENT)
        || (usage.intersects(ATTACHMENTS) && (ATTACHMENTS | TRANSIENT).contains(usage))
}

/// An image must have some usage.
pub fn required_usage(config: &Config) -> ImageUsageFlags {
    if config.usage.is_empty() { ImageUsageFlags::COLOR_ATTACHMENT } else { config.usage }
}

pub fn choose(
    support: &Support,
    config: &Config,
    mode: PresentMode,
    fallbacks: &mut Vec<Fallback>,
) -> Result<(FormatSupport, ImageUsageFlags)> {
    let required = required_usage(config);
    let offered = if mode.is_shared() {
        support.shared_usage
    } else {
        support.capabilities.supported_usage_flags
    };
    // With a mutable format, a usage may be for views of another format.
    let of_other_views = if config.flags.contains(MUTABLE_FORMAT) {
        ImageUsageFlags::SAMPLED | ImageUsageFlags::STORAGE
    } else {
        ImageUsageFlags::empty()
    };
    let usage_of = |format: &FormatSupport| (format.usage | of_other_views) & offered;
    let usable = || {
        let suits = |format: &&FormatSupport| usage_of(format).contains(required);
        support.formats.iter().filter(move |format| is_valid(required) && suits(format))
    };
    let find = |color: Color| usable().find(|offer| fits(color, offer.format));
    let chosen: &FormatSupport = (config.colors.iter())
        .find_map(|&color| {
            find(color).or_else(|| {
                fallbacks.push(Fallback::Color(color));
                None
            })
        })
        .or_else(|| find(Color::Srgb))
        .or_else(|| find(Color::Linear))
        .or_else(|| {
            usable().min_by_key(|offer| offer.format.color_space != ColorSpaceKHR::SRGB_NONLINEAR)
        })
        .ok_or(Error::UnsupportedUsage(required))?;

    let widest = required | (config.optional_usage & usage_of(chosen));
    let usage = [widest, widest & !TRANSIENT | required].into_iter().find(|&usage| is_valid(usage));
    let usage = usage.unwrap_or(required);
    if !usage.contains(config.optional_usage) {
        fallbacks.push(Fallback::Usage(config.optional_usage & !usage));
    }
    Ok((*chosen, usage))
}

fn fits(color: Color, offer: vk::SurfaceFormatKHR) -> bool {
    let (space, formats): (_, &[Format]) = match color {
        Color::Exact(exact) => return exact == offer,
        Color::Srgb => (
            ColorSpaceKHR::SRGB_NONLINEAR,
            &[Format::B8G8R8A8_UNORM, Format::R8G8B8A8_UNORM, Format::A8B8G8R8_UNORM_PACK32],
        ),
        Color::Linear => (
            ColorSpaceKHR::SRGB_NONLINEAR,
            &[Format::B8G8R8A8_SRGB, Format::R8G8B8A8_SRGB, Format::A8B8G8R8_SRGB_PACK32],
        ),
        Color::ScRgb => (ColorSpaceKHR::EXTENDED_SRGB_LINEAR_EXT, &[Format::R16G16B16A16_SFLOAT]),
        Color::Hdr10 => (
            ColorSpaceKHR::HDR10_ST2084_EXT,
            &[Format::A2B10G10R10_UNORM_PACK32, Format::A2R10G10B10_UNORM_PACK32],
        ),
    };
    offer.color_space == space && formats.contains(&offer.format)
}
