//! What is not there is an error that names it.

use vblank_testbed::{Bed, Driver};
use vblank_vk::{Entry, LoadError, ext, khr, v1_1, vk};

use crate::gpu::{Gpu, REAL_DRIVERS};

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_table_loads_only_if_its_extension_was_enabled() {
    for driver in REAL_DRIVERS {
        Bed::new(driver).run(|_| {
            let (with, without) = (Gpu::with_swapchain(vk::API_VERSION_1_1), Gpu::plain());
            assert_eq!(
                khr::swapchain::Device::new(&with.device).unwrap().handle(),
                with.device.handle()
            );
            let error = khr::swapchain::Device::new(&without.device).unwrap_err();
            assert_eq!(error, LoadError::NotEnabled("VK_KHR_swapchain"));
            assert!(error.to_string().starts_with("VK_KHR_swapchain is not enabled"));

            khr::surface::Instance::new(&with.instance).unwrap();
            let error = khr::surface::Instance::new(&without.instance).unwrap_err();
            assert_eq!(error, LoadError::NotEnabled("VK_KHR_surface"));
        });
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_version_loads_only_if_the_application_asked_for_it() {
    Bed::new(Driver::Lavapipe).run(|_| {
        // An `apiVersion` of 0 means 1.0.
        for version in [0, vk::API_VERSION_1_0] {
            let old = Gpu::new(version, &[], &[]);
            let missing = LoadError::NotEnabled("VK_VERSION_1_1");
            assert_eq!(v1_1::Instance::new(&old.instance).unwrap_err(), missing);
            assert_eq!(v1_1::Device::new(&old.device).unwrap_err(), missing);
        }
        v1_1::Device::new(&Gpu::plain().device).unwrap();
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn physical_device_commands_need_the_extension_listed_but_not_enabled() {
    Bed::new(Driver::Lavapipe).run(|_| {
        let gpu = Gpu::new(vk::API_VERSION_1_1, &[khr::surface::NAME], &[]);
        // SAFETY: the physical device is that instance's.
        let (listed, unlisted) = unsafe {
            (
                khr::swapchain::Instance::new(&gpu.instance, gpu.physical_device),
                ext::full_screen_exclusive::Instance::new(&gpu.instance, gpu.physical_device),
            )
        };
        assert!(listed.unwrap().fp().get_physical_device_present_rectangles_khr.is_some());
        assert_eq!(unlisted.unwrap_err(), LoadError::NotSupported("VK_EXT_full_screen_exclusive"));
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn an_optional_command_says_what_else_it_needs() {
    Bed::new(Driver::Lavapipe).run(|_| {
        let group_modes = |version| {
            let gpu = Gpu::with_swapchain(version);
            let swapchain = khr::swapchain::Device::new(&gpu.device).unwrap();
            let mut answer = vk::DeviceGroupPresentCapabilitiesKHR::default();
            // SAFETY: the device is alive.
            unsafe { swapchain.get_device_group_present_capabilities(&mut answer) }?.unwrap();
            Ok::<_, LoadError>(answer.modes)
        };
        assert_eq!(group_modes(vk::API_VERSION_1_1), Ok(vk::DeviceGroupPresentModeFlagsKHR::LOCAL));
        let error = group_modes(vk::API_VERSION_1_0).unwrap_err().to_string();
        assert!(error.starts_with("vkGetDeviceGroupPresentCapabilitiesKHR is not"), "{error}");
        assert!(error.contains("VK_VERSION_1_1"), "{error}");
    });
}

#[test]
fn a_missing_loader_is_an_error_that_says_what_to_install() {
    // SAFETY: there is no such library to run.
    let error = unsafe { Entry::load_from("no-such-vulkan-loader") }.unwrap_err();
    assert!(matches!(error, LoadError::Library(_)));
    assert!(error.to_string().contains("libvulkan1"), "{error}");
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn a_library_that_is_no_loader_is_an_error() {
    // SAFETY: the C library is already loaded, and has no entry point to be mistaken about.
    let error = unsafe { Entry::load_from("libc.so.6") }.unwrap_err();
    assert!(error.to_string().contains("vkGetInstanceProcAddr"), "{error}");
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_missing_driver_is_an_error() {
    let bed = Bed::new(Driver::Lavapipe).validation(false).env("VK_ICD_FILENAMES", "/no/such.json");
    bed.run(|_| {
        // SAFETY: the loader is the system's, and the create info is valid.
        let instance = unsafe { Entry::load().unwrap().create_instance(&Default::default(), None) };
        assert_eq!(instance.unwrap_err(), vk::Result::ERROR_INCOMPATIBLE_DRIVER.into());
    });
}
