//! Defaults, setters and accessors.

use std::ffi::{CString, c_char};

use vblank_vk::vk;

#[test]
fn a_default_has_its_tag_and_is_otherwise_zero() {
    let info = vk::SwapchainCreateInfoKHR::default();
    assert_eq!(info.s_type, vk::StructureType::SWAPCHAIN_CREATE_INFO_KHR);
    assert_eq!(
        (info.min_image_count, info.image_extent),
        (0, vk::Extent2D { width: 0, height: 0 })
    );
    assert!(info.p_next.is_null() && info.p_queue_family_indices.is_null());
}

#[test]
fn a_nested_struct_has_its_tag_too() {
    let stage = vk::ComputePipelineCreateInfo::default().stage;
    assert_eq!(stage.s_type, vk::StructureType::PIPELINE_SHADER_STAGE_CREATE_INFO);
}

#[test]
fn setters_take_rust_values() {
    let families = [0, 2];
    let info = vk::SwapchainCreateInfoKHR::default().clipped(true).queue_family_indices(&families);
    assert_eq!((info.clipped, info.queue_family_index_count), (vk::TRUE, 2));
    assert_eq!(info.p_queue_family_indices, families.as_ptr());
    assert_eq!(vk::ShaderModuleCreateInfo::default().code(&[0; 5]).code_size, 20);
}

#[test]
fn slices_of_one_length_share_a_count() {
    let (swapchains, indices) = ([vk::SwapchainKHR::null(); 2], [0, 1]);
    let info = vk::PresentInfoKHR::default().swapchains(&swapchains).image_indices(&indices);
    let info = info.results(&mut []);
    assert_eq!(info.swapchain_count, 2);
    assert_eq!((info.p_swapchains, info.p_image_indices), (swapchains.as_ptr(), indices.as_ptr()));
    assert!(info.p_results.is_null());
}

#[test]
fn a_shared_count_never_overstates_a_slice() {
    let (swapchains, indices) = ([vk::SwapchainKHR::null(); 3], [0; 3]);
    for (a, b) in (0..=3).flat_map(|a| (0..=3).map(move |b| (a, b))) {
        let blank = vk::PresentInfoKHR::default();
        for info in [
            blank.swapchains(&swapchains[..a]).image_indices(&indices[..b]),
            blank.image_indices(&indices[..b]).swapchains(&swapchains[..a]),
        ] {
            let count = info.swapchain_count as usize;
            assert!(count == a || count == b);
            assert!(info.p_swapchains.is_null() || count == a, "{a} and {b}");
            assert!(info.p_image_indices.is_null() || count == b, "{a} and {b}");
        }
    }
}

#[test]
fn an_accessor_does_not_trust_the_count() {
    let heap = vk::MemoryHeap::default().size(7);
    let mut memory = vk::PhysicalDeviceMemoryProperties::default().memory_heaps(&[heap]).unwrap();
    assert_eq!(memory.memory_heaps_as_slice(), [heap]);
    memory.memory_heap_count = u32::MAX;
    assert_eq!(memory.memory_heaps_as_slice().len(), vk::MAX_MEMORY_HEAPS);
    assert!(memory.memory_heaps(&[heap; vk::MAX_MEMORY_HEAPS + 1]).is_err());
}

#[test]
fn text_stays_within_its_array() {
    let name = |length| CString::new("x".repeat(length)).unwrap();
    let blank = vk::ExtensionProperties::default();
    assert!(blank.extension_name(&name(vk::MAX_EXTENSION_NAME_SIZE)).is_err());
    let mut full = blank.extension_name(&name(vk::MAX_EXTENSION_NAME_SIZE - 1)).unwrap();
    assert_eq!(full.extension_name(c"short").unwrap().extension_name_as_c_str(), Ok(c"short"));

    full.extension_name.fill(b'y' as c_char);
    assert!(full.extension_name_as_c_str().is_err());
    assert!(format!("{full:?}").contains(&format!("{:?}", "y".repeat(256))));
}

#[test]
fn plain_structs_compare_and_print() {
    let format = vk::SurfaceFormatKHR::default().format(vk::Format::B8G8R8A8_SRGB);
    assert_ne!(format, vk::SurfaceFormatKHR::default());
    assert_eq!(
        format!("{format:?}"),
        "SurfaceFormatKHR { format: B8G8R8A8_SRGB, color_space: SRGB_NONLINEAR }"
    );
}
