//! Commands and chains reach a driver as they should.

use vblank_testbed::{Bed, Driver};
use vblank_vk::{Device, ext, khr, v1_1, vk};

use crate::gpu::{Gpu, REAL_DRIVERS};

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_driver_fills_each_struct_of_an_output_chain() {
    for (driver, name) in REAL_DRIVERS.into_iter().zip(["llvmpipe", "SwiftShader"]) {
        Bed::new(driver).run(|_| {
            let gpu = Gpu::plain();
            let mut limits = vk::PhysicalDeviceMaintenance3Properties::default();
            let mut subgroups = vk::PhysicalDeviceSubgroupProperties::default();
            let mut all = vk::PhysicalDeviceProperties2::default()
                .push_next(&mut limits)
                .push_next(&mut subgroups);
            let commands = v1_1::Instance::new(&gpu.instance).unwrap();
            // SAFETY: the physical device is that instance's.
            unsafe { commands.get_physical_device_properties2(gpu.physical_device, &mut all) };
            let device_name = all.properties.device_name_as_c_str().unwrap().to_str().unwrap();
            assert!(device_name.starts_with(name), "{device_name}");
            // The least that Vulkan allows.
            assert!(limits.max_memory_allocation_size >= 1 << 30);
            assert!(subgroups.supported_stages.contains(vk::ShaderStageFlags::COMPUTE));
        });
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_surface_answers_for_one_present_mode() {
    Bed::new(Driver::SwiftShader).run(|_| {
        let extensions = [
            khr::surface::NAME,
            khr::get_surface_capabilities2::NAME,
            ext::headless_surface::NAME,
            ext::surface_maintenance1::NAME,
        ];
        let gpu = Gpu::new(vk::API_VERSION_1_1, &extensions, &[]);
        let headless = ext::headless_surface::Instance::new(&gpu.instance).unwrap();
        let queries = khr::get_surface_capabilities2::Instance::new(&gpu.instance).unwrap();
        let surfaces = khr::surface::Instance::new(&gpu.instance).unwrap();

        let mut mode =
            vk::SurfacePresentModeEXT::default().present_mode(vk::PresentModeKHR::MAILBOX);
        let mut modes = [vk::PresentModeKHR::IMMEDIATE; 8];
        let mut compatible =
            vk::SurfacePresentModeCompatibilityEXT::default().present_modes(&mut modes);
        let mut answer = vk::SurfaceCapabilities2KHR::default().push_next(&mut compatible);
        // SAFETY: the extensions are enabled, and the surface outlives its use.
        unsafe {
            let surface = headless.create_headless_surface(&Default::default(), None).unwrap();
            let query =
                vk::PhysicalDeviceSurfaceInfo2KHR::default().surface(surface).push_next(&mut mode);
            queries
                .get_physical_device_surface_capabilities2(gpu.physical_device, &query, &mut answer)
                .unwrap();
            surfaces.destroy_surface(surface, None);
        }
        assert!(answer.surface_capabilities.min_image_count >= 1);
        let count = compatible.present_mode_count as usize;
        assert!(modes[..count].contains(&vk::PresentModeKHR::MAILBOX), "{modes:?}");
    });
}

/// Records two writes to one buffer, which race unless there is a barrier between them.
fn record_two_writes(device: &Device, barriers: &[vk::MemoryBarrier]) {
    let info = vk::BufferCreateInfo::default().size(64).usage(vk::BufferUsageFlags::TRANSFER_DST);
    let transfer = vk::PipelineStageFlags::TRANSFER;
    // SAFETY: each object outlives its use, and nothing is submitted, so a race does no harm.
    unsafe {
        let buffer = device.create_buffer(&info, None).unwrap();
        let size = device.get_buffer_memory_requirements(buffer).size;
        let memory = device
            .allocate_memory(&vk::MemoryAllocateInfo::default().allocation_size(size), None)
            .unwrap();
        device.bind_buffer_memory(buffer, memory, 0).unwrap();
        let pool = device.create_command_pool(&Default::default(), None).unwrap();
        let one =
            vk::CommandBufferAllocateInfo::default().command_pool(pool).command_buffer_count(1);
        let commands = device.allocate_command_buffers(&one).unwrap()[0];

        device.begin_command_buffer(commands, &Default::default()).unwrap();
        device.cmd_fill_buffer(commands, buffer, 0, 64, 1);
        device.cmd_pipeline_barrier(
            commands,
            transfer,
            transfer,
            Default::default(),
            barriers,
            &[],
            &[],
        );
        device.cmd_fill_buffer(commands, buffer, 0, 64, 2);

        device.destroy_command_pool(pool, None);
        device.destroy_buffer(buffer, None);
        device.free_memory(memory, None);
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_layer_catches_a_planted_race_and_accepts_its_cure() {
    let messages = Bed::new(Driver::Lavapipe)
        .run_expecting_messages(|_| record_two_writes(&Gpu::plain().device, &[]));
    assert!(messages.contains("SYNC-HAZARD-WRITE-AFTER-WRITE"), "{messages}");

    let write = vk::AccessFlags::TRANSFER_WRITE;
    let barrier = vk::MemoryBarrier::default().src_access_mask(write).dst_access_mask(write);
    Bed::new(Driver::Lavapipe).run(|_| record_two_writes(&Gpu::plain().device, &[barrier]));
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
#[should_panic = "VUID-vkDestroyDevice-device-05137"]
fn a_planted_leak_fails_the_test() {
    Bed::new(Driver::Lavapipe).run(|_| {
        // SAFETY: the device is alive.
        unsafe { Gpu::plain().device.create_fence(&Default::default(), None) }.unwrap();
    });
}
