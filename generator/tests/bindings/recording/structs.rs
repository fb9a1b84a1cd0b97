//! Setters, getters and chains, as a driver sees them.

use crate::bindings::{v1_1, vk};
use crate::driver::*;

#[test]
fn a_bitfield_keeps_to_its_own_bits() {
    let flags = vk::GeometryInstanceFlagsKHR::FORCE_OPAQUE;
    let instance = vk::AccelerationStructureInstanceKHR::default()
        .mask(0x1ab)
        .instance_custom_index(u32::MAX)
        .instance_custom_index(0xff12_3456)
        .flags(flags);
    assert_eq!(instance.instance_custom_index_and_mask, 0xab12_3456);
    assert_eq!(instance.instance_shader_binding_table_record_offset_and_flags, 0x0400_0000);
    assert_eq!((instance.get_instance_custom_index(), instance.get_mask()), (0x12_3456, 0xab));
    assert_eq!(instance.get_flags(), flags);
}

#[test]
fn a_word_may_hold_many_bitfields() {
    let info = vk::ClusterAccelerationStructureBuildTriangleClusterInfoNV::default()
        .triangle_count(1)
        .vertex_count(0x1ff)
        .position_truncate_bit_count(2)
        .index_type(3)
        .opacity_micromap_index_type(4);
    assert_eq!(info.bitfields_2, 1 | 0x1ff << 9 | 2 << 18 | 3 << 24 | 4 << 28);
    assert_eq!((info.get_position_truncate_bit_count(), info.get_index_type()), (2, 3));
}

#[test]
fn a_shared_count_never_outruns_an_array() {
    let (three, two) = ([vk::AttachmentReference::default(); 3], [Default::default(); 2]);
    let subpass = vk::SubpassDescription::default().color_attachments(&three);
    let absent = subpass.resolve_attachments(&[]);
    assert_eq!((absent.color_attachment_count, absent.p_color_attachments), (3, three.as_ptr()));
    assert!(absent.p_resolve_attachments.is_null());
    let shorter = subpass.resolve_attachments(&two).color_attachments(&three);
    assert!(shorter.color_attachment_count == 3 && shorter.p_resolve_attachments.is_null());
    let both = subpass.resolve_attachments(&three);
    assert!(!both.p_color_attachments.is_null() && !both.p_resolve_attachments.is_null());
}

#[test]
fn an_absent_array_leaves_a_count_that_matters_without_it() {
    let binding = vk::DescriptorSetLayoutBinding::default().descriptor_count(4);
    assert_eq!(binding.immutable_samplers(&[]).descriptor_count, 4);
}

#[test]
fn a_size_in_bytes_follows_from_a_slice_of_words() {
    assert_eq!(vk::ShaderModuleCreateInfo::default().code(&[0; 5]).code_size, 20);
}

#[test]
fn getters_trust_neither_a_count_nor_a_terminator() {
    let memory = vk::PhysicalDeviceMemoryProperties { memory_type_count: 99, ..Default::default() };
    assert_eq!(memory.memory_types_as_slice().len(), vk::MAX_MEMORY_TYPES);
    assert!(memory.memory_heaps(&[Default::default(); 17]).is_err());
    let extension = vk::ExtensionProperties { extension_name: [65; 256], spec_version: 1 };
    assert!(extension.extension_name_as_c_str().is_err());
}

#[test]
fn a_driver_walks_an_output_chain_and_writes_through_it() {
    #[repr(C)]
    struct Link(i32, *mut Link, u32);
    fake!(vkGetPhysicalDeviceFeatures2(_: usize, root: *mut Link) {
        let mut link = root;
        while !link.is_null() {
            (*link).2 = record((*link).0) as u32;
            link = (*link).1;
        }
    });
    let mut multiview = Box::new(vk::PhysicalDeviceMultiviewFeatures::default());
    let mut protected = Box::new(vk::PhysicalDeviceProtectedMemoryFeatures::default());
    let mut root = vk::PhysicalDeviceFeatures2::default()
        .push_next(&mut *multiview)
        .push_next(&mut *protected);
    let table = v1_1::Instance::new(&instance(1, &[])).unwrap();
    unsafe { table.get_physical_device_features2(handle(1), &mut root) };
    assert_eq!(calls(), ["1000059000", "1000145001", "1000053001"]);
    assert_eq!(root.features.robust_buffer_access, 1);
    assert_eq!((protected.protected_memory, multiview.multiview), (2, 3));
}
