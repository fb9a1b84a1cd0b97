//! An instance and a device that clean up after themselves.

use std::ffi::{CStr, c_char};

use vblank_testbed::Driver;
use vblank_vk::{Device, Entry, Instance, khr, vk};

pub const REAL_DRIVERS: [Driver; 2] = [Driver::Lavapipe, Driver::SwiftShader];

pub struct Gpu {
    pub entry: Entry,
    pub instance: Instance,
    pub physical_device: vk::PhysicalDevice,
    pub device: Device,
}

impl Gpu {
    pub fn new(version: u32, instance_extensions: &[&CStr], device_extensions: &[&CStr]) -> Self {
        let application = vk::ApplicationInfo::default().api_version(version);
        let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
        let [of_instance, of_device] = [instance_extensions, device_extensions].map(pointers);
        let instance_info = vk::InstanceCreateInfo::default()
            .application_info(&application)
            .enabled_extension_names(&of_instance);
        let device_info = vk::DeviceCreateInfo::default()
            .queue_create_infos(&queues)
            .enabled_extension_names(&of_device);
        // SAFETY: the loader is the system's, and the layer checks each call.
        unsafe {
            let entry = Entry::load().unwrap();
            let instance = entry.create_instance(&instance_info, None).unwrap();
            let physical_device = instance.enumerate_physical_devices().unwrap()[0];
            let device = instance.create_device(physical_device, &device_info, None).unwrap();
            Self { entry, instance, physical_device, device }
        }
    }

    pub fn plain() -> Self {
        Self::new(vk::API_VERSION_1_1, &[], &[])
    }

    pub fn with_swapchain(version: u32) -> Self {
        Self::new(version, &[khr::surface::NAME], &[khr::swapchain::NAME])
    }
}

fn pointers(names: &[&CStr]) -> Vec<*const c_char> {
    names.iter().map(|name| name.as_ptr()).collect()
}

impl Drop for Gpu {
    fn drop(&mut self) {
        // SAFETY: neither is used again.
        unsafe {
            self.device.destroy_device(None);
            self.instance.destroy_instance(None);
        }
    }
}
