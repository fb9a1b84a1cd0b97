//! Names, tags and private data, which the next driver must not be given for the simulator's objects.

use crate::driver::prelude::*;

commands! { pub commands;
    Device PFN_vkSetDebugUtilsObjectNameEXT => set_name(a b);
    Device PFN_vkSetDebugUtilsObjectTagEXT => set_tag(a b);
    Device PFN_vkSetPrivateData => set_private_data(a b c d e);
    Device PFN_vkGetPrivateData => get_private_data(a b c d e);
}

fn is_simulated(object: vk::ObjectType) -> bool {
    [vk::SurfaceKHR::TYPE, vk::SwapchainKHR::TYPE].contains(&object)
}

/// # Safety
/// The call must be a valid `vkSetDebugUtilsObjectNameEXT`.
unsafe fn set_name(handle: vk::Device, info: *const vk::DebugUtilsObjectNameInfoEXT<'_>) -> Status {
    let (device, name) = (DEVICES.get(handle)?, (*info).p_object_name);
    let object = rules::ObjectId { kind: (*info).object_type, raw: (*info).object_handle };
    let name =
        if name.is_null() { String::new() } else { CStr::from_ptr(name).to_string_lossy().into() };
    device.shared().lock().judge.findings.names.set(object, name);
    let next = device.instance.next.set_object_name;
    next.filter(|_| !is_simulated((*info).object_type))
        .map_or(SUCCESS, |set| succeeded(set(handle, info)))
}

/// # Safety
/// The call must be a valid `vkSetDebugUtilsObjectTagEXT`.
unsafe fn set_tag(handle: vk::Device, info: *const vk::DebugUtilsObjectTagInfoEXT<'_>) -> Status {
    let next = DEVICES.get(handle)?.instance.next.set_object_tag;
    next.filter(|_| !is_simulated((*info).object_type))
        .map_or(SUCCESS, |set| succeeded(set(handle, info)))
}

/// # Safety
/// The call must be a valid `vkSetPrivateData`.
unsafe fn set_private_data(
    handle: vk::Device,
    kind: vk::ObjectType,
    object: u64,
    slot: vk::PrivateDataSlot,
    data: u64,
) -> Status {
    let device = DEVICES.get(handle)?;
    if !is_simulated(kind) {
        return succeeded(device.next.set_private_data.need()?(handle, kind, object, slot, data));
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
unsafe fn get_private_data(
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
        device.next.get_private_data.need()?(handle, kind, object, slot, out);
    }
    Ok(())
}
