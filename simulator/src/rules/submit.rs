//! Submissions: their fences, their semaphores, and what they do to swapchain images.

use vblank_vk::vk;

use super::findings::Findings;
use super::images::ImageId;
use super::judge::{Books, Judge};
use super::ledger::{Semaphore, Serial};
use super::objects::ObjectId;
use super::recordings::Transition;
use super::table::Rule;
use crate::wsi::{Batch, Wsi};

const SIGNAL_VUID: &str = "VUID-vkQueueSubmit-pSignalSemaphores-00067";

pub fn check(
    judge: &mut Judge,
    wsi: &Wsi,
    handle: vk::Device,
    batches: &[Batch],
    fence: vk::Fence,
) {
    let (Some(device), (books, findings)) = (wsi.devices.get(&handle), judge.of(handle)) else {
        return;
    };
    books.stalls.queue_was_used();
    fence_is_free(books, findings, fence, "VUID-vkQueueSubmit-fence-00063");
    for batch in batches {
        let (timelines, waits): (Vec<_>, Vec<_>) =
            batch.waits.iter().partition(|&&it| device.is_timeline(it));
        let is_sound =
            will_be_signaled(books, findings, &waits, "VUID-vkQueueSubmit-pWaitSemaphores-03238");
        let serial = books.ledger.begin_batch(&waits);
        books.images.saw_waits(&waits);
        waits.iter().for_each(|&semaphore| books.ledger.use_object(ObjectId::of(semaphore)));
        for &commands in &batch.commands {
            // A wait that is wrong explains whatever else is wrong with the images.
            let mut ignored = Findings::default();
            run(books, if is_sound { findings } else { &mut ignored }, wsi, commands, serial);
        }
        // A wait on a timeline may be for work that is submitted later.
        let covers = if timelines.is_empty() { serial } else { Serial::MAX };
        for &(semaphore, value) in &batch.signals {
            if device.is_timeline(semaphore) {
                books.ledger.timelines.signal(semaphore, value, covers);
                continue;
            }
            no_present_waits(books, findings, semaphore, true, SIGNAL_VUID);
            let before = books.ledger.semaphores.insert(semaphore, Semaphore::Signaled { covers });
            let detail = "a submission signals a semaphore that is still signaled, as nothing has waited on it";
            let holds = matches!(before, None | Some(Semaphore::WaitedOn(_)));
            findings.check(holds, Rule::SemaphoreReused, detail).vuid(SIGNAL_VUID).on(semaphore);
            books.ledger.use_object(ObjectId::of(semaphore));
        }
    }
}

/// The next driver has taken a submission with this fence.
pub fn submitted(judge: &mut Judge, device: vk::Device, fence: vk::Fence) {
    let (books, _) = judge.of(device);
    books.ledger.submitted(fence);
    books.stalls.forget_fence(fence);
}

fn run(
    books: &mut Books,
    findings: &mut Findings,
    wsi: &Wsi,
    commands: vk::CommandBuffer,
    serial: Serial,
) {
    let Books { recordings, ledger, images, .. } = books;
    let (Some(recording), own) = (recordings.get(commands), ObjectId::of(commands)) else { return };
    let detail = "a command buffer was submitted while an earlier submission might still run it";
    (findings.check(
        recording.is_simultaneous || !ledger.is_in_use(own),
        Rule::ObjectInUse,
        detail,
    ))
    .vuid("VUID-vkQueueSubmit-pCommandBuffers-00071")
    .on(commands);
    for &object in recording.objects.iter().chain(&[own, ObjectId::of(recording.pool)]) {
        ledger.use_object(object);
    }
    for &(id, transition) in &recording.uses {
        let (Some(record), Some(swapchain)) =
            (images.record(id), wsi.swapchains.get(&id.swapchain))
        else {
            return image_is_gone(findings, id, commands);
        };
        let (index, is_first_use) =
            (id.index, std::mem::replace(&mut record.last_use, serial) != serial);
        if !swapchain.is_acquired(index) {
            let detail = || format!("a submission uses image {index}, which is not acquired");
            findings.check(!is_first_use, Rule::ImageNotHeld, detail).on(record.handle);
        } else if record.unwaited.take().is_some() {
            let detail = || {
                format!("a submission uses image {index}, but nothing has waited on its acquire")
            };
            findings.add(Rule::ImageNotWaited, detail).on(record.handle);
        }
        if let Some(Transition { from, to }) = transition {
            let holds =
                from == vk::ImageLayout::UNDEFINED || record.layout != vk::ImageLayout::UNDEFINED;
            let detail = || {
                format!(
                    "image {index} is taken from {from:?}, but a new swapchain's images are UNDEFINED"
                )
            };
            findings.check(holds, Rule::ImageLayout, detail).on(record.handle);
            record.layout = to;
        }
    }
}

pub(super) fn image_is_gone(findings: &mut Findings, id: ImageId, user: impl vk::Handle) {
    let ImageId { swapchain, index } = id;
    let detail =
        || format!("image {index} of swapchain {swapchain:?} is used after that was destroyed");
    findings.add(Rule::UnknownHandle, detail).on(user);
}

pub(super) fn will_be_signaled(
    books: &Books,
    findings: &mut Findings,
    waits: &[vk::Semaphore],
    vuid: &'static str,
) -> bool {
    let is_unsignaled = |semaphore: &&vk::Semaphore| {
        matches!(books.ledger.semaphores.get(semaphore), None | Some(Semaphore::WaitedOn(_)))
    };
    let unsignaled = waits.iter().find(is_unsignaled);
    if let Some(&semaphore) = unsignaled {
        let detail = "the call waits on a semaphore that no submission and no successful acquire is to signal";
        findings.add(Rule::SemaphoreNotSignalled, detail).vuid(vuid).on(semaphore);
    }
    unsignaled.is_none()
}

/// For a semaphore that is to be signaled: by a queue, or else by an acquire.
pub(super) fn no_present_waits(
    books: &mut Books,
    findings: &mut Findings,
    semaphore: vk::Semaphore,
    on_queue: bool,
    vuid: &'static str,
) {
    if let Some(frame) = books.ledger.reclaim(semaphore, on_queue) {
        let detail = || {
            format!("a semaphore was signaled again while present {frame} might still wait on it")
        };
        findings.add(Rule::SemaphoreReused, detail).vuid(vuid).on(semaphore);
    }
}

pub(super) fn fence_is_free(
    books: &Books,
    findings: &mut Findings,
    fence: vk::Fence,
    vuid: &'static str,
) {
    let detail = "the call was given a fence that is signaled or pending, and has not been reset";
    findings
        .check(!books.ledger.fences.contains_key(&fence), Rule::FenceInUse, detail)
        .vuid(vuid)
        .on(fence);
}
