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
            assert!(info.p_swapchains.is_null() || count <= a, "{a} and {b}");
            assert!(info.p_image_indices.is_null() || count <= b, "{a} and {b}");
        }
    }
}

#[test]
fn an_array_that_is_long_enough_is_kept() {
    let (stages, semaphores) = ([vk::PipelineStageFlags::TRANSFER; 2], [vk::Semaphore::null()]);
    let info = vk::SubmitInfo::default().wait_dst_stage_mask(&stages).wait_semaphores(&semaphores);
    assert_eq!((info.wait_semaphore_count, info.p_wait_dst_stage_mask), (1, stages.as_ptr()));
}

#[test]
fn an_empty_slice_takes_back_the_count_that_its_array_gave() {
    let attachments = [vk::PipelineColorBlendAttachmentState::default()];
    let info = vk::PipelineColorBlendStateCreateInfo::default().attachments(&attachments);
    let info = info.attachments(&[]);
    assert_eq!((info.attachment_count, info.p_attachments.is_null()), (0, true));
}

#[test]
fn a_count_setter_cannot_overrun_a_slice() {
    let swapchains = [vk::SwapchainKHR::null(); 2];
    let info = vk::PresentInfoKHR::default().swapchains(&swapchains);
    assert_eq!(info.swapchain_count(1).p_swapchains, swapchains.as_ptr());
    for overrun in [info, info.swapchain_count(0), info.swapchains(&[])] {
        assert!(overrun.swapchain_count(9).p_swapchains.is_null());
    }
    let raw = vk::PresentInfoKHR { p_swapchains: swapchains.as_ptr(), ..Default::default() };
    assert_eq!(raw.swapchain_count(2).p_swapchains, swapchains.as_ptr());

    let few = vk::PipelineMultisampleStateCreateInfo::default()
        .rasterization_samples(vk::SampleCountFlags::TYPE_4)
        .sample_mask(&[1])
        .unwrap();
    assert!(!few.rasterization_samples(vk::SampleCountFlags::TYPE_32).p_sample_mask.is_null());
    assert!(few.rasterization_samples(vk::SampleCountFlags::TYPE_64).p_sample_mask.is_null());
}

#[test]
fn a_tagged_struct_can_be_a_constant() {
    const APPLICATION: vk::ApplicationInfo = vk::ApplicationInfo::DEFAULT.application_name(c"game");
    const PIPELINE: vk::ComputePipelineCreateInfo = vk::ComputePipelineCreateInfo::DEFAULT;
    assert_eq!(APPLICATION.s_type, vk::StructureType::APPLICATION_INFO);
    assert_eq!(PIPELINE.stage.s_type, vk::StructureType::PIPELINE_SHADER_STAGE_CREATE_INFO);
    // SAFETY: one pointer is to a literal, and the other is null.
    let names =
        unsafe { (APPLICATION.application_name_as_c_str(), APPLICATION.engine_name_as_c_str()) };
    assert_eq!(names, (Some(c"game"), None));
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

/// Each expectation fails the build unless the compiler warns of its line.
#[test]
#[deny(unfulfilled_lint_expectations)]
fn ignoring_a_setter_or_a_success_code_is_a_warning() {
    let info = vk::SwapchainCreateInfoKHR::default();
    let wait = || vblank_vk::VkResult::Ok(vk::Result::TIMEOUT);
    #[expect(unused_must_use)]
    info.min_image_count(3);
    #[expect(unused_must_use)]
    wait().unwrap();
    assert_eq!(info.min_image_count, 0);
}
