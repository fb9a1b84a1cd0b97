use vblank_vk::vk;

fn main() {
    let mut fence = vk::FenceCreateInfo::default();
    fence.s_type = vk::FenceCreateInfo::default().s_type;
    fence.s_type = vk::StructureType::SUBMIT_INFO; //~ E0308
    fence.s_type = vk::SubmitInfo::default().s_type; //~ E0308

    let info = vk::SwapchainCreateInfoKHR::default();
    let _ = info.image_usage(vk::ImageUsageFlags::TRANSFER_DST);
    let _ = info.image_usage(vk::BufferUsageFlags::TRANSFER_DST); //~ E0308
    let _ = info.old_swapchain(vk::SurfaceKHR::null()); //~ E0308
}
