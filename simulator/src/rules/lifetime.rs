//! Creating, resetting and destroying objects.

use vblank_vk::vk::{self, Handle};

use super::findings::Findings;
use super::judge::{Books, Judge};
use super::ledger::Fence;
use super::objects::{Object, ObjectId};
use super::recordings::Transition;
use super::submit::image_is_gone;
use super::table::Rule;
use crate::extension::{Extension, is_hidden};
use crate::wsi::Wsi;

/// A dependency that has nothing to do with presenting is checked only when it is used.
pub fn create_device(judge: &mut Judge, extensions: &[Extension]) {
    for extension in extensions.iter().filter(|extension| extension.is_of_device()) {
        for needed in extension.needs().iter().filter(|needed| is_hidden(needed.name())) {
            let detail = || format!("{extension} was enabled without {needed}");
            (judge.findings.check(extensions.contains(needed), Rule::NotEnabled, detail))
                .vuid("VUID-vkCreateDevice-ppEnabledExtensionNames-01387");
        }
    }
}

pub fn destroy_device(judge: &mut Judge, wsi: &Wsi, device: vk::Device) {
    let (mut books, findings) =
        (judge.books.remove(&device).unwrap_or_default(), &mut judge.findings);
    books.recovery.conclude(findings);
    let swapchains = wsi.swapchains.iter().filter(|(_, it)| it.request.device == device);
    let mut left: Vec<_> = swapchains.map(|(&handle, _)| ObjectId::of(handle)).collect();
    left.extend(books.objects);
    for alike in left.chunk_by(|one, other| one.kind == other.kind) {
        let detail =
            || format!("a device was destroyed with {} {} left", alike.len(), alike[0].type_name());
        findings.add(Rule::Leak, detail).usual_vuid().on_object(alike[0]);
    }
}

pub fn destroy_instance(judge: &mut Judge, wsi: &Wsi, instance: vk::Instance) {
    let surfaces = wsi.surfaces.values().filter(|surface| surface.instance == instance).count();
    let devices = wsi.devices.values().filter(|device| device.instance == instance).count();
    let detail =
        || format!("an instance was destroyed with {surfaces} surfaces and {devices} devices left");
    judge
        .findings
        .check(surfaces + devices == 0, Rule::Leak, detail)
        .vuid("VUID-vkDestroyInstance-instance-00629");
}

pub fn destroy_surface(judge: &mut Judge, wsi: &Wsi, surface: vk::SurfaceKHR) {
    let detail = || format!("surface {surface:?} was destroyed, but does not exist");
    judge
        .findings
        .check(wsi.surfaces.contains_key(&surface), Rule::UnknownHandle, detail)
        .on(surface);
    if let Some((&left, _)) = wsi.swapchains.iter().find(|(_, it)| it.surface() == surface) {
        let detail = || format!("surface {surface:?} was destroyed before its swapchain {left:?}");
        judge
            .findings
            .add(Rule::Leak, detail)
            .vuid("VUID-vkDestroySurfaceKHR-surface-01266")
            .on(left);
    }
}

pub fn destroy_swapchain(judge: &mut Judge, wsi: &Wsi, handle: vk::SwapchainKHR) {
    let Some(swapchain) = judge.existing(wsi, handle) else { return };
    let (books, findings) = judge.of(swapchain.request.device);
    let (is_presenting, last_use) =
        (books.ledger.forget_swapchain(handle), books.images.forget_swapchain(handle));
    let is_rendering = !books.ledger.has_ended(last_use);
    let user = if is_rendering { "a submission" } else { "a present" };
    let detail =
        || format!("swapchain {handle:?} was destroyed while {user} might still use its images");
    findings
        .check(!is_presenting && !is_rendering, Rule::SwapchainDestroyedEarly, detail)
        .usual_vuid()
        .on(handle);
    findings.names.forget(ObjectId::of(handle));
}

/// Returns its kind, if it is counted.
pub fn create(judge: &mut Judge, device: vk::Device, object: ObjectId) -> Option<Object> {
    object.counted().filter(|_| judge.of(device).0.objects.insert(object))
}

