#![allow(dead_code)]

use vblank_vk::ext::full_screen_exclusive::Device;
use vblank_vk::vk;

type Wait = vblank_vk::khr::present_wait::Device; //~ E0433
type Core = vblank_vk::v1_2::Device; //~ E0433

fn main() {
    let _ = Device::acquire_full_screen_exclusive_mode;
    // This one also needs Vulkan 1.1 or device_group.
    let _ = Device::get_device_group_surface_present_modes2; //~ E0599

    let _ = vk::SurfaceFullScreenExclusiveInfoEXT::default();
    // This one also needs win32_surface.
    let _ = vk::SurfaceFullScreenExclusiveWin32InfoEXT::default(); //~ E0433
}
