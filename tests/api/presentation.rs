//! Present modes, exclusive full screen and maintenance1, with the specification's numbers.

use vblank_vk::vk::{self, PresentModeKHR as Mode, TaggedStructure};
use vblank_vk::{LoadError, VkResult, ext, khr};

use crate::chains::tags;
use crate::values::assert_prints_and_parses;

#[test]
fn there_are_seven_present_modes() {
    for (mode, raw, name) in [
        (Mode::IMMEDIATE, 0, "IMMEDIATE"),
        (Mode::MAILBOX, 1, "MAILBOX"),
        (Mode::FIFO, 2, "FIFO"),
        (Mode::FIFO_RELAXED, 3, "FIFO_RELAXED"),
        (Mode::SHARED_DEMAND_REFRESH, 1_000_111_000, "SHARED_DEMAND_REFRESH"),
        (Mode::SHARED_CONTINUOUS_REFRESH, 1_000_111_001, "SHARED_CONTINUOUS_REFRESH"),
        (Mode::FIFO_LATEST_READY, 1_000_361_000, "FIFO_LATEST_READY"),
    ] {
        assert_eq!(mode.as_raw(), raw);
        assert_prints_and_parses(mode, name);
    }
}

#[test]
fn latest_ready_has_both_names() {
    assert_eq!(Mode::FIFO_LATEST_READY_EXT, Mode::FIFO_LATEST_READY);
    assert_eq!("FIFO_LATEST_READY_EXT".parse(), Ok(Mode::FIFO_LATEST_READY));
    assert_eq!(ext::present_mode_fifo_latest_ready::NAME, c"VK_EXT_present_mode_fifo_latest_ready");
    assert_eq!(khr::present_mode_fifo_latest_ready::NAME, c"VK_KHR_present_mode_fifo_latest_ready");
    let features: vk::PhysicalDevicePresentModeFifoLatestReadyFeaturesKHR =
        vk::PhysicalDevicePresentModeFifoLatestReadyFeaturesEXT::default();
    assert_eq!(features.s_type.as_raw(), 1_000_361_000);
}

#[test]
fn full_screen_exclusive_has_its_name_policies_and_error() {
    use vk::FullScreenExclusiveEXT as Policy;
    assert_eq!(ext::full_screen_exclusive::NAME, c"VK_EXT_full_screen_exclusive");
    assert_eq!(ext::full_screen_exclusive::SPEC_VERSION, 4);
    let policies =
        [Policy::DEFAULT, Policy::ALLOWED, Policy::DISALLOWED, Policy::APPLICATION_CONTROLLED];
    assert_eq!(policies.map(Policy::as_raw), [0, 1, 2, 3]);
    assert_eq!(vk::Result::ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT.as_raw(), -1_000_255_000);
}

#[test]
fn full_screen_exclusive_structs_chain_on_every_platform() {
    let mut policy = vk::SurfaceFullScreenExclusiveInfoEXT::default()
        .full_screen_exclusive(vk::FullScreenExclusiveEXT::APPLICATION_CONTROLLED);
    let mut monitor =
        vk::SurfaceFullScreenExclusiveWin32InfoEXT::default().hmonitor(std::ptr::dangling_mut());
    let query = vk::PhysicalDeviceSurfaceInfo2KHR::default();
    let query = query.push_next(&mut monitor).push_next(&mut policy);
    assert_eq!(tags(&query), [1_000_119_000, 1_000_255_000, 1_000_255_001]);
    let create =
        vk::SwapchainCreateInfoKHR::default().push_next(&mut policy).push_next(&mut monitor);
    assert_eq!(tags(&create), [1_000_001_000, 1_000_255_001, 1_000_255_000]);

    let mut support = vk::SurfaceCapabilitiesFullScreenExclusiveEXT::default();
    let answer = vk::SurfaceCapabilities2KHR::default().push_next(&mut support);
    assert_eq!(tags(&answer), [1_000_119_001, 1_000_255_002]);
}

