//! Acquiring images, and releasing them unpresented.

use std::time::Duration;

use vblank_vk::vk::{self, Handle};

use super::enabled::Enabled;
use super::findings::Findings;
use super::images::ImageId;
use super::judge::{Books, Judge};
use super::ledger::Semaphore;
use super::submit;
use super::table::Rule;
use crate::extension::Feature;
use crate::wsi::{Acquire, Owner, Wsi};

pub fn check(judge: &mut Judge, wsi: &Wsi, acquire: Acquire) {
    let Acquire { swapchain: handle, timeout, semaphore, fence, device_mask } = acquire;
    let Some(swapchain) = judge.current(wsi, handle, "VUID-vkAcquireNextImageKHR-swapchain-01285")
    else {
        return;
    };
    let Some(device) = wsi.devices.get(&swapchain.request.device).filter(|device| !device.lost)
    else {
        return;
    };
    let (books, findings) = judge.of(swapchain.request.device);

    let (held, total) = (swapchain.owned_by(Owner::Program).len(), swapchain.backings.len());
    let most = total.saturating_sub(swapchain.request.reserved_images(&wsi.profile) as usize);
    let detail = || {
        format!(
            "an acquire with no timeout was made while {held} of {total} images were acquired; \
         it is sure to end only with at most {most}"
        )
    };
    let holds = swapchain.mode.is_shared() || held <= most || timeout != u64::MAX;
    findings.check(holds, Rule::TooManyImages, detail).usual_vuid().on(handle);

    let detail =
        || format!("an acquire has the device mask {device_mask}, but there is one device");
    findings
        .check(device_mask == 1, Rule::DeviceGroup, detail)
        .vuid("VUID-VkAcquireNextImageInfoKHR-deviceMask-01290");
    let detail = "an acquire needs a semaphore, a fence or both";
    (findings.check(!(semaphore.is_null() && fence.is_null()), Rule::AcquireSignals, detail))
        .vuid("VUID-vkAcquireNextImageKHR-semaphore-01780")
        .on(handle);
    (findings.check(
        !device.is_timeline(semaphore),
        Rule::AcquireSignals,
        "an acquire was given a timeline semaphore",
    ))
    .vuid("VUID-vkAcquireNextImageKHR-semaphore-03265")
    .on(semaphore);
    semaphore_is_idle(books, findings, semaphore);
    submit::fence_is_free(books, findings, fence, "VUID-vkAcquireNextImageKHR-fence-01287");
}

fn semaphore_is_idle(books: &mut Books, findings: &mut Findings, semaphore: vk::Semaphore) {
    let pending = "VUID-vkAcquireNextImageKHR-semaphore-01779";
    submit::no_present_waits(books, findings, semaphore, false, pending);
    let (problem, vuid) = match books.ledger.semaphores.get(&semaphore) {
        Some(Semaphore::Acquired(_)) => (
            "an earlier acquire signaled, and that nothing has waited on since",
            "VUID-vkAcquireNextImageKHR-semaphore-01286",
        ),
        Some(Semaphore::Signaled { .. }) => {
            ("is still signaled", "VUID-vkAcquireNextImageKHR-semaphore-01286")
        }
        Some(&Semaphore::WaitedOn(serial)) if !books.ledger.has_ended(serial) => {
            ("a submission might still wait on", pending)
        }
        _ => return,
    };
    let detail = || format!("an acquire was given a semaphore that {problem}");
    findings.add(Rule::AcquireSignals, detail).vuid(vuid).on(semaphore);
}

pub fn acquired(judge: &mut Judge, device: vk::Device, acquire: Acquire, index: u32) {
    let (Acquire { swapchain, semaphore, fence, .. }, (books, _)) = (acquire, judge.of(device));
    let Some(record) = books.images.record(ImageId { swapchain, index }) else { return };
    // Whoever waits on the acquire waits for all earlier uses.
    record.last_use = 0;
    record.unwaited =
        Some((semaphore, fence)).filter(|_| !(semaphore.is_null() && fence.is_null()));
    books.ledger.acquired(semaphore, fence, record.last_present);
    books.stalls.forget_fence(fence);
}

pub fn failed(
    judge: &mut Judge,
    wsi: &Wsi,
    handle: vk::SwapchainKHR,
    result: vk::Result,
    now: Duration,
) {
    let Some(swapchain) = wsi.swapchains.get(&handle) else { return };
    judge.of(swapchain.request.device).0.stalls.acquire_failed(result);
    judge.note_result(wsi, handle, result, now);
}

pub fn release(judge: &mut Judge, wsi: &Wsi, handle: vk::SwapchainKHR, images: &[u32]) {
    let Some(swapchain) = judge.existing(wsi, handle) else { return };
    let (books, findings) = judge.of(swapchain.request.device);
    (Enabled::on(findings, wsi, swapchain.request.device)
        .feature(Feature::Maintenance, "releasing images"))
    .vuid("VUID-vkReleaseSwapchainImagesKHR-swapchainMaintenance1-10159");
    for (at, &index) in images.iter().enumerate() {
        let detail = || format!("image {index} was released, but is not acquired");
        (findings.check(
            swapchain.is_acquired(index) && !images[..at].contains(&index),
            Rule::ImageNotHeld,
            detail,
        ))
        .vuid("VUID-VkReleaseSwapchainImagesInfoKHR-pImageIndices-07785")
        .on(handle);
        let Some(record) = books.images.record(ImageId { swapchain: handle, index }) else {
            continue;
        };
        let detail = || format!("image {index} was released while a submission might still use it");
        (findings.check(books.ledger.has_ended(record.last_use), Rule::ObjectInUse, detail))
            .vuid("VUID-VkReleaseSwapchainImagesInfoKHR-pImageIndices-07786")
            .on(record.handle);
    }
}
