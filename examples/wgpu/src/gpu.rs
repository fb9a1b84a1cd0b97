//! One Vulkan device that wgpu owns and vblank adopts.

use std::ffi::CStr;

use anyhow::{Context as _, Result};
use ash::vk::Handle;
use vblank::raw_window_handle::DisplayHandle;
use vblank::{
    Adoption, Context, DeviceRequirements, Features, InstanceRequirements, RawDevice, RawInstance,
};
use wgpu::hal::api::Vulkan;
use wgpu::hal::{self, Instance as _};

pub struct Gpu {
    // First, so that it is dropped before the device.
    pub context: Context,
    pub queue: wgpu::Queue,
    pub device: wgpu::Device,
}

impl Gpu {
    pub fn open(display: DisplayHandle<'_>) -> Result<Self> {
        let instance = create_instance(display)?;
        let description = wgpu::DeviceDescriptor::default();
        // SAFETY: the handles and lists are wgpu's own, the callback adds only what the device
        // supports, and the order of this struct's fields lets the device outlive the context.
        unsafe {
            let exposed =
                instance.enumerate_adapters(None).into_iter().next().context("no adapter")?;
            let shared = instance.shared_instance();
            let raw_instance = RawInstance {
                get_instance_proc_addr: shared.entry().static_fn().get_instance_proc_addr as _,
                handle: shared.raw_instance().handle().as_raw(),
                api_version: shared.instance_api_version(),
                extensions: shared.extensions(),
            };
            let physical_device = exposed.adapter.raw_physical_device().as_raw();
            let mut needs =
                DeviceRequirements::query_raw(raw_instance, physical_device, Features::all())?;
            let opened = exposed.adapter.open_with_callback(
                description.required_features,
                &description.required_limits,
                &description.memory_hints,
                Some(Box::new(|device| {
                    add_missing(device.extensions, needs.extensions());
                    device.create_info.p_next = needs.chain(device.create_info.p_next);
                })),
            )?;
            let raw_device = RawDevice {
                physical_device,
                handle: opened.device.raw_device().handle().as_raw(),
                extensions: opened.device.enabled_device_extensions(),
                queue_family: opened.device.queue_family_index(),
                queue: opened.device.raw_queue().as_raw(),
            };
            let adoption = Adoption::from_raw(raw_instance, raw_device)?.features(needs.features());

            let adapter =
                wgpu::Instance::from_hal::<Vulkan>(instance).create_adapter_from_hal(exposed);
            let (device, queue) = adapter.create_device_from_hal(opened, &description)?;
            Ok(Self { context: adoption.adopt()?, queue, device })
        }
    }
}

fn create_instance(display: DisplayHandle<'_>) -> Result<hal::vulkan::Instance> {
    let description = hal::InstanceDescriptor {
        name: "vblank-wgpu-example",
        flags: wgpu::InstanceFlags::from_env_or_default(),
        memory_budget_thresholds: Default::default(),
        backend_options: Default::default(),
        telemetry: None,
        display: Some(display),
    };
    // SAFETY: the system's loader is trusted, and the callback adds only extensions that it lists.
    unsafe {
        let needs =
            InstanceRequirements::query(&vblank::bindings::Entry::load()?, Some(display.as_raw()))?;
        Ok(hal::vulkan::Instance::init_with_callback(
            &description,
            Some(Box::new(move |instance| add_missing(instance.extensions, needs.extensions()))),
        )?)
    }
}

fn add_missing(enabled: &mut Vec<&'static CStr>, needed: &[&'static CStr]) {
    enabled.retain(|name| !needed.contains(name));
    enabled.extend(needed);
}
