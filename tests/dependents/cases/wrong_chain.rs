use vblank_vk::vk;

fn main() {
    let mut policy = vk::SurfaceFullScreenExclusiveInfoEXT::default();
    let _ = vk::SwapchainCreateInfoKHR::default().push_next(&mut policy);
    let _ = vk::PresentInfoKHR::default().push_next(&mut policy); //~ E0277

    // The mode belongs to the question, not to the answer.
    let mut mode = vk::SurfacePresentModeKHR::default();
    let _ = vk::PhysicalDeviceSurfaceInfo2KHR::default().push_next(&mut mode);
    let _ = vk::SurfaceCapabilities2KHR::default().push_next(&mut mode); //~ E0277
}
