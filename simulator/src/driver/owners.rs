//! Which simulator, instance and device a handle belongs to.

use std::collections::BTreeMap;
use std::ffi::c_void;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use vblank_vk::VkResult;
use vblank_vk::vk::{self, Handle};

use super::implementation::Implementation;
use super::next::{InstanceTable, NextDevice, NextDriver};
use super::watcher::Watcher;
use crate::extension::Extension;
use crate::simulation::Shared;
use crate::wsi::SurfaceInfo;

/// One simulator, and what it renders with.
pub struct Driver {
    pub shared: Arc<Shared>,
    pub next: NextDriver,
    pub implementations: Vec<(Extension, Implementation)>,
}

impl Driver {
    /// The simulator's own extensions, of devices or else of instances.
    pub fn offered(&self, of_device: bool) -> Vec<Extension> {
        let mut offered = self.shared.lock().wsi.profile.extensions.clone();
        offered.retain(|&it| it.is_of_device() == of_device);
        offered.retain(|&it| it != Extension::Win32 || !self.next.under_loader);
        offered
    }

    pub fn implementations(&self) -> impl Iterator<Item = &Implementation> {
        self.implementations.iter().map(|(_, implementation)| implementation)
    }

    /// # Safety
    /// `chain` must be valid.
    pub unsafe fn surface_info(
        &self,
        surface: vk::SurfaceKHR,
        chain: *const c_void,
    ) -> SurfaceInfo {
        let mut info = SurfaceInfo::plain(surface);
        self.implementations().for_each(|it| (it.read_surface_info)(chain, &mut info));
        info
    }
}

pub struct Instance {
    pub driver: Arc<Driver>,
    pub handle: vk::Instance,
    pub extensions: Vec<Extension>,
    pub next: InstanceTable,
}

impl Instance {
    pub fn shared(&self) -> &Arc<Shared> {
        &self.driver.shared
    }
}

pub struct Device {
    pub instance: Arc<Instance>,
    pub physical: vk::PhysicalDevice,
    pub handle: vk::Device,
    /// Its own and its instance's.
    pub extensions: Vec<Extension>,
    pub next: Arc<NextDevice>,
    pub watcher: Watcher,
    /// The queues that the program has asked for, with their families.
    pub queues: Mutex<BTreeMap<vk::Queue, u32>>,
}

impl Device {
    pub fn shared(&self) -> &Arc<Shared> {
        self.instance.shared()
    }

    pub fn queues(&self) -> std::sync::MutexGuard<'_, BTreeMap<vk::Queue, u32>> {
        self.queues.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn family_of(&self, queue: vk::Queue) -> u32 {
        self.queues().get(&queue).copied().unwrap_or(0)
    }
}

/// By instance and physical device.
pub static INSTANCES: Owners<Instance> = Owners::new();
/// By device, queue and command buffer.
pub static DEVICES: Owners<Device> = Owners::new();

pub struct Owners<T>(RwLock<BTreeMap<u64, Arc<T>>>);

impl<T> Owners<T> {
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
