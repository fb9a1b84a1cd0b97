//! `VK_KHR_calibrated_timestamps` and `VK_EXT_calibrated_timestamps`.
//!
//! `CLOCK_MONOTONIC` is the display's clock, even if that is virtual. Time domains that are not the
//! display's, such as the GPU's, are left to the next driver.

use std::ffi::CString;
use std::mem::transmute;
use std::time::Instant;

use crate::clock::nanoseconds;
use crate::driver::passthrough::extensions::next_calibration;
use crate::driver::prelude::*;
use crate::wsi::{SwapchainClock, TimestampRequest};

pub const KHR: Implementation = Implementation { commands, ..Implementation::NONE };
pub const EXT: Implementation = Implementation {
    // SAFETY: each command of this extension is an alias of the other's.
    commands: |name| unsafe { commands(&format!("{}KHR", name.strip_suffix("EXT")?)) },
    ..Implementation::NONE
};

commands! { commands;
    PhysicalDevice PFN_vkGetPhysicalDeviceCalibrateableTimeDomainsKHR => get_domains(a b c);
    Device PFN_vkGetCalibratedTimestampsKHR => get_timestamps(a b c d e);
}

type AnyCommand = unsafe extern "system" fn();

/// The name of a command, with the suffix of the extension that the next driver has.
///
/// # Safety
/// `physical` must be of this instance.
unsafe fn next_name(
    instance: &Instance,
    physical: vk::PhysicalDevice,
    command: &str,
) -> Option<CString> {
    let vendor = next_calibration(instance, physical)?.to_str().ok()?.split('_').nth(1)?;
    CString::new(format!("{command}{vendor}")).ok()
}

/// # Safety
/// `physical` must be of this instance.
unsafe fn domains(instance: &Instance, physical: vk::PhysicalDevice) -> Vec<vk::TimeDomainKHR> {
    let name = next_name(instance, physical, "vkGetPhysicalDeviceCalibrateableTimeDomains");
    let list = name.and_then(|name| {
        (instance.driver.next.get_instance_proc_addr)(instance.handle, name.as_ptr())
    });
    let list = list.map(|list| {
        transmute::<AnyCommand, vk::PFN_vkGetPhysicalDeviceCalibrateableTimeDomainsKHR>(list)
    });
    let mut domains = list
        .and_then(|list| listed(|count, out| list(physical, count, out)).ok())
        .unwrap_or_default();
    domains.retain(|&domain| {
        TimestampRequest { domain, of_swapchain: None }.answer(Default::default()).is_none()
    });
    domains.push(vk::TimeDomainKHR::CLOCK_MONOTONIC);
    if instance.shared().lock().wsi.profile.offers(Extension::PresentTiming) {
        domains.push(vk::TimeDomainKHR::PRESENT_STAGE_LOCAL_EXT);
    }
    domains
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceCalibrateableTimeDomainsKHR`.
unsafe fn get_domains(
    physical: vk::PhysicalDevice,
    count: *mut u32,
    out: *mut vk::TimeDomainKHR,
) -> Status {
    write_list(&domains(&*INSTANCES.get(physical)?, physical), count, out)
}

/// # Safety
/// The call must be a valid `vkGetCalibratedTimestampsKHR`.
unsafe fn get_timestamps(
    handle: vk::Device,
    count: u32,
    infos: *const vk::CalibratedTimestampInfoKHR<'_>,
    out: *mut u64,
    max_deviation: *mut u64,
) -> Status {
    let device = DEVICES.get(handle)?;
    let requests: Vec<_> = items(infos, count).iter().map(|info| read_request(info)).collect();
    let calibrateable = domains(&device.instance, device.physical);
    let (start, mut locked) = (Instant::now(), device.shared().lock());
    let state = &mut *locked;
    rules::timing::calibration(&mut state.judge, &state.wsi, &requests, &calibrateable);
    let now = state.now();
    drop(locked);

    *max_deviation = 1;
    for (at, request) in requests.into_iter().enumerate() {
        *out.add(at) = request.answer(now).unwrap_or(0);
        if request.answer(now).is_none() && calibrateable.contains(&request.domain) {
            *out.add(at) = next_timestamp(&device, request.domain)?;
            *max_deviation = nanoseconds(start.elapsed());
        }
    }
    SUCCESS
}

/// # Safety
/// `info` must be valid.
unsafe fn read_request(info: &vk::CalibratedTimestampInfoKHR<'_>) -> TimestampRequest {
    let local = find::<vk::SwapchainCalibratedTimestampInfoEXT<'_>>(info.p_next);
    let clock = |it: &vk::SwapchainCalibratedTimestampInfoEXT<'_>| SwapchainClock {
        swapchain: it.swapchain,
        stage: it.present_stage,
        domain_id: it.time_domain_id,
    };
    TimestampRequest { domain: info.time_domain, of_swapchain: local.map(clock) }
}

/// # Safety
/// The next driver must have listed this domain.
unsafe fn next_timestamp(device: &Device, domain: vk::TimeDomainKHR) -> VkResult<u64> {
    let name = next_name(&device.instance, device.physical, "vkGetCalibratedTimestamps").need()?;
    let get = (device.instance.next.get_device_proc_addr)(device.handle, name.as_ptr()).need()?;
    let get = transmute::<AnyCommand, vk::PFN_vkGetCalibratedTimestampsKHR>(get);
    let (info, mut timestamp, mut deviation) =
        (vk::CalibratedTimestampInfoKHR::default().time_domain(domain), 0, 0);
    get(device.handle, 1, &info, &mut timestamp, &mut deviation).result()?;
    Ok(timestamp)
}
