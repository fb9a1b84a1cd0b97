//! Which entry point a table loads, through what, and when it refuses.

use crate::bindings::{LoadError, ext, khr, nv, v1_1};
use crate::driver::*;

#[test]
fn an_alias_is_its_own_entry_point() {
    fake!(vkGetPhysicalDeviceFeatures2(_: usize, _: usize) { record("core"); });
    fake!(vkGetPhysicalDeviceFeatures2KHR(_: usize, _: usize) { record("KHR"); });
    use khr::get_physical_device_properties2::{Instance, NAME};
    let instance = instance(1, &[NAME]);
    let (alias, core) =
        (Instance::new(&instance).unwrap(), v1_1::Instance::new(&instance).unwrap());
    unsafe {
        alias.get_physical_device_features2(handle(1), &mut Default::default());
        core.get_physical_device_features2(handle(1), &mut Default::default());
    }
    assert_eq!(calls(), ["\"KHR\"", "\"core\""]);
}

#[test]
fn an_alias_loads_although_the_owner_of_its_target_is_off() {
    fake!(vkGetRayTracingShaderGroupHandlesNV(
        _: usize, _: u64, _: u32, _: u32, size: usize, data: *mut u8
    ) -> i32 {
        data.write_bytes(6, size);
        0
    });
    let table = nv::ray_tracing::Device::new(&device(&[nv::ray_tracing::NAME])).unwrap();
    let mut data = vec![0; 3];
    unsafe { table.get_ray_tracing_shader_group_handles(handle(1), 0, 1, &mut data) }.unwrap();
    assert_eq!(data, [6; 3]);
    assert_eq!(lookups("vkGetRayTracingShaderGroupHandlesKHR"), []);
}

#[test]
fn a_pointer_does_not_stand_in_for_an_enabled_extension() {
    let refused = khr::swapchain::Device::new(&device(&[])).unwrap_err();
    assert_eq!(refused, LoadError::NotEnabled("VK_KHR_swapchain"));
    let refused = v1_1::Device::new(&device_on(&instance(0, &[]), &[])).unwrap_err();
    assert_eq!(refused, LoadError::NotEnabled("VK_VERSION_1_1"));
}

#[test]
fn a_promised_command_that_is_missing_is_named() {
    provide("vkQueuePresentKHR", std::ptr::null());
    let refused = khr::swapchain::Device::new(&device(&[khr::swapchain::NAME])).unwrap_err();
    assert_eq!(refused, LoadError::MissingCommand(c"vkQueuePresentKHR"));
}

#[test]
fn an_optional_command_needs_any_one_of_its_conditions() {
    fake!(vkGetDeviceGroupSurfacePresentModes2EXT(_: usize, _: usize, modes: *mut u32) -> i32 {
        *modes = 4;
        0
    });
    use ext::full_screen_exclusive::{Device, NAME};
    let modes = |minor, extensions: &[_]| {
        let table = Device::new(&device_on(&instance(minor, &[]), extensions)).unwrap();
        let modes = unsafe { table.get_device_group_surface_present_modes2(&Default::default()) };
        modes.map(|modes| modes.unwrap().as_raw())
    };
    assert_eq!(modes(1, &[NAME]), Ok(4));
    assert_eq!(modes(0, &[NAME, khr::device_group::NAME]), Ok(4));
    let refusal = modes(0, &[NAME]).unwrap_err().to_string();
    for name in ["vkGetDeviceGroupSurfacePresentModes2EXT", "VK_KHR_device_group", "VK_VERSION_1_1"]
    {
        assert!(refusal.contains(name), "{refusal}");
    }
}

#[test]
fn a_command_of_a_later_revision_may_be_missing() {
    provide("vkCmdSetDiscardRectangleEnableEXT", std::ptr::null());
    use ext::discard_rectangles::{Device, NAME};
    let table = Device::new(&device(&[NAME])).unwrap();
    let outcome = unsafe { table.cmd_set_discard_rectangle_enable(handle(1), true) };
    assert!(matches!(outcome, Err(LoadError::Unavailable { .. })));
}

#[test]
fn a_physical_device_command_of_a_device_extension_needs_no_device() {
    fake!(vkGetPhysicalDeviceCalibrateableTimeDomainsKHR(
        _: usize, count: *mut u32, out: *mut i32
    ) -> i32 {
        hand_out(&[0, 2], count, out)
    });
    use khr::calibrated_timestamps::{Instance, NAME};
    unsafe {
        let table = Instance::new(&instance_listing(1, NAME), handle(1)).unwrap();
        let domains = table.get_physical_device_calibrateable_time_domains(handle(1)).unwrap();
        assert_eq!(format!("{domains:?}"), "[DEVICE, CLOCK_MONOTONIC_RAW]");
        assert_eq!(lookups("vkGetPhysicalDeviceCalibrateableTimeDomainsKHR"), [INSTANCE]);

        let unlisted = Instance::new(&instance_listing(1, NAME), handle(2)).unwrap_err();
        assert_eq!(unlisted, LoadError::NotSupported("VK_KHR_calibrated_timestamps"));
        let too_old = Instance::new(&instance_listing(0, NAME), handle(1)).unwrap_err();
        assert!(too_old.to_string().contains("VK_KHR_get_physical_device_properties2"));
    }
}

#[test]
fn a_device_command_of_an_instance_extension_follows_the_instance() {
    use ext::debug_utils::{Device, NAME};
    assert_eq!(Device::new(&device(&[])).unwrap_err(), LoadError::NotEnabled("VK_EXT_debug_utils"));
    Device::new(&device_on(&instance(1, &[NAME]), &[])).unwrap();
    assert_eq!(lookups("vkSetDebugUtilsObjectNameEXT"), [DEVICE]);
}
