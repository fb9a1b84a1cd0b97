//! `VK_EXT_present_timing`.

use crate::driver::prelude::*;
use crate::simulation::{State, timing};
use crate::wsi::{PresentCall, SurfaceInfo, TimeDomain, TimingRequest, TimingResult};

pub const EXT: Implementation =
    Implementation { commands, write_capabilities, read_present, ..Implementation::NONE };

commands! { commands;
    Device PFN_vkSetSwapchainPresentTimingQueueSizeEXT => set_queue_size(a b c);
    Device PFN_vkGetSwapchainTimingPropertiesEXT => get_timing_properties(a b c d);
    Device PFN_vkGetSwapchainTimeDomainPropertiesEXT => get_time_domains(a b c d);
    Device PFN_vkGetPastPresentationTimingEXT => get_past_timing(a b c);
}

/// A swapchain's time domains never change.
const TIME_DOMAINS_COUNTER: u64 = 1;

/// Its timing properties change once, when they become known.
fn timing_properties_counter(refresh: Option<(u64, u64)>) -> u64 {
    refresh.is_some_and(|(duration, _)| duration != 0).into()
}

/// # Safety
/// `chain` must be valid.
unsafe fn write_capabilities(chain: *mut c_void, state: &mut State, _: SurfaceInfo) {
    if let Some(out) = find_mut::<vk::PresentTimingSurfaceCapabilitiesEXT<'_>>(chain) {
        let (is_offered, timing) =
            (state.wsi.profile.offers(Extension::PresentTiming), state.wsi.profile.timing);
        out.present_timing_supported = is_offered.into();
        out.present_at_absolute_time_supported = (is_offered && timing.absolute_targets).into();
        out.present_at_relative_time_supported = (is_offered && timing.relative_targets).into();
        out.present_stage_queries = if is_offered { timing.stages } else { Default::default() };
    }
}

/// # Safety
/// `chain` must be valid.
unsafe fn read_present(chain: *const c_void, call: &mut PresentCall) {
    if let Some(it) = find::<vk::PresentTimingsInfoEXT<'_>>(chain) {
        let vuid = "VUID-VkPresentTimingsInfoEXT-swapchainCount-12233";
        spread(call, (it.p_timing_infos, it.swapchain_count), vuid, |present, info| {
            present.timing = Some(TimingRequest {
                flags: info.flags,
                target_time: info.target_time,
                domain_id: info.time_domain_id,
                stages: info.present_stage_queries,
                target_stage: info.target_time_domain_present_stage,
            });
        });
    }
}

fn set_queue_size(device: vk::Device, swapchain: vk::SwapchainKHR, size: u32) -> Status {
    timing::set_queue_size(&mut DEVICES.get(device)?.shared().lock(), swapchain, size)
}

/// # Safety
/// The call must be a valid `vkGetSwapchainTimingPropertiesEXT`.
unsafe fn get_timing_properties(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    out: *mut vk::SwapchainTimingPropertiesEXT<'_>,
    counter: *mut u64,
) -> Status {
    let refresh = timing::refresh(&mut DEVICES.get(device)?.shared().lock(), swapchain)?;
    ((*out).refresh_duration, (*out).refresh_interval) = refresh.unwrap_or_default();
    if let Some(counter) = counter.as_mut() {
        *counter = timing_properties_counter(refresh);
    }
    Ok(if refresh.is_some() { vk::Result::SUCCESS } else { vk::Result::NOT_READY })
}

/// # Safety
/// The call must be a valid `vkGetSwapchainTimeDomainPropertiesEXT`.
unsafe fn get_time_domains(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    out: *mut vk::SwapchainTimeDomainPropertiesEXT<'_>,
    counter: *mut u64,
) -> Status {
    let (device, out) = (DEVICES.get(device)?, &mut *out);
    let mut state = device.shared().lock();
    state.swapchain(swapchain)?;
    let given = [!out.p_time_domains.is_null(), !out.p_time_domain_ids.is_null()];
    rules::timing::domain_arrays(&mut state.judge, swapchain, given, out.time_domain_count);
    if let Some(counter) = counter.as_mut() {
        *counter = TIME_DOMAINS_COUNTER;
    }
    let domains = TimeDomain::offered(&state.wsi.profile);
    let _as_for_the_domains = fill(
        domains,
        &mut out.time_domain_count.clone(),
        out.p_time_domain_ids,
        |place, &domain| *place = domain as u64,
    )?;
    fill(domains, &mut out.time_domain_count, out.p_time_domains, |place, domain| {
        *place = domain.to_vk()
    })
}

/// # Safety
/// The call must be a valid `vkGetPastPresentationTimingEXT`.
unsafe fn get_past_timing(
    device: vk::Device,
    info: *const vk::PastPresentationTimingInfoEXT<'_>,
    out: *mut vk::PastPresentationTimingPropertiesEXT<'_>,
) -> Status {
    let (device, swapchain, out) = (DEVICES.get(device)?, (*info).swapchain, &mut *out);
    let elements = items(out.p_presentation_timings, out.presentation_timing_count).iter();
    let room: Vec<_> = elements.map(|element| element.present_stage_count).collect();
    let mut state = device.shared().lock();
    let results = timing::results(&mut state, swapchain, (*info).flags, &room)?;
    out.timing_properties_counter =
        timing_properties_counter(timing::refresh(&mut state, swapchain)?);
    out.time_domains_counter = TIME_DOMAINS_COUNTER;
    fill(
        &results,
        &mut out.presentation_timing_count,
        out.p_presentation_timings,
        |place, result| write_result(result, &mut *place),
    )
}

/// # Safety
/// `out` must have room for as many stages as it says.
unsafe fn write_result(result: &TimingResult, out: &mut vk::PastPresentationTimingEXT<'_>) {
    out.present_id = result.id;
    out.target_time = result.request.target_time;
    out.time_domain = result.domain.to_vk();
    out.time_domain_id = result.domain as u64;
    out.report_complete = result.is_complete.into();
    let _too_little_room_is_misuse =
        write_list(&result.stages, &mut out.present_stage_count, out.p_present_stages);
}
