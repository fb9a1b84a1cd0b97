//! `VK_KHR_swapchain`.

use super::surface::{drawable_formats, family_support};
use crate::driver::next::Rendering;
use crate::driver::passthrough::sync::finish;
use crate::driver::prelude::*;
use crate::simulation::present::{self, Work};
use crate::wsi::{Acquire, Present, PresentCall, Renderer, SwapchainRequest};

pub const KHR: Implementation =
    Implementation { commands, read_swapchain, read_present, ..Implementation::NONE };

commands! { commands;
    Device PFN_vkCreateSwapchainKHR => create(a b c d);
    Device PFN_vkDestroySwapchainKHR => destroy(a b c);
    Device PFN_vkGetSwapchainImagesKHR => get_images(a b c d);
    Device PFN_vkAcquireNextImageKHR => acquire(a b c d e f);
    Device PFN_vkAcquireNextImage2KHR => acquire2(a b c);
    Device PFN_vkQueuePresentKHR => queue_present(a b);
}

/// What a present to several swapchains returns: the first of these that any has.
const GRAVEST_FIRST: [vk::Result; 6] = [
    vk::Result::ERROR_DEVICE_LOST,
    vk::Result::ERROR_SURFACE_LOST_KHR,
    vk::Result::ERROR_OUT_OF_DATE_KHR,
    vk::Result::ERROR_PRESENT_TIMING_QUEUE_FULL_EXT,
    vk::Result::ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT,
    vk::Result::SUBOPTIMAL_KHR,
];

/// # Safety
/// `chain` must be valid.
unsafe fn read_swapchain(chain: *const c_void, request: &mut SwapchainRequest) {
    if let Some(group) = find::<vk::DeviceGroupSwapchainCreateInfoKHR<'_>>(chain) {
        request.group_modes = group.modes;
    }
}

/// # Safety
/// `chain` must be valid.
unsafe fn read_present(chain: *const c_void, call: &mut PresentCall) {
    if let Some(group) = find::<vk::DeviceGroupPresentInfoKHR<'_>>(chain) {
        call.presents.iter_mut().for_each(|present| present.group = Some((group.mode, 1)));
        let vuid = "VUID-VkDeviceGroupPresentInfoKHR-swapchainCount-01297";
        let masks = (
            if group.swapchain_count == 0 { null() } else { group.p_device_masks },
            group.swapchain_count,
        );
        spread(call, masks, vuid, |present, &mask| present.group = Some((group.mode, mask)));
    }
}

/// # Safety
/// The call must be a valid `vkCreateSwapchainKHR`.
unsafe fn create(
    handle: vk::Device,
    info: *const vk::SwapchainCreateInfoKHR<'_>,
    _: *const vk::AllocationCallbacks<'_>,
    out: *mut vk::SwapchainKHR,
) -> Status {
    let (device, info) = (DEVICES.get(handle)?, &*info);
    let mut request = SwapchainRequest::new(handle, info);
    request.info = device.instance.driver.surface_info(info.surface, info.p_next);
    device
        .instance
        .driver
        .implementations()
        .for_each(|it| (it.read_swapchain)(info.p_next, &mut request));
    let view_formats = request.view_formats.clone();
    let allocate = |count| device.next.create_images(info, &view_formats, count);
    *out = simulation::swapchain::create(device.shared(), request, &renderer(&device), allocate)?;
    SUCCESS
}

fn renderer(Device { instance, physical, .. }: &Device) -> Renderer {
    let (mut properties, mut gpus) = (vk::PhysicalDeviceProperties::default(), 0);
    // SAFETY: the instance and its physical device exist as long as the device does.
    let formats = unsafe {
        (instance.next.properties)(*physical, &mut properties);
        let _counts_none_on_failure = (instance.next.enumerate_physical_devices)(
            instance.handle,
            &mut gpus,
            std::ptr::null_mut(),
        );
        drawable_formats(instance, *physical)
    };
    Renderer {
        gpu: *physical,
        is_only_gpu: gpus <= 1,
        formats,
        largest_side: properties.limits.max_image_dimension2_d,
    }
}

/// # Safety
/// The call must be a valid `vkDestroySwapchainKHR`.
unsafe fn destroy(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    _: *const vk::AllocationCallbacks<'_>,
) -> VkResult<()> {
    let device = DEVICES.get(device)?;
    device.watcher.finish();
    device.next.destroy_images(&simulation::swapchain::destroy(device.shared(), swapchain));
    Ok(())
}

