//! `VK_EXT_present_timing` and calibrated timestamps.

use vblank_vk::vk::{self, TimeDomainKHR as Domain};

use super::enabled::Enabled;
use super::findings::Findings;
use super::judge::Judge;
use super::table::Rule;
use crate::extension::Feature;
use crate::wsi::{Present, Swapchain, TimeDomain, TimestampRequest, Wsi};

const FLAG: vk::SwapchainCreateFlagsKHR = vk::SwapchainCreateFlagsKHR::PRESENT_TIMING_EXT;

pub(super) fn request(
    findings: &mut Findings,
    wsi: &Wsi,
    swapchain: &Swapchain,
    present: &Present,
) {
    let (Some(timing), handle) = (present.timing, present.swapchain) else { return };
    let device = swapchain.request.device;
    Enabled::on(findings, wsi, device).flag(
        handle,
        FLAG,
        "VUID-VkPresentTimingsInfoEXT-pSwapchains-12234",
    );
    let domain = TimeDomain::with_id(&wsi.profile, timing.domain_id);
    let detail = || format!("timeDomainId {} is not one that the swapchain has", timing.domain_id);
    findings.check(domain.is_some(), Rule::PresentTiming, detail).usual_vuid().on(handle);
    if timing.target_time == 0 {
        return;
    }

    let mode = swapchain.mode_after(present.mode);
    let detail =
        || format!("a present in {mode} has a target time, which only the FIFO modes allow");
    findings
        .check(mode.is_fifo(), Rule::PresentTiming, detail)
        .vuid("VUID-VkPresentTimingsInfoEXT-pSwapchains-12235")
        .on(handle);
    let (feature, supported, vuid) = match timing.is_relative() {
        true => (
            Feature::RelativeTargets,
            wsi.profile.timing.relative_targets,
            "VUID-VkPresentTimingInfoEXT-targetTime-12237",
        ),
        false => (
            Feature::AbsoluteTargets,
            wsi.profile.timing.absolute_targets,
            "VUID-VkPresentTimingInfoEXT-targetTime-12236",
        ),
    };
    Enabled::on(findings, wsi, device).feature(feature, "this kind of target time").vuid(vuid);
    let detail =
        || format!("a present has a target time, but the surface's {feature}Supported is false");
    findings.check(supported, Rule::PresentTiming, detail).vuid(vuid).on(handle);
    let holds =
        domain != Some(TimeDomain::StageLocal) || timing.target_stage.as_raw().is_power_of_two();
    let detail =
        "a target in a stage-local time domain must name exactly one targetTimeDomainPresentStage";
    findings
        .check(holds, Rule::PresentTiming, detail)
        .vuid("VUID-VkPresentTimingInfoEXT-timeDomainId-12238")
        .on(handle);
}

pub fn queue_size(judge: &mut Judge, wsi: &Wsi, handle: vk::SwapchainKHR) {
    let Some(swapchain) = judge.existing(wsi, handle) else { return };
    let vuid = "VUID-vkSetSwapchainPresentTimingQueueSizeEXT-swapchain-12229";
    Enabled::on(&mut judge.findings, wsi, swapchain.request.device).flag(handle, FLAG, vuid);
}

/// `given` tells which of `pTimeDomains` and `pTimeDomainIds` are not null.
pub fn domain_arrays(judge: &mut Judge, handle: vk::SwapchainKHR, given: [bool; 2], count: u32) {
    let detail = "pTimeDomains and pTimeDomainIds must both be null, or neither";
    (judge.findings.check(given[0] == given[1], Rule::PresentTiming, detail))
        .vuid("VUID-VkSwapchainTimeDomainPropertiesEXT-pTimeDomains-12370")
        .on(handle);
    let detail = "timeDomainCount is 0, but the arrays are not null";
    (judge.findings.check(given != [true; 2] || count != 0, Rule::PresentTiming, detail))
        .vuid("VUID-VkSwapchainTimeDomainPropertiesEXT-pTimeDomains-12371")
        .on(handle);
}

/// `room` is the `presentStageCount` of each element that the program passed.
pub fn result_room(
    judge: &mut Judge,
    wsi: &Wsi,
    handle: vk::SwapchainKHR,
    any_order: bool,
    room: &[u32],
) {
    let Some(swapchain) = judge.existing(wsi, handle) else { return };
    let most = swapchain.timings.stage_counts().max().unwrap_or(0);
    let (short, vuid) = if any_order {
        (
            room.iter().find(|&&room| room < most).map(|room| (room, most)),
            "VUID-vkGetPastPresentationTimingEXT-flags-12230",
        )
    } else {
        let short = room
            .iter()
            .zip(swapchain.timings.stage_counts())
            .find(|&(&room, needed)| room < needed);
        (short, "VUID-vkGetPastPresentationTimingEXT-flags-12231")
    };
    if let Some((room, needed)) = short {
        let detail = || {
            format!(
                "a presentStageCount is {room}, but an outstanding present asked for {needed} stages"
            )
        };
        judge.findings.add(Rule::PresentTiming, detail).vuid(vuid).on(handle);
    }
}

pub fn calibration(
    judge: &mut Judge,
    wsi: &Wsi,
    requests: &[TimestampRequest],
    calibrateable: &[Domain],
) {
    for (at, &TimestampRequest { domain, of_swapchain }) in requests.iter().enumerate() {
        let (findings, is_stage_local) =
            (&mut judge.findings, domain == Domain::PRESENT_STAGE_LOCAL_EXT);
        let detail = || format!("the time domain {domain:?} is not calibrateable");
        findings.check(calibrateable.contains(&domain), Rule::Calibration, detail).usual_vuid();
        let detail = || format!("the time domain {domain:?} is named twice");
        let holds = is_stage_local || requests[..at].iter().all(|other| other.domain != domain);
        findings
            .check(holds, Rule::Calibration, detail)
            .vuid("VUID-vkGetCalibratedTimestampsKHR-timeDomain-09246");
        let detail = "a stage-local time domain requires a VkSwapchainCalibratedTimestampInfoEXT";
        (findings.check(!is_stage_local || of_swapchain.is_some(), Rule::Calibration, detail))
            .vuid("VUID-VkCalibratedTimestampInfoKHR-timeDomain-12227");
        if let Some(local) = of_swapchain.filter(|_| is_stage_local) {
            let detail =
                || format!("presentStage is {:?}, but must be exactly one stage", local.stage);
            (findings.check(local.stage.as_raw().is_power_of_two(), Rule::Calibration, detail))
                .vuid("VUID-VkSwapchainCalibratedTimestampInfoEXT-timeDomain-12228")
                .on(local.swapchain);
            judge.existing(wsi, local.swapchain);
        }
    }
}
