//! Exclusive full screen.

use vblank_vk::vk;

use super::enabled::Enabled;
use super::judge::Judge;
use super::table::Rule;
use crate::Policy;
use crate::extension::Extension;
use crate::wsi::{Hold, SurfaceInfo, SwapchainRequest, WindowId, Wsi};

pub fn acquire(judge: &mut Judge, wsi: &Wsi, handle: vk::SwapchainKHR) {
    let retired = "VUID-vkAcquireFullScreenExclusiveModeEXT-swapchain-02674";
    controlled(
        judge,
        wsi,
        handle,
        [retired, "VUID-vkAcquireFullScreenExclusiveModeEXT-swapchain-02675"],
    );
    let detail = || format!("swapchain {handle:?} already holds exclusivity, or has inherited it");
    let holds = wsi.swapchains.get(&handle).is_some_and(|swapchain| swapchain.hold == Hold::Yes);
    judge.findings.check(!holds, Rule::ExclusiveAcquiredTwice, detail).usual_vuid().on(handle);
}

pub fn release(judge: &mut Judge, wsi: &Wsi, handle: vk::SwapchainKHR) {
    let retired = "VUID-vkReleaseFullScreenExclusiveModeEXT-swapchain-02677";
    controlled(
        judge,
        wsi,
        handle,
        [retired, "VUID-vkReleaseFullScreenExclusiveModeEXT-swapchain-02678"],
    );
}

fn controlled(
    judge: &mut Judge,
    wsi: &Wsi,
    handle: vk::SwapchainKHR,
    [retired, uncontrolled]: [&'static str; 2],
) {
    let Some(swapchain) = judge.current(wsi, handle, retired) else { return };
    let detail = || format!("swapchain {handle:?} is not application-controlled");
    (judge.findings.check(
        swapchain.is_application_controlled(),
        Rule::ExclusiveNotControlled,
        detail,
    ))
    .vuid(uncontrolled)
    .on(handle);
}

pub(super) fn policy(judge: &mut Judge, wsi: &Wsi, request: &SwapchainRequest) {
    if request.info.policy.is_some() {
        Enabled::on(&mut judge.findings, wsi, request.device)
            .extension(Extension::Exclusive, "an exclusive policy");
    }
    if request.info.policy == Some(Policy::Application) {
        let detail = "application control requires fullScreenExclusiveSupported";
        judge
            .findings
            .check(wsi.profile.exclusive, Rule::ExclusiveUnsupported, detail)
            .on(request.info.surface);
        monitor(judge, wsi, request.info, "VUID-VkSwapchainCreateInfoKHR-pNext-02679");
    }
}

/// For a call that must name a monitor if its surface is a Win32 one.
pub(super) fn monitor(judge: &mut Judge, wsi: &Wsi, info: SurfaceInfo, vuid: &'static str) {
    if !wsi.surfaces.get(&info.surface).is_some_and(|it| matches!(it.window, WindowId::Win32(_))) {
        return;
    }
    let vuid = info
        .monitor
        .map_or(vuid, |_| "VUID-VkSurfaceFullScreenExclusiveWin32InfoEXT-hmonitor-02673");
    let detail =
        "on Win32 this requires a VkSurfaceFullScreenExclusiveWin32InfoEXT with a valid monitor";
    judge
        .findings
        .check(info.monitor.is_some_and(is_monitor), Rule::ExclusiveMonitor, detail)
        .vuid(vuid)
        .on(info.surface);
}

#[cfg(windows)]
fn is_monitor(handle: u64) -> bool {
    #[link(name = "user32")]
    unsafe extern "system" {
        fn GetMonitorInfoW(monitor: usize, info: *mut [u32; 10]) -> i32;
    }
    let mut info = [0; 10];
    info[0] = size_of_val(&info) as u32;
    // SAFETY: the array is a `MONITORINFO` that starts with its size, and any handle may be tried.
    unsafe { GetMonitorInfoW(handle as usize, &mut info) != 0 }
}

#[cfg(not(windows))]
fn is_monitor(handle: u64) -> bool {
    handle != 0
}
