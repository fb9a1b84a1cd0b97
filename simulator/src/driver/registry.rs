//! Which simulator a handle belongs to.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use super::Driver;
use super::next::{DeviceTable, InstanceTable};
use super::prelude::*;
use crate::world::Shared;

pub struct Instance {
    pub driver: Arc<Driver>,
    pub handle: vk::Instance,
    pub extensions: Vec<Extension>,
    pub below: InstanceTable,
}

impl Instance {
    pub fn shared(&self) -> &Shared {
        &self.driver.shared
    }
}

pub struct Device {
    pub instance: Arc<Instance>,
    pub physical: vk::PhysicalDevice,
    pub handle: vk::Device,
    /// Its own and its instance's.
    pub extensions: Vec<Extension>,
    pub below: DeviceTable,
    pub families: Mutex<BTreeMap<vk::Queue, u32>>,
}

impl Device {
    pub fn shared(&self) -> &Shared {
        self.instance.shared()
    }

    pub fn family_of(&self, queue: vk::Queue) -> u32 {
        *self.families.lock().unwrap_or_else(PoisonError::into_inner).get(&queue).unwrap_or(&0)
    }
}

/// By instance and physical device.
pub static INSTANCES: Registry<Instance> = Registry::new();
/// By device, queue and command buffer.
pub static DEVICES: Registry<Device> = Registry::new();

pub struct Registry<T>(RwLock<BTreeMap<u64, Arc<T>>>);

impl<T> Registry<T> {
    pub const fn new() -> Self {
        Self(RwLock::new(BTreeMap::new()))
    }

    pub fn get(&self, handle: impl Handle) -> VkResult<Arc<T>> {
        let owners = self.0.read().unwrap_or_else(PoisonError::into_inner);
        owners.get(&handle.as_raw()).cloned().ok_or(vk::Result::ERROR_UNKNOWN)
    }

    pub fn add(&self, handles: &[impl Handle], owner: &Arc<T>) {
        let mut owners = self.0.write().unwrap_or_else(PoisonError::into_inner);
        owners.extend(handles.iter().map(|handle| (handle.as_raw(), Arc::clone(owner))));
    }

    /// Forgets all of an owner's handles. This comes before they are destroyed, as another thread
    /// may then be given the same ones.
    pub fn remove(&self, owner: &Arc<T>) {
        let mut owners = self.0.write().unwrap_or_else(PoisonError::into_inner);
        owners.retain(|_, other| !Arc::ptr_eq(other, owner));
    }
}
