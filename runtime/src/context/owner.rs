//! What destroys a context's own instance and device.
//!
//! The bindings' `Instance` and `Device` can be cloned by safe code, so each clone holds its owner.

use std::sync::Arc;

use vblank_vk::{Device, Instance};

struct InstanceOwner(Instance);

struct DeviceOwner {
    device: Device,
    _instance: Instance,
}

/// Makes the last clone of the result destroy the instance.
///
/// # Safety
/// Nothing else may destroy it, and no earlier clone may be used.
pub unsafe fn owned_instance(instance: Instance) -> Instance {
    instance.clone().with_owner(Arc::new(InstanceOwner(instance)))
}

/// Makes the last clone of either result destroy the device, before the instance.
///
/// # Safety
/// Nothing else may destroy it, and no earlier clone of it may be used.
pub unsafe fn owned_device(instance: &Instance, device: Device) -> (Instance, Device) {
    let owner = Arc::new(DeviceOwner { device: device.clone(), _instance: instance.clone() });
    (instance.clone().with_owner(owner.clone()), device.with_owner(owner))
}

impl Drop for InstanceOwner {
    fn drop(&mut self) {
        // SAFETY: its clones are gone, and with them the device and the runtime's surfaces.
        unsafe { self.0.destroy_instance(None) };
    }
}

impl Drop for DeviceOwner {
    fn drop(&mut self) {
        // SAFETY: the presenters and clones are gone, and whatever else the application made on the
        // device it made in unsafe code, which answers for destroying it first. A failed wait means
        // that the device is lost, and then it is idle.
        unsafe {
            let _ = self.device.device_wait_idle();
            self.device.destroy_device(None);
        }
    }
}
