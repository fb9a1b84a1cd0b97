fn main() {
    // Outside the preset, and what it needs.
    let _ = vblank_vk::khr::external_fence_fd::Device::get_fence_fd; //~ E0433
    let _ = vblank_vk::vk::ExternalFenceHandleTypeFlags::OPAQUE_FD; //~ E0433
    // In the preset but with its feature off, and what that needs in turn.
    let _ = vblank_vk::ext::debug_utils::NAME; //~ E0433
    let _ = vblank_vk::ext::display_control::NAME; //~ E0433
    let _ = vblank_vk::ext::display_surface_counter::NAME; //~ E0433
    let _ = vblank_vk::khr::display::NAME; //~ E0433
}
