//! `vkQueuePresentKHR`, and waits for a present.

use vblank_vk::vk;

use super::enabled::Enabled;
use super::findings::Findings;
use super::images::ImageId;
use super::judge::{Books, Judge};
use super::ledger::Semaphore;
use super::table::Rule;
use super::{submit, timing};
use crate::extension::{Extension, Feature};
use crate::wsi::{Present, PresentCall, Swapchain, WaitVersion, Wsi, is_sideways};

/// Judges a call whose queue operations will take place, and enters them.
pub fn check(judge: &mut Judge, wsi: &Wsi, call: &PresentCall) {
    lists(&mut judge.findings, wsi, call);
    let (books, findings) = judge.of(call.device);
    books.stalls.queue_was_used();
    books.images.saw_waits(&call.waits);
    let waits_are_sound = waits(books, findings, wsi, call);
    for present in &call.presents {
        let Some(swapchain) = judge.existing(wsi, present.swapchain) else { continue };
        let (books, findings) = judge.of(call.device);
        enabled(&mut Enabled::on(findings, wsi, call.device), present);
        chain(findings, swapchain, present);
        timing::request(findings, wsi, swapchain, present);
        let fence = present.fence.unwrap_or_default();
        submit::fence_is_free(
            books,
            findings,
            fence,
            "VUID-VkSwapchainPresentFenceInfoKHR-pFences-07758",
        );
        books.stalls.forget_fence(fence);
        if !swapchain.is_acquired(present.image) {
            let detail = || format!("image {} was presented, but is not acquired", present.image);
            findings.add(Rule::ImageNotHeld, detail).usual_vuid().on(present.swapchain);
        } else if waits_are_sound {
            image(books, findings, swapchain, present, &call.waits);
        }
    }
    let (books, _) = judge.of(call.device);
    for (present, proof) in call.presents.iter().zip(books.ledger.presented(call)) {
        if let Some(record) =
            books.images.record(ImageId { swapchain: present.swapchain, index: present.image })
        {
            record.last_present = Some(proof);
        }
    }
}

fn waits(books: &Books, findings: &mut Findings, wsi: &Wsi, call: &PresentCall) -> bool {
    let is_timeline = |&&semaphore: &&vk::Semaphore| {
        wsi.devices.get(&call.device).is_some_and(|it| it.is_timeline(semaphore))
    };
    if let Some(&semaphore) = call.waits.iter().find(is_timeline) {
        (findings.add(Rule::PresentParameter, "a present waits on a timeline semaphore"))
            .vuid("VUID-vkQueuePresentKHR-pWaitSemaphores-03267")
            .on(semaphore);
        return false;
    }
    submit::will_be_signaled(
        books,
        findings,
        &call.waits,
        "VUID-vkQueuePresentKHR-pWaitSemaphores-03268",
    )
}

fn lists(findings: &mut Findings, wsi: &Wsi, call: &PresentCall) {
    for &vuid in &call.miscounted {
        findings
            .add(Rule::PresentParameter, "a struct in a present's chain has another swapchainCount")
            .vuid(vuid);
    }
    let detail = "a present was made on a queue whose family cannot present";
    findings
        .check(!call.queue_cannot_present, Rule::PresentParameter, detail)
        .usual_vuid()
        .on(call.queue);
    let declares = |present: &Present| {
        wsi.swapchains.get(&present.swapchain).map(|it| it.request.modes.is_empty())
    };
    let alike = call.presents.windows(2).all(|pair| declares(&pair[0]) == declares(&pair[1]));
    let detail = "in one present, all swapchains must have declared modes, or none";
    findings.check(alike, Rule::ModeSwitch, detail).vuid("VUID-VkPresentInfoKHR-pSwapchains-09199");
    for (at, &Present { swapchain, .. }) in call.presents.iter().enumerate() {
        let once = call.presents[..at].iter().all(|other| other.swapchain != swapchain);
        let detail = || format!("a present names swapchain {swapchain:?} twice");
        findings
            .check(once, Rule::PresentParameter, detail)
            .vuid("VUID-VkPresentInfoKHR-pSwapchain-09231")
            .on(swapchain);
    }
}

fn enabled(enabled: &mut Enabled<'_>, present: &Present) {
    let has_id2 = present.id2.is_some_and(|id| id != 0);
    let features = [
        (
            present.fence.is_some(),
            Feature::Maintenance,
            "a present fence",
            Some("VUID-VkPresentInfoKHR-swapchainMaintenance1-10158"),
        ),
        (present.mode.is_some(), Feature::Maintenance, "switching modes", None),
        (
            present.id.is_some_and(|id| id != 0),
            Feature::PresentId,
            "VkPresentIdKHR",
            Some("VUID-VkPresentInfoKHR-pNext-06235"),
        ),
        (
            has_id2,
            Feature::PresentId2,
            "VkPresentId2KHR",
            Some("VUID-VkPresentInfoKHR-pNext-10821"),
        ),
    ];
    for (_, feature, what, vuid) in features.into_iter().filter(|it| it.0) {
        enabled.feature(feature, what).vuid(vuid);
    }
    if present.google_time.is_some() {
        enabled.extension(Extension::DisplayTiming, "VkPresentTimesInfoGOOGLE");
    }
    if present.regions.is_some() {
        enabled.extension(Extension::Incremental, "VkPresentRegionsKHR");
    }
    if has_id2 {
        enabled.flag(
            present.swapchain,
            vk::SwapchainCreateFlagsKHR::PRESENT_ID_2,
            "VUID-VkPresentId2KHR-None-10820",
        );
    }
}