// The commands' shapes, which the compiler checks. Only the device-group one is optional.
const _: () = {
    use ext::full_screen_exclusive::{Device, Instance};
    type Query<'a> = &'a vk::PhysicalDeviceSurfaceInfo2KHR<'a>;
    type Optional<T> = Result<VkResult<T>, LoadError>;

    let _: unsafe fn(&Instance, vk::PhysicalDevice, Query) -> VkResult<Vec<Mode>> =
        Instance::get_physical_device_surface_present_modes2;
    let _: [unsafe fn(&Device, vk::SwapchainKHR) -> VkResult<()>; 2] =
        [Device::acquire_full_screen_exclusive_mode, Device::release_full_screen_exclusive_mode];
    let _: unsafe fn(&Device, Query) -> Optional<vk::DeviceGroupPresentModeFlagsKHR> =
        Device::get_device_group_surface_present_modes2;

    type Release<Table> = unsafe fn(&Table, &vk::ReleaseSwapchainImagesInfoEXT) -> VkResult<()>;
    let _: Release<_> = ext::swapchain_maintenance1::Device::release_swapchain_images;
    let _: Release<_> = khr::swapchain_maintenance1::Device::release_swapchain_images;
};

#[test]
fn maintenance1_has_each_struct_under_both_suffixes() {
    fn tag<T: TaggedStructure>(_ext: T, _khr: T) -> i32 {
        T::STRUCTURE_TYPE.as_raw()
    }
    macro_rules! same {
        ($($ext:ident $khr:ident $tag:literal)*) => {
            $(assert_eq!(tag(vk::$ext::default(), vk::$khr::default()), $tag);)*
        };
    }
    same! {
        SurfacePresentModeEXT SurfacePresentModeKHR 1_000_274_000
        SurfacePresentScalingCapabilitiesEXT SurfacePresentScalingCapabilitiesKHR 1_000_274_001
        SurfacePresentModeCompatibilityEXT SurfacePresentModeCompatibilityKHR 1_000_274_002
        PhysicalDeviceSwapchainMaintenance1FeaturesEXT PhysicalDeviceSwapchainMaintenance1FeaturesKHR 1_000_275_000
        SwapchainPresentFenceInfoEXT SwapchainPresentFenceInfoKHR 1_000_275_001
        SwapchainPresentModesCreateInfoEXT SwapchainPresentModesCreateInfoKHR 1_000_275_002
        SwapchainPresentModeInfoEXT SwapchainPresentModeInfoKHR 1_000_275_003
        SwapchainPresentScalingCreateInfoEXT SwapchainPresentScalingCreateInfoKHR 1_000_275_004
        ReleaseSwapchainImagesInfoEXT ReleaseSwapchainImagesInfoKHR 1_000_275_005
    }
}

#[test]
fn maintenance1_has_each_constant_under_both_suffixes() {
    assert_eq!(ext::surface_maintenance1::NAME, c"VK_EXT_surface_maintenance1");
    assert_eq!(khr::surface_maintenance1::NAME, c"VK_KHR_surface_maintenance1");
    assert_eq!(ext::swapchain_maintenance1::NAME, c"VK_EXT_swapchain_maintenance1");
    assert_eq!(khr::swapchain_maintenance1::NAME, c"VK_KHR_swapchain_maintenance1");
    assert_eq!(vk::PresentScalingFlagsEXT::STRETCH, vk::PresentScalingFlagsKHR::from_raw(4));
    assert_eq!(vk::PresentGravityFlagsEXT::MAX, vk::PresentGravityFlagsKHR::from_raw(2));
    let deferred = [
        vk::SwapchainCreateFlagsKHR::DEFERRED_MEMORY_ALLOCATION,
        vk::SwapchainCreateFlagsKHR::DEFERRED_MEMORY_ALLOCATION_EXT,
    ];
    assert_eq!(deferred.map(|flag| flag.as_raw()), [8, 8]);
    assert_eq!(
        vk::StructureType::SURFACE_PRESENT_MODE_EXT,
        vk::StructureType::SURFACE_PRESENT_MODE_KHR
    );
}
