//! Commands on a swapchain.

use super::prelude::*;
use super::queries::asked;
use crate::world::{Acquire, SwapchainRequest};
use crate::{HdrMetadata, Mode, Rule};

/// How long destruction waits for queued frames, which may have targets far ahead.
const DRAIN_NANOSECONDS: u64 = 1_000_000_000;

/// # Safety
/// The call must be a valid `vkCreateSwapchainKHR`.
pub unsafe fn create(
    handle: vk::Device,
    info: *const vk::SwapchainCreateInfoKHR<'_>,
    _: *const vk::AllocationCallbacks<'_>,
    out: *mut vk::SwapchainKHR,
) -> Status {
    let (device, info) = (DEVICES.get(handle)?, &*info);
    let known = |mode| {
        Mode::from_vk(mode).unwrap_or_else(|| {
            let detail = format!("{mode:?} is not a present mode; it is taken for fifo");
            device.shared().lock().misuse(Rule::ModeUnsupported, detail);
            Mode::Fifo
        })
    };
    let modes = find::<vk::SwapchainPresentModesCreateInfoKHR<'_>>(info.p_next);
    let modes = modes.map_or(&[][..], |it| items(it.p_present_modes, it.present_mode_count));
    let scaling = find::<vk::SwapchainPresentScalingCreateInfoKHR<'_>>(info.p_next);
    let scaling = scaling.copied().unwrap_or_default();
    let group = find::<vk::DeviceGroupSwapchainCreateInfoKHR<'_>>(info.p_next);
    let request = SwapchainRequest {
        device: handle,
        asked: asked(info.surface, info.p_next),
        old: info.old_swapchain,
        mode: known(info.present_mode),
        modes: modes.iter().copied().map(known).collect(),
        min_image_count: info.min_image_count,
        format: vk::SurfaceFormatKHR {
            format: info.image_format,
            color_space: info.image_color_space,
        },
        extent: info.image_extent,
        layers: info.image_array_layers,
        usage: info.image_usage,
        transform: info.pre_transform,
        alpha: info.composite_alpha,
        flags: info.flags,
        scaling: scaling.scaling_behavior,
        gravity: [scaling.present_gravity_x, scaling.present_gravity_y],
        group_modes: group.map_or(vk::DeviceGroupPresentModeFlagsKHR::LOCAL, |it| it.modes),
    };
    let formats = device.instance.formats(device.physical);
    let allocate = |count| device.create_images(info, count);
    *out = device.shared().change(|world| world.create_swapchain(request, &formats, allocate))?;
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkDestroySwapchainKHR`.
pub unsafe fn destroy(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    _: *const vk::AllocationCallbacks<'_>,
) -> VkResult<()> {
    let device = DEVICES.get(device)?;
    let shared = device.shared();
    shared.wait(DRAIN_NANOSECONDS, |world| world.has_drained(swapchain, u64::MAX).then_some(()));
    device.destroy_images(&shared.change(|world| world.destroy_swapchain(swapchain))?);
    Ok(())
}

/// # Safety
/// The call must be a valid `vkGetSwapchainImagesKHR`.
pub unsafe fn get_images(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    count: *mut u32,
    out: *mut vk::Image,
) -> Status {
    let backings = DEVICES.get(device)?.shared().lock().backings(swapchain)?;
    fill(&backings, count, out, |place, backing| *place = backing.image)
}

/// # Safety
/// The call must be a valid `vkAcquireNextImageKHR`.
pub unsafe fn acquire(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    timeout: u64,
    semaphore: vk::Semaphore,
    fence: vk::Fence,
    out: *mut u32,
) -> Status {
    let acquire = Acquire { swapchain, timeout, semaphore, fence };
    let (image, code) = DEVICES.get(device)?.shared().acquire(acquire)?;
    if let Some(image) = image {
        *out = image;
    }
    Ok(code)
}

/// # Safety
/// The call must be a valid `vkAcquireNextImage2KHR`.
pub unsafe fn acquire2(
    device: vk::Device,
    info: *const vk::AcquireNextImageInfoKHR<'_>,
    out: *mut u32,
) -> Status {
    let vk::AcquireNextImageInfoKHR { swapchain, timeout, semaphore, fence, device_mask, .. } =
        *info;
    let detail =
        format_args!("an acquire has the device mask {device_mask}, but there is one device");
    DEVICES.get(device)?.shared().lock().check(device_mask == 1, Rule::DeviceGroup, detail);
    acquire(device, swapchain, timeout, semaphore, fence, out)
}

/// # Safety
/// The call must be a valid `vkReleaseSwapchainImagesKHR`.
pub unsafe fn release_images(
    device: vk::Device,
    info: *const vk::ReleaseSwapchainImagesInfoKHR<'_>,
) -> Status {
    let images = items((*info).p_image_indices, (*info).image_index_count);
    DEVICES.get(device)?.shared().change(|world| world.release_images((*info).swapchain, images))
}

pub fn status(device: vk::Device, swapchain: vk::SwapchainKHR) -> Status {
    DEVICES.get(device)?.shared().change(|world| {
        world.poll();
        world.status(swapchain)
    })
}

pub fn acquire_exclusivity(device: vk::Device, swapchain: vk::SwapchainKHR) -> Status {
    DEVICES.get(device)?.shared().lock().acquire_exclusivity(swapchain)
}

pub fn release_exclusivity(device: vk::Device, swapchain: vk::SwapchainKHR) -> Status {
    DEVICES.get(device)?.shared().lock().release_exclusivity(swapchain)
}

/// # Safety
/// The call must be a valid `vkSetHdrMetadataEXT`.
pub unsafe fn set_metadata(
    device: vk::Device,
    count: u32,
    swapchains: *const vk::SwapchainKHR,
    metadata: *const vk::HdrMetadataEXT<'_>,
) -> VkResult<()> {
    let device = DEVICES.get(device)?;
    for (&swapchain, given) in items(swapchains, count).iter().zip(items(metadata, count)) {
        let metadata = HdrMetadata {
            red_x: given.display_primary_red.x,
            red_y: given.display_primary_red.y,
            green_x: given.display_primary_green.x,
            green_y: given.display_primary_green.y,
            blue_x: given.display_primary_blue.x,
            blue_y: given.display_primary_blue.y,
            white_x: given.white_point.x,
            white_y: given.white_point.y,
            max_luminance: given.max_luminance,
            min_luminance: given.min_luminance,
            max_content_light_level: given.max_content_light_level,
            max_frame_average_light_level: given.max_frame_average_light_level,
        };
        device.shared().lock().set_metadata(swapchain, metadata);
    }
    Ok(())
}