fn chain(findings: &mut Findings, swapchain: &Swapchain, present: &Present) {
    let (request, handle, last) = (&swapchain.request, present.swapchain, swapchain.ids.given);
    if let Some(id) = present.id() {
        let vuid = if present.id2 == Some(id) {
            "VUID-VkPresentId2KHR-presentIds-10819"
        } else {
            "VUID-VkPresentIdKHR-presentIds-04999"
        };
        let detail = || format!("present id {id} follows {last}, but ids must increase");
        findings.check(id > last, Rule::PresentId, detail).vuid(vuid).on(handle);
    }
    if let Some(mode) = present.mode {
        let detail = || format!("a present switches to {mode:?}, which was not declared");
        findings
            .check(request.all_modes().any(|it| it.to_vk() == mode), Rule::ModeSwitch, detail)
            .usual_vuid()
            .on(handle);
    }
    if let Some((mode, mask)) = present.group {
        let holds = mode.as_raw().is_power_of_two() && request.group_modes.contains(mode);
        let detail = || format!("the device-group mode {mode:?} was not declared");
        findings.check(holds, Rule::DeviceGroup, detail).usual_vuid().on(handle);
        let detail = || format!("a present has the device mask {mask}, but there is one device");
        findings
            .check(mask == 1, Rule::DeviceGroup, detail)
            .vuid("VUID-VkDeviceGroupPresentInfoKHR-pDeviceMasks-01302")
            .on(handle);
    }
    let vk::Extent2D { mut width, mut height } = request.extent;
    if is_sideways(request.transform) {
        (width, height) = (height, width);
    }
    let within = |start: i32, length: u32, limit: u32| {
        u32::try_from(start).is_ok_and(|start| start.saturating_add(length) <= limit)
    };
    for region in present.regions.iter().flatten() {
        let inside = within(region.offset.x, region.extent.width, width)
            && within(region.offset.y, region.extent.height, height);
        let detail = || format!("{region:?} is outside the image of {width}x{height}");
        let finding =
            findings.check(inside && region.layer < request.layers, Rule::PresentRegion, detail);
        if inside { finding.vuid("VUID-VkRectLayerKHR-layer-01262") } else { finding.usual_vuid() }
            .on(handle);
    }
}

/// Whether an acquired image is fit to be presented.
fn image(
    books: &mut Books,
    findings: &mut Findings,
    swapchain: &Swapchain,
    present: &Present,
    waits: &[vk::Semaphore],
) {
    let (index, is_shared) = (present.image, swapchain.mode.is_shared());
    let Some(record) = books.images.record(ImageId { swapchain: present.swapchain, index }) else {
        return;
    };
    let detail = || format!("image {index} was presented, but nothing has waited on its acquire");
    findings
        .check(record.unwaited.take().is_none(), Rule::ImageNotWaited, detail)
        .on(record.handle);

    let wanted = if is_shared {
        vk::ImageLayout::SHARED_PRESENT_KHR
    } else {
        vk::ImageLayout::PRESENT_SRC_KHR
    };
    let detail =
        || format!("image {index} was presented in the layout {:?}, not {wanted:?}", record.layout);
    findings
        .check(record.layout == wanted, Rule::ImageLayout, detail)
        .usual_vuid()
        .on(record.handle);

    let follows_rendering = |semaphore| matches!(books.ledger.semaphores.get(semaphore), Some(&Semaphore::Signaled { covers }) if covers >= record.last_use);
    let holds =
        is_shared || books.ledger.has_ended(record.last_use) || waits.iter().any(follows_rendering);
    let detail = || {
        format!(
            "image {index} was presented while a submission might still render to it: the present waits on \
         no semaphore that is signaled after that"
        )
    };
    findings.check(holds, Rule::PresentNotSynchronized, detail).on(record.handle);
}

pub fn wait(judge: &mut Judge, wsi: &Wsi, handle: vk::SwapchainKHR, id: u64, version: WaitVersion) {
    if version == WaitVersion::One {
        if let Some(swapchain) =
            judge.current(wsi, handle, "VUID-vkWaitForPresentKHR-swapchain-04997")
        {
            (Enabled::on(&mut judge.findings, wsi, swapchain.request.device)
                .feature(Feature::PresentWait, "vkWaitForPresentKHR"))
            .vuid("VUID-vkWaitForPresentKHR-presentWait-06234");
        }
        return;
    }
    let Some(swapchain) = judge.existing(wsi, handle) else { return };
    let mut enabled = Enabled::on(&mut judge.findings, wsi, swapchain.request.device);
    enabled
        .feature(Feature::PresentWait2, "vkWaitForPresent2KHR")
        .vuid("VUID-vkWaitForPresent2KHR-presentWait2-10814");
    enabled.flag(
        handle,
        vk::SwapchainCreateFlagsKHR::PRESENT_WAIT_2,
        "VUID-vkWaitForPresent2KHR-None-10816",
    );
    let detail = || format!("id {id} was waited for, but no present with it has succeeded");
    (judge.findings.check(swapchain.ids.was_queued(id), Rule::PresentId, detail))
        .vuid("VUID-vkWaitForPresent2KHR-presentId-10817")
        .on(handle);
}
