use vblank_vk::vk;

fn main() {
    let mut link = vk::SwapchainPresentFenceInfoKHR::default();
    let _ = vk::PresentInfoKHR::default().push_next_chain(&mut link); //~ E0133
}
