//! Devices, their features and their queues.

use std::sync::Arc;

use super::extensions::{merged, next_calibration, parted};
use crate::driver::chain::{Filtered, links};
use crate::driver::next::NextDevice;
use crate::driver::prelude::*;
use crate::extension::Feature;

commands! { pub commands;
    PhysicalDevice PFN_vkEnumerateDeviceExtensionProperties => enumerate_extensions(a b c d);
    PhysicalDevice PFN_vkGetPhysicalDeviceFeatures2 => features2(a b);
    PhysicalDevice PFN_vkCreateDevice => create(a b c d);
    Device PFN_vkDestroyDevice => destroy(a b);
    Device PFN_vkGetDeviceQueue => get_queue(a b c d);
    Device PFN_vkGetDeviceQueue2 => get_queue2(a b c);
}

/// The flags of the simulator's features in a chain.
///
/// # Safety
/// `first` must start a valid chain, which lasts as long as the iterator.
unsafe fn feature_flags(first: *const c_void) -> impl Iterator<Item = (Feature, *mut vk::Bool32)> {
    links(first).flat_map(|link| {
        // A struct of features has nothing but flags after its `sType` and `pNext`.
        let (tag, flags) = ((*link).s_type, link.add(1).cast::<vk::Bool32>());
        let own = Feature::ALL.iter().filter(move |feature| feature.place().0 == tag);
        own.map(move |&feature| (feature, flags.add(feature.place().1)))
    })
}

fn is_ours(tag: vk::StructureType) -> bool {
    Feature::ALL.iter().any(|feature| feature.place().0 == tag)
}

/// # Safety
/// The call must be a valid `vkEnumerateDeviceExtensionProperties`.
unsafe fn enumerate_extensions(
    physical: vk::PhysicalDevice,
    layer: *const c_char,
    count: *mut u32,
    out: *mut vk::ExtensionProperties,
) -> Status {
    let instance = INSTANCES.get(physical)?;
    let enumerate =
        |count: *mut u32, out| (instance.next.enumerate_extensions)(physical, layer, count, out);
    if !layer.is_null() && *layer != 0 {
        return succeeded(enumerate(count, out));
    }
    let next = listed(|count, out| enumerate(count, out))?;
    write_list(&merged(next, &instance.driver.offered(true)), count, out)
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceFeatures2`.
unsafe fn features2(
    physical: vk::PhysicalDevice,
    out: *mut vk::PhysicalDeviceFeatures2<'_>,
) -> VkResult<()> {
    let instance = INSTANCES.get(physical)?;
    let offered = instance.driver.offered(true);
    for (feature, flag) in feature_flags((*out).p_next) {
        *flag = feature.comes_with(&offered).into();
    }
    let chain = Filtered::output((*out).p_next, is_ours);
    let mut theirs = vk::PhysicalDeviceFeatures2 { p_next: chain.first, ..Default::default() };
    instance.next.features2.need()?(physical, &mut theirs);
    (*out).features = theirs.features;
    Ok(())
}

/// # Safety
/// The call must be a valid `vkCreateDevice`.
unsafe fn create(
    physical: vk::PhysicalDevice,
    info: *const vk::DeviceCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    out: *mut vk::Device,
) -> Status {
    let instance = INSTANCES.get(physical)?;
    let mut info = *info;
    let offered = instance.driver.offered(true);
    let names = items(info.pp_enabled_extension_names, info.enabled_extension_count);
    let (mut extensions, mut theirs) = parted(names, &offered)?;
    if [Extension::CalibratedKhr, Extension::CalibratedExt].iter().any(|it| extensions.contains(it))
    {
        let name = next_calibration(&instance, physical);
        let is_new = |name: &&CStr| theirs.iter().all(|&other| CStr::from_ptr(other) != *name);
        let name = name.filter(is_new);
        theirs.extend(name.map(CStr::as_ptr));
    }
    extensions.extend(&instance.extensions);
    let enabled = feature_flags(info.p_next).filter(|&(_, flag)| *flag != vk::FALSE);
    let features: Vec<_> = enabled.map(|(feature, _)| feature).collect();
    if !features.iter().all(|feature| feature.comes_with(&offered)) {
        return Err(vk::Result::ERROR_FEATURE_NOT_PRESENT);
    }

    let chain = Filtered::input(info.p_next, is_ours);
    info.p_next = chain.first;
    info.pp_enabled_extension_names = theirs.as_ptr();
    info.enabled_extension_count = theirs.len() as u32;
    (instance.next.create_device)(physical, &info, allocator, out).result()?;
    let handle = *out;
    let next = Arc::new(NextDevice::new(&instance.next, physical, handle)?);
    simulation::device::create(
        &mut instance.shared().lock(),
        instance.handle,
        handle,
        &extensions,
        features,
    );
    let (watcher, queues) = Default::default();
    DEVICES.add(
        &[handle],
        &Arc::new(Device { instance, physical, handle, extensions, next, watcher, queues }),
    );
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkDestroyDevice`.
unsafe fn destroy(
    handle: vk::Device,
    allocator: *const vk::AllocationCallbacks<'_>,
) -> VkResult<()> {
    let device = DEVICES.get(handle)?;
    device.watcher.finish();
    let left_behind = device.shared().change(|state| simulation::device::destroy(state, handle));
    device.next.destroy_images(&left_behind);
    DEVICES.remove(&device);
    (device.next.destroy_device)(handle, allocator);
    Ok(())
}

/// # Safety
/// The call must be a valid `vkGetDeviceQueue`.
unsafe fn get_queue(
    handle: vk::Device,
    family: u32,
    index: u32,
    out: *mut vk::Queue,
) -> VkResult<()> {
    let device = DEVICES.get(handle)?;
    (device.next.get_queue)(handle, family, index, out);
    add_queue(&device, *out, family);
    Ok(())
}

/// # Safety
/// The call must be a valid `vkGetDeviceQueue2`.
unsafe fn get_queue2(
    handle: vk::Device,
    info: *const vk::DeviceQueueInfo2<'_>,
    out: *mut vk::Queue,
) -> VkResult<()> {
    let device = DEVICES.get(handle)?;
    device.next.get_queue2.need()?(handle, info, out);
    add_queue(&device, *out, (*info).queue_family_index);
    Ok(())
}

fn add_queue(device: &Arc<Device>, queue: vk::Queue, family: u32) {
    if !queue.is_null() {
        DEVICES.add(&[queue], device);
        device.queues().insert(queue, family);
    }
}
