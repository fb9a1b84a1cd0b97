//! Objects pass between these bindings and ash, whose traits have the same names.

use std::mem::transmute;

use ash::vk::Handle as _;
use vblank_testbed::{Bed, Driver};
use vblank_vk::vk::Handle as _;
use vblank_vk::{Device, Entry, Instance, LoadError, khr, vk};

use crate::gpu::Gpu;

type AshEntryPoint = ash::vk::PFN_vkGetInstanceProcAddr;

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn ash_uses_our_objects() {
    Bed::new(Driver::Lavapipe).run(|_| {
        let gpu = Gpu::plain();
        // SAFETY: both declare the same C function, and `gpu` outlives ash's use of its handles.
        unsafe {
            let get_instance_proc_addr = transmute::<vk::PFN_vkGetInstanceProcAddr, AshEntryPoint>(
                gpu.entry.get_instance_proc_addr(),
            );
            let handle = ash::vk::Instance::from_raw(gpu.instance.handle().as_raw());
            let instance = ash::Instance::load(&ash::StaticFn { get_instance_proc_addr }, handle);
            let handle = ash::vk::Device::from_raw(gpu.device.handle().as_raw());
            let device = ash::Device::load(instance.fp_v1_0(), handle);

            let event = gpu.device.create_event(&Default::default(), None).unwrap();
            assert_eq!(gpu.device.get_event_status(event), Ok(vk::Result::EVENT_RESET));
            device.set_event(ash::vk::Event::from_raw(event.as_raw())).unwrap();
            assert_eq!(gpu.device.get_event_status(event), Ok(vk::Result::EVENT_SET));
            gpu.device.destroy_event(event, None);
        }
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn we_adopt_objects_of_ash() {
    Bed::new(Driver::Lavapipe).run(|_| {
        let queues = [ash::vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
        let info = ash::vk::DeviceCreateInfo::default().queue_create_infos(&queues);
        // SAFETY: both declare the same C function, the version and extensions are as created, and
        // nothing is used after its destruction.
        unsafe {
            let their_entry = ash::Entry::load().unwrap();
            let their_instance = their_entry.create_instance(&Default::default(), None).unwrap();
            let their_gpu = their_instance.enumerate_physical_devices().unwrap()[0];
            let their_device = their_instance.create_device(their_gpu, &info, None).unwrap();

            let entry = Entry::from_raw(transmute::<AshEntryPoint, vk::PFN_vkGetInstanceProcAddr>(
                their_entry.static_fn().get_instance_proc_addr,
            ));
            let handle = vk::Instance::from_raw(their_instance.handle().as_raw());
            let instance =
                Instance::from_raw(&entry.unwrap(), handle, vk::API_VERSION_1_0, &[]).unwrap();
            let gpu = vk::PhysicalDevice::from_raw(their_gpu.as_raw());
            let handle = vk::Device::from_raw(their_device.handle().as_raw());
            let device = Device::from_raw(&instance, gpu, handle, &[]).unwrap();
            let missing = LoadError::NotEnabled("VK_KHR_swapchain");
            assert_eq!(khr::swapchain::Device::new(&device).unwrap_err(), missing);

            let fence = their_device.create_fence(&Default::default(), None).unwrap();
            let fence = vk::Fence::from_raw(fence.as_raw());
            assert_eq!(device.wait_for_fences(&[fence], true, 0), Ok(vk::Result::TIMEOUT));
            device.destroy_fence(fence, None);
            device.destroy_device(None);
            instance.destroy_instance(None);
        }
    });
}