/// Returns its kind, if it was counted.
pub fn destroy(judge: &mut Judge, device: vk::Device, object: ObjectId) -> Option<Object> {
    let (books, findings) = judge.of(device);
    let vuid = match object.kind {
        vk::ObjectType::SEMAPHORE => "VUID-vkDestroySemaphore-semaphore-05149",
        vk::ObjectType::FRAMEBUFFER => "VUID-vkDestroyFramebuffer-framebuffer-00892",
        vk::ObjectType::COMMAND_POOL => "VUID-vkDestroyCommandPool-commandPool-00041",
        vk::ObjectType::COMMAND_BUFFER => "VUID-vkFreeCommandBuffers-pCommandBuffers-00047",
        vk::ObjectType::FENCE => "VUID-vkDestroyFence-fence-01120",
        _ => "VUID-vkDestroyImageView-imageView-01026",
    };
    if object.kind == vk::ObjectType::SEMAPHORE {
        let semaphore = vk::Semaphore::from_raw(object.raw);
        books.ledger.semaphores.remove(&semaphore);
        books.ledger.timelines.forget(semaphore);
        if let Some(frame) = books.ledger.reclaim_for_good(semaphore) {
            let detail = || {
                format!("a semaphore was destroyed while present {frame} might still wait on it")
            };
            findings.add(Rule::SemaphoreDestroyedEarly, detail).vuid(vuid).on(semaphore);
            books.ledger.forget_uses(object);
        }
    } else if object.kind == vk::ObjectType::FENCE {
        clear_fence(books, findings, vk::Fence::from_raw(object.raw), "destroyed", vuid);
        books.stalls.forget_fence(vk::Fence::from_raw(object.raw));
    }
    is_idle(books, findings, object, "destroyed", vuid);
    books.recordings.forget(object);
    findings.names.forget(object);
    object.counted().filter(|_| books.objects.remove(&object))
}

pub fn reset_fence(judge: &mut Judge, device: vk::Device, fence: vk::Fence) {
    let (books, findings) = judge.of(device);
    clear_fence(books, findings, fence, "reset", "VUID-vkResetFences-pFences-01123");
    books.stalls.fence_was_reset(fence);
}

/// For a command buffer or a command pool.
pub fn reset_commands(judge: &mut Judge, device: vk::Device, object: ObjectId) {
    let (books, findings) = judge.of(device);
    let vuid = match object.kind {
        vk::ObjectType::COMMAND_POOL => "VUID-vkResetCommandPool-commandPool-00040",
        _ => "VUID-vkResetCommandBuffer-commandBuffer-00045",
    };
    is_idle(books, findings, object, "reset", vuid);
}

pub fn begin_commands(
    judge: &mut Judge,
    device: vk::Device,
    commands: vk::CommandBuffer,
    is_simultaneous: bool,
) {
    let (books, findings) = judge.of(device);
    is_idle(
        books,
        findings,
        ObjectId::of(commands),
        "recorded again",
        "VUID-vkBeginCommandBuffer-commandBuffer-00049",
    );
    books.recordings.begin(commands, is_simultaneous);
}

/// Comes before the view is created, which might crash.
pub fn view_image(judge: &mut Judge, device: vk::Device, image: vk::Image) {
    let (books, findings) = judge.of(device);
    if let Some(id) = books.images.id_of(image).filter(|&id| books.images.record(id).is_none()) {
        image_is_gone(findings, id, image);
    }
}

pub fn record_barrier(
    judge: &mut Judge,
    device: vk::Device,
    commands: vk::CommandBuffer,
    image: vk::Image,
    layouts: Transition,
) {
    let (books, findings) = judge.of(device);
    match books.images.id_of(image) {
        Some(id) if books.images.record(id).is_none() => image_is_gone(findings, id, commands),
        Some(id) => books.recordings.barrier(commands, id, layouts),
        None => {}
    }
}

pub fn record_rendering(
    judge: &mut Judge,
    device: vk::Device,
    commands: vk::CommandBuffer,
    pass: Option<(vk::RenderPass, vk::Framebuffer)>,
    views: &[vk::ImageView],
) {
    let (books, findings) = judge.of(device);
    let used = books.recordings.render(commands, pass, views);
    if let Some(id) = used.into_iter().find(|&id| books.images.record(id).is_none()) {
        image_is_gone(findings, id, commands);
    }
}

fn is_idle(
    books: &mut Books,
    findings: &mut Findings,
    object: ObjectId,
    action: &str,
    vuid: &'static str,
) {
    if books.ledger.is_in_use(object) {
        let detail = || {
            format!("a {} was {action} while a submission might still use it", object.type_name())
        };
        findings.add(Rule::ObjectInUse, detail).vuid(vuid).on_object(object);
        books.ledger.forget_uses(object);
    }
}

fn clear_fence(
    books: &mut Books,
    findings: &mut Findings,
    fence: vk::Fence,
    action: &str,
    vuid: &'static str,
) {
    let signaler = match books.ledger.fences.remove(&fence) {
        Some(Fence::Present { present, seen: false }) => format!("present {}", present.frame),
        Some(Fence::Submitted(serial)) if !books.ledger.has_ended(serial) => "a submission".into(),
        _ => return,
    };
    let detail = || format!("the fence of {signaler} was {action} before it was seen to signal");
    findings.add(Rule::FenceInUse, detail).vuid(vuid).on(fence);
}
