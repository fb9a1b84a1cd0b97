use vblank_vk::vk;

fn chain_outlives_its_link() {
    let info;
    {
        let mut policy = vk::SurfaceFullScreenExclusiveInfoEXT::default();
        info = vk::SwapchainCreateInfoKHR::default().push_next(&mut policy); //~ E0597
    }
    let _used = info;
}

fn struct_outlives_its_slice() {
    let info;
    {
        let indices = vec![0];
        info = vk::PresentInfoKHR::default().image_indices(&indices); //~ E0597
    }
    let _used = info;
}

fn chain_outlives_the_slice_of_its_link() {
    let fences = vec![vk::Fence::null()];
    let mut link = vk::SwapchainPresentFenceInfoKHR::default().fences(&fences);
    let info = vk::PresentInfoKHR::default().push_next(&mut link);
    drop(fences); //~ E0505
    let _used = info;
}

fn link_joins_a_second_chain_while_the_first_is_in_use() {
    let mut link = vk::SwapchainPresentFenceInfoKHR::default();
    let first = vk::PresentInfoKHR::default().push_next(&mut link);
    let _second = vk::PresentInfoKHR::default().push_next(&mut link); //~ E0499
    let _used = first;
}

fn main() {}
