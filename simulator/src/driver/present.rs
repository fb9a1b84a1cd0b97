//! Presenting, and learning what became of it.

use super::prelude::*;
use super::surface::family_support;
use crate::Rule;
use crate::clock::nanoseconds;
use crate::world::{Present, WaitVersion};

/// What a present to several swapchains returns: the first of these that any has.
const GRAVEST_FIRST: [vk::Result; 5] = [
    vk::Result::ERROR_DEVICE_LOST,
    vk::Result::ERROR_SURFACE_LOST_KHR,
    vk::Result::ERROR_OUT_OF_DATE_KHR,
    vk::Result::ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT,
    vk::Result::SUBOPTIMAL_KHR,
];

/// # Safety
/// The call must be a valid `vkQueuePresentKHR`.
pub unsafe fn queue_present(queue: vk::Queue, info: *const vk::PresentInfoKHR<'_>) -> Status {
    let (device, info) = (DEVICES.get(queue)?, &*info);
    let everywhere = |error| vec![error; info.swapchain_count as usize];
    let outcome = present(&device, queue, info);
    #[cfg(target_os = "linux")]
    super::wayland::commit_all(&device, items(info.p_swapchains, info.swapchain_count));
    let results = outcome.clone().unwrap_or_else(everywhere);
    if !info.p_results.is_null() {
        info.p_results.copy_from(results.as_ptr(), results.len());
    }
    outcome?;
    GRAVEST_FIRST.into_iter().find(|result| results.contains(result)).map_or(SUCCESS, succeeded)
}

/// Waits for the rendering, which tells the display exactly when each frame is ready. The wait
/// ends, as all that a present depends on must have been submitted.
///
/// # Safety
/// As for [`queue_present`].
unsafe fn present(
    device: &Device,
    queue: vk::Queue,
    info: &vk::PresentInfoKHR<'_>,
) -> VkResult<Vec<vk::Result>> {
    let semaphores = items(info.p_wait_semaphores, info.wait_semaphore_count);
    let (mut presents, lists_agree) = read(info);
    let can_present = family_support(device.physical, device.family_of(queue)) != vk::FALSE;
    let (waits, sources) = device.shared().change(|world| {
        let detail = format_args!("a list in a present's chain is not as long as its swapchains");
        world.check(lists_agree, Rule::PresentParameter, detail);
        let detail = format_args!("a present was made on a queue whose family cannot present");
        world.check(can_present, Rule::PresentParameter, detail);
        world.begin_present(device.handle, &mut presents)?;
        let sources =
            presents.iter().map(|it| world.source(it.swapchain, it.image).filter(|_| can_present));
        let sources: Vec<_> = sources.collect();
        VkResult::Ok((world.present_waits(device.handle, semaphores)?, sources))
    })?;
    // The semaphores may have been consumed, so no other error would be true.
    let pictures =
        device.finish(queue, &waits, &sources).map_err(|_| vk::Result::ERROR_DEVICE_LOST)?;
    presents.iter_mut().zip(pictures).for_each(|(present, pixels)| present.pixels = pixels);
    Ok(device
        .shared()
        .change(|world| world.finish_present((device.handle, queue), semaphores, presents)))
}

/// Each swapchain's part, and whether the chain's lists have the right length.
///
/// # Safety
/// `info` must be valid.
unsafe fn read(info: &vk::PresentInfoKHR<'_>) -> (Vec<Present>, bool) {
    let mut agree = true;
    macro_rules! list {
        ($type:ident.$field:ident) => {
            find::<vk::$type<'_>>(info.p_next).map_or(&[][..], |it| {
                agree &= it.swapchain_count == info.swapchain_count || it.$field.is_null();
                items(it.$field, it.swapchain_count)
            })
        };
    }
    let fences = list!(SwapchainPresentFenceInfoKHR.p_fences);
    let modes = list!(SwapchainPresentModeInfoKHR.p_present_modes);
    let ids = list!(PresentIdKHR.p_present_ids);
    let ids2 = list!(PresentId2KHR.p_present_ids);
    let times = list!(PresentTimesInfoGOOGLE.p_times);
    let regions = list!(PresentRegionsKHR.p_regions);
    let masks = list!(DeviceGroupPresentInfoKHR.p_device_masks);
    let group = find::<vk::DeviceGroupPresentInfoKHR<'_>>(info.p_next);
    let swapchains = items(info.p_swapchains, info.swapchain_count);
    let images = items(info.p_image_indices, info.swapchain_count);
    let presents =
        swapchains.iter().zip(images).enumerate().map(|(at, (&swapchain, &image))| Present {
            swapchain,
            image,
            fence: fences.get(at).copied(),
            mode: modes.get(at).copied(),
            id: ids.get(at).copied(),
            id2: ids2.get(at).copied(),
            timing: times.get(at).copied(),
            regions: regions.get(at).map(|it| items(it.p_rectangles, it.rectangle_count).to_vec()),
            group: group.map(|group| (group.mode, masks.get(at).copied().unwrap_or(1))),
            ..Present::default()
        });
    (presents.collect(), agree)
}

pub fn wait(device: vk::Device, swapchain: vk::SwapchainKHR, id: u64, timeout: u64) -> Status {
    wait_for(device, swapchain, id, timeout, WaitVersion::One)
}

/// # Safety
/// The call must be a valid `vkWaitForPresent2KHR`.
pub unsafe fn wait2(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    info: *const vk::PresentWait2InfoKHR<'_>,
) -> Status {
    wait_for(device, swapchain, (*info).present_id, (*info).timeout, WaitVersion::Two)
}

fn wait_for(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    id: u64,
    timeout: u64,
    version: WaitVersion,
) -> Status {
    let device = DEVICES.get(device)?;
    device.shared().lock().begin_present_wait(swapchain, id, version)?;
    let end = device.shared().wait(timeout, |world| world.end_present_wait(swapchain, id, version));
    end.unwrap_or(Ok(vk::Result::TIMEOUT))
}

/// # Safety
/// The call must be a valid `vkGetRefreshCycleDurationGOOGLE`.
pub unsafe fn refresh_cycle(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    out: *mut vk::RefreshCycleDurationGOOGLE,
) -> Status {
    (*out).refresh_duration =
        nanoseconds(DEVICES.get(device)?.shared().lock().refresh_period(swapchain)?);
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkGetPastPresentationTimingGOOGLE`.
pub unsafe fn past_timing(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    count: *mut u32,
    out: *mut vk::PastPresentationTimingGOOGLE,
) -> Status {
    let device = DEVICES.get(device)?;
    let mut world = device.shared().lock();
    let records = world.timings(swapchain)?;
    let code = write_list(records.make_contiguous(), count, out)?;
    if !out.is_null() {
        records.drain(..*count as usize);
    }
    Ok(code)
}