/// # Safety
/// The call must be a valid `vkGetSwapchainImagesKHR`.
unsafe fn get_images(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    count: *mut u32,
    out: *mut vk::Image,
) -> Status {
    let device = DEVICES.get(device)?;
    fill(&device.shared().lock().swapchain(swapchain)?.backings, count, out, |place, it| {
        *place = it.image
    })
}

/// # Safety
/// The call must be a valid `vkAcquireNextImageKHR`.
unsafe fn acquire(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    timeout: u64,
    semaphore: vk::Semaphore,
    fence: vk::Fence,
    out: *mut u32,
) -> Status {
    let info = vk::AcquireNextImageInfoKHR {
        swapchain,
        timeout,
        semaphore,
        fence,
        device_mask: 1,
        ..Default::default()
    };
    acquire2(device, &info, out)
}

/// # Safety
/// The call must be a valid `vkAcquireNextImage2KHR`.
unsafe fn acquire2(
    device: vk::Device,
    info: *const vk::AcquireNextImageInfoKHR<'_>,
    out: *mut u32,
) -> Status {
    let vk::AcquireNextImageInfoKHR { swapchain, timeout, semaphore, fence, device_mask, .. } =
        *info;
    let request = Acquire { swapchain, timeout, semaphore, fence, device_mask };
    let (image, code) = simulation::acquire::acquire(DEVICES.get(device)?.shared(), request)?;
    *out = image;
    Ok(code)
}

/// # Safety
/// The call must be a valid `vkQueuePresentKHR`.
unsafe fn queue_present(queue: vk::Queue, info: *const vk::PresentInfoKHR<'_>) -> Status {
    let (device, info) = (DEVICES.get(queue)?, &*info);
    let mut call = read_call(&device, queue, info);
    let outcome = present(&device, &mut call);
    if present::end(device.shared(), &call) {
        exit();
    }
    let results = outcome.clone().unwrap_or_else(|error| vec![error; call.presents.len()]);
    if !info.p_results.is_null() {
        info.p_results.copy_from(results.as_ptr(), results.len());
    }
    outcome?;
    GRAVEST_FIRST.into_iter().find(|result| results.contains(result)).map_or(SUCCESS, succeeded)
}

/// # Safety
/// `info` must be valid.
unsafe fn read_call(
    device: &Device,
    queue: vk::Queue,
    info: &vk::PresentInfoKHR<'_>,
) -> PresentCall {
    let swapchains = items(info.p_swapchains, info.swapchain_count).iter();
    let parts = swapchains.zip(items(info.p_image_indices, info.swapchain_count));
    let mut call = PresentCall {
        device: device.handle,
        queue,
        queue_cannot_present: family_support(device.physical, device.family_of(queue)) == vk::FALSE,
        waits: items(info.p_wait_semaphores, info.wait_semaphore_count).to_vec(),
        presents: parts
            .map(|(&swapchain, &image)| Present { swapchain, image, ..Present::default() })
            .collect(),
        miscounted: Vec::new(),
    };
    device
        .instance
        .driver
        .implementations()
        .for_each(|it| (it.read_present)(info.p_next, &mut call));
    call
}

/// Gives each swapchain's result.
///
/// # Safety
/// The program must have lent the queue.
unsafe fn present(device: &Device, call: &mut PresentCall) -> VkResult<Vec<vk::Result>> {
    // The semaphores may have been consumed, so no other error would be true.
    let lost = |_| vk::Result::ERROR_DEVICE_LOST;
    let (shared, queue) = (device.shared(), (call.queue, device.family_of(call.queue)));
    let Work { waits, sources, may_overlap } = present::begin(shared, call)?;
    let rendering = Rendering::submit(&device.next, queue, &waits, sources).map_err(lost)?;
    let frames: Vec<_> = call.presents.iter().map(|present| present.frame).collect();
    if may_overlap {
        let results = shared.change(|state| present::queue(state, call));
        device.watcher.watch(shared, rendering, frames);
        return Ok(results);
    }
    let pixels = finish(device, rendering).map_err(lost)?;
    let results = shared.change(|state| {
        let results = present::queue(state, call);
        present::rendered(state, frames.into_iter().zip(pixels.clone()));
        results
    });
    for ((part, pixels), result) in call.presents.iter().zip(pixels).zip(&results) {
        if let Some(pixels) = pixels.filter(|_| !result.is_error()) {
            present::commit(shared, part.swapchain, &pixels);
        }
    }
    Ok(results)
}

/// Ends a launched process. Its other threads still run, so its exit handlers must not.
fn exit() {
    // SAFETY: both may be called at any time, and a null stream means all of them.
    #[cfg(unix)]
    unsafe {
        libc::fflush(std::ptr::null_mut());
        libc::_exit(0);
    }
}
