//! Devices, their features and their queues.

use std::sync::{Arc, PoisonError};

use super::chain::{Filtered, links};
use super::instance::{merged, parted};
use super::next::DeviceTable;
use super::prelude::*;
use crate::extension::Feature;

/// The layout of every struct that holds one feature.
type OneFeature = vk::PhysicalDevicePresentIdFeaturesKHR<'static>;

/// The flags of the simulator's features in a chain.
///
/// # Safety
/// `first` must start a valid chain, which lasts as long as the iterator.
unsafe fn feature_flags(first: *const c_void) -> impl Iterator<Item = (Feature, *mut vk::Bool32)> {
    links(first).filter_map(|link| {
        Some((
            Feature::in_struct((*link).s_type)?,
            &raw mut (*link.cast::<OneFeature>()).present_id,
        ))
    })
}

fn is_ours(tag: vk::StructureType) -> bool {
    Feature::in_struct(tag).is_some()
}

/// # Safety
/// The call must be a valid `vkEnumerateDeviceExtensionProperties`.
pub unsafe fn enumerate_extensions(
    physical: vk::PhysicalDevice,
    layer: *const c_char,
    count: *mut u32,
    out: *mut vk::ExtensionProperties,
) -> Status {
    let instance = INSTANCES.get(physical)?;
    let enumerate =
        |count: *mut u32, out| (instance.below.enumerate_extensions)(physical, layer, count, out);
    if !layer.is_null() && *layer != 0 {
        return succeeded(enumerate(count, out));
    }
    let below = listed(|count, out| enumerate(count, out))?;
    write_list(&merged(below, &instance.driver.offered(true)), count, out)
}

/// # Safety
/// The call must be a valid `vkGetPhysicalDeviceFeatures2`.
pub unsafe fn features2(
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
    instance.below.features2.need()?(physical, &mut theirs);
    (*out).features = theirs.features;
    Ok(())
}

/// # Safety
/// The call must be a valid `vkCreateDevice`.
pub unsafe fn create(
    physical: vk::PhysicalDevice,
    info: *const vk::DeviceCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    out: *mut vk::Device,
) -> Status {
    let instance = INSTANCES.get(physical)?;
    let mut info = *info;
    let offered = instance.driver.offered(true);
    let names = items(info.pp_enabled_extension_names, info.enabled_extension_count);
    let (mut extensions, theirs) = parted(names, &offered)?;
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
    (instance.below.create_device)(physical, &info, allocator, out).result()?;
    let handle = *out;
    let below = DeviceTable::load(&|name| (instance.below.get_device_proc_addr)(handle, name))?;
    instance.shared().lock().create_device((instance.handle, handle), &extensions, features);
    let families = Default::default();
    DEVICES.add(
        &[handle],
        &Arc::new(Device { instance, physical, handle, extensions, below, families }),
    );
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkDestroyDevice`.
pub unsafe fn destroy(
    handle: vk::Device,
    allocator: *const vk::AllocationCallbacks<'_>,
) -> VkResult<()> {
    let device = DEVICES.get(handle)?;
    let left_behind = device.shared().change(|world| world.destroy_device(handle));
    device.destroy_images(&left_behind);
    DEVICES.remove(&device);
    (device.below.destroy_device)(handle, allocator);
    Ok(())
}

/// # Safety
/// The call must be a valid `vkGetDeviceQueue`.
pub unsafe fn get_queue(
    handle: vk::Device,
    family: u32,
    index: u32,
    out: *mut vk::Queue,
) -> VkResult<()> {
    let device = DEVICES.get(handle)?;
    (device.below.get_queue)(handle, family, index, out);
    add_queue(&device, *out, family);
    Ok(())
}

/// # Safety
/// The call must be a valid `vkGetDeviceQueue2`.
pub unsafe fn get_queue2(
    handle: vk::Device,
    info: *const vk::DeviceQueueInfo2<'_>,
    out: *mut vk::Queue,
) -> VkResult<()> {
    let device = DEVICES.get(handle)?;
    device.below.get_queue2.need()?(handle, info, out);
    add_queue(&device, *out, (*info).queue_family_index);
    Ok(())
}

fn add_queue(device: &Arc<Device>, queue: vk::Queue, family: u32) {
    if !queue.is_null() {
        DEVICES.add(&[queue], device);
        device.families.lock().unwrap_or_else(PoisonError::into_inner).insert(queue, family);
    }
}
