//! Creating and destroying the objects that the simulator keeps track of.

use crate::driver::prelude::*;
use crate::rules::ObjectId;
use crate::simulation::State;

commands! { pub commands;
    Device PFN_vkCreateSemaphore => create_semaphore(a b c d);
    Device PFN_vkCreateFence => create_fence(a b c d);
    Device PFN_vkCreateCommandPool => create_pool(a b c d);
    Device PFN_vkDestroySemaphore => destroy_semaphore(a b c);
    Device PFN_vkDestroyFence => destroy_fence(a b c);
    Device PFN_vkDestroyCommandPool => destroy_pool(a b c);
    Device PFN_vkDestroyImageView => destroy_view(a b c);
    Device PFN_vkDestroyFramebuffer => destroy_framebuffer(a b c);
    Device PFN_vkDestroyRenderPass => destroy_render_pass(a b c);
}

/// Enters a new object, and whatever `note` has to add.
pub fn track(device: &Device, object: impl Handle, note: impl FnOnce(&mut State)) -> Status {
    let mut state = device.shared().lock();
    simulation::device::create_object(&mut state, device.handle, ObjectId::of(object));
    note(&mut state);
    SUCCESS
}

/// Comes before the next driver destroys an object.
pub fn untrack(device: &Device, object: ObjectId) {
    let is_misuse =
        simulation::device::destroy_object(&mut device.shared().lock(), device.handle, object);
    // The simulator's own batch may still wait on a semaphore. After misuse, this may spare a crash.
    if is_misuse || object.kind == vk::ObjectType::SEMAPHORE {
        device.watcher.finish();
    }
}

/// # Safety
/// The call must be a valid `vkCreateSemaphore`.
unsafe fn create_semaphore(
    handle: vk::Device,
    info: *const vk::SemaphoreCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    out: *mut vk::Semaphore,
) -> Status {
    let device = DEVICES.get(handle)?;
    (device.next.create_semaphore)(handle, info, allocator, out).result()?;
    let kind = find::<vk::SemaphoreTypeCreateInfo<'_>>((*info).p_next).map(|it| it.semaphore_type);
    track(&device, *out, |state| {
        if kind == Some(vk::SemaphoreType::TIMELINE) {
            state.wsi.devices.entry(handle).and_modify(|it| it.add_timeline(*out));
        }
    })
}

/// # Safety
/// The call must be a valid `vkCreateFence`.
unsafe fn create_fence(
    handle: vk::Device,
    info: *const vk::FenceCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    out: *mut vk::Fence,
) -> Status {
    let device = DEVICES.get(handle)?;
    (device.next.create_fence)(handle, info, allocator, out).result()?;
    track(&device, *out, |state| {
        if (*info).flags.contains(vk::FenceCreateFlags::SIGNALED) {
            simulation::sync::create_signaled(state, handle, *out);
        }
    })
}

/// # Safety
/// The call must be a valid `vkCreateCommandPool`.
unsafe fn create_pool(
    handle: vk::Device,
    info: *const vk::CommandPoolCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    out: *mut vk::CommandPool,
) -> Status {
    let device = DEVICES.get(handle)?;
    (device.next.create_pool)(handle, info, allocator, out).result()?;
    track(&device, *out, |_| {})
}

macro_rules! destroy {
    ($($name:ident: $object:ident,)*) => {$(
        /// # Safety
        /// The call must be valid for the command that destroys this object.
        unsafe fn $name(
            handle: vk::Device,
            object: vk::$object,
            allocator: *const vk::AllocationCallbacks<'_>,
        ) -> VkResult<()> {
            let device = DEVICES.get(handle)?;
            if !object.is_null() {
                untrack(&device, ObjectId::of(object));
            }
            (device.next.$name)(handle, object, allocator);
            Ok(())
        }
    )*};
}

destroy! {
    destroy_semaphore: Semaphore,
    destroy_fence: Fence,
    destroy_pool: CommandPool,
    destroy_view: ImageView,
    destroy_framebuffer: Framebuffer,
    destroy_render_pass: RenderPass,
}
