//! Objects of the driver below that the simulator keeps track of.

use super::prelude::*;
use crate::Object;

macro_rules! counted {
    ($object:ident, $info:ident, $create:ident, $destroy:ident $(, $then:ident)?) => {
        /// # Safety
        /// The call must be valid for the command that creates this object.
        pub unsafe fn $create(
            handle: vk::Device,
            info: *const vk::$info<'_>,
            allocator: *const vk::AllocationCallbacks<'_>,
            out: *mut vk::$object,
        ) -> Status {
            let device = DEVICES.get(handle)?;
            (device.below.$create)(handle, info, allocator, out).result()?;
            device.shared().lock().created(handle, Object::$object, (*out).as_raw());
            $($then(&device, &*info, *out)?;)?
            SUCCESS
        }

        /// # Safety
        /// The call must be valid for the command that destroys this object.
        pub unsafe fn $destroy(
            handle: vk::Device,
            object: vk::$object,
            allocator: *const vk::AllocationCallbacks<'_>,
        ) -> VkResult<()> {
            let device = DEVICES.get(handle)?;
            device.shared().lock().destroyed(handle, Object::$object, object.as_raw());
            (device.below.$destroy)(handle, object, allocator);
            Ok(())
        }
    };
}

counted!(Semaphore, SemaphoreCreateInfo, create_semaphore, destroy_semaphore, note_if_timeline);
counted!(Fence, FenceCreateInfo, create_fence, destroy_fence, note_if_signalled);
counted!(ImageView, ImageViewCreateInfo, create_view, destroy_view);
counted!(CommandPool, CommandPoolCreateInfo, create_pool, destroy_pool);

/// # Safety
/// `info` must have a valid chain.
unsafe fn note_if_timeline(
    device: &Device,
    info: &vk::SemaphoreCreateInfo<'_>,
    semaphore: vk::Semaphore,
) -> VkResult<()> {
    if find::<vk::SemaphoreTypeCreateInfo<'_>>(info.p_next)
        .is_some_and(|it| it.semaphore_type == vk::SemaphoreType::TIMELINE)
    {
        device.shared().lock().ledger(device.handle)?.timelines.insert(semaphore);
    }
    Ok(())
}

fn note_if_signalled(
    device: &Device,
    info: &vk::FenceCreateInfo<'_>,
    fence: vk::Fence,
) -> VkResult<()> {
    if info.flags.contains(vk::FenceCreateFlags::SIGNALED) {
        device.shared().lock().ledger(device.handle)?.born_signalled(fence);
    }
    Ok(())
}

/// # Safety
/// The call must be a valid `vkAllocateCommandBuffers`.
pub unsafe fn allocate_commands(
    handle: vk::Device,
    info: *const vk::CommandBufferAllocateInfo<'_>,
    out: *mut vk::CommandBuffer,
) -> Status {
    let device = DEVICES.get(handle)?;
    (device.below.allocate_commands)(handle, info, out).result()?;
    DEVICES.add(items(out, (*info).command_buffer_count), &device);
    SUCCESS
}

fn is_simulated(object: vk::ObjectType) -> bool {
    [vk::SurfaceKHR::TYPE, vk::SwapchainKHR::TYPE].contains(&object)
}

/// # Safety
/// The call must be a valid `vkSetDebugUtilsObjectNameEXT`.
pub unsafe fn set_name(
    handle: vk::Device,
    info: *const vk::DebugUtilsObjectNameInfoEXT<'_>,
) -> Status {
    let below = DEVICES.get(handle)?.instance.below.set_object_name;
    below
        .filter(|_| !is_simulated((*info).object_type))
        .map_or(SUCCESS, |set| succeeded(set(handle, info)))
}

/// # Safety
/// The call must be a valid `vkSetDebugUtilsObjectTagEXT`.
pub unsafe fn set_tag(
    handle: vk::Device,
    info: *const vk::DebugUtilsObjectTagInfoEXT<'_>,
) -> Status {
    let below = DEVICES.get(handle)?.instance.below.set_object_tag;
    below
        .filter(|_| !is_simulated((*info).object_type))
        .map_or(SUCCESS, |set| succeeded(set(handle, info)))
}

/// # Safety
/// The call must be a valid `vkSetPrivateData`.
pub unsafe fn set_private_data(
    handle: vk::Device,
    kind: vk::ObjectType,
    object: u64,
    slot: vk::PrivateDataSlot,
    data: u64,
) -> Status {
    let device = DEVICES.get(handle)?;
    if !is_simulated(kind) {
        return succeeded(device.below.set_private_data.need()?(handle, kind, object, slot, data));
    }
    device
        .shared()
        .lock()
        .swapchain(vk::SwapchainKHR::from_raw(object))?
        .private_data
        .insert(slot, data);
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkGetPrivateData`.
pub unsafe fn get_private_data(
    handle: vk::Device,
    kind: vk::ObjectType,
    object: u64,
    slot: vk::PrivateDataSlot,
    out: *mut u64,
) -> VkResult<()> {
    let device = DEVICES.get(handle)?;
    if is_simulated(kind) {
        *out = device
            .shared()
            .lock()
            .swapchain(vk::SwapchainKHR::from_raw(object))?
            .private_data
            .get(&slot)
            .copied()
            .unwrap_or(0);
    } else {
        device.below.get_private_data.need()?(handle, kind, object, slot, out);
    }
    Ok(())
}
