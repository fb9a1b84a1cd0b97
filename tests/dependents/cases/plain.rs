fn main() {
    println!("{:?}", vblank_vk::khr::swapchain::NAME);
}
