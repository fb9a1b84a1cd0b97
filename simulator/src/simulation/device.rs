//! Instances, devices, and the objects of the next driver that the simulator keeps track of.

use vblank_vk::vk::{self, Handle};

use super::shared::Shared;
use super::state::State;
use crate::Object;
use crate::extension::{Extension, Feature};
use crate::rules::{self, ObjectId};
use crate::wsi::{Backing, Device};

pub fn destroy_instance(shared: &Shared, instance: vk::Instance) {
    let left: Vec<_> = shared.change(|state| {
        rules::lifetime::destroy_instance(&mut state.judge, &state.wsi, instance);
        state.count(Object::Instance, -1);
        let own = state.wsi.surfaces.iter().filter(|(_, surface)| surface.instance == instance);
        own.map(|(&handle, _)| handle).collect()
    });
    for surface in left {
        shared.windows.abandon(surface);
        shared.change(|state| state.wsi.remove_surface(surface));
    }
}

pub fn create(
    state: &mut State,
    instance: vk::Instance,
    device: vk::Device,
    extensions: &[Extension],
    features: Vec<Feature>,
) {
    rules::lifetime::create_device(&mut state.judge, extensions);
    state.wsi.devices.insert(device, Device::new(instance, extensions, features));
    state.count(Object::Device, 1);
}

/// Returns the images of the swapchains that were left behind.
pub fn destroy(state: &mut State, device: vk::Device) -> Vec<Backing> {
    rules::lifetime::destroy_device(&mut state.judge, &state.wsi, device);
    state.wsi.devices.remove(&device);
    state.count(Object::Device, -1);
    let own = state.wsi.swapchains.values().filter(|it| it.request.device == device);
    let backings = own.flat_map(|swapchain| swapchain.backings.clone()).collect();
    state.wsi.swapchains.retain(|_, it| it.request.device != device);
    backings
}

pub fn create_object(state: &mut State, device: vk::Device, object: ObjectId) {
    if let Some(kind) = rules::lifetime::create(&mut state.judge, device, object) {
        state.count(kind, 1);
    }
}

/// Returns whether that was misuse.
pub fn destroy_object(state: &mut State, device: vk::Device, object: ObjectId) -> bool {
    let counted = rules::lifetime::destroy(&mut state.judge, device, object);
    let is_misuse = !state.judge.findings.violations.is_empty();
    if let Some(device) = state.wsi.devices.get_mut(&device) {
        match counted {
            Some(Object::Semaphore) => device.forget_semaphore(vk::Semaphore::from_raw(object.raw)),
            Some(Object::Fence) => _ = device.fences.remove(&vk::Fence::from_raw(object.raw)),
            _ => {}
        }
    }
    counted.into_iter().for_each(|kind| state.count(kind, -1));
    is_misuse
}
