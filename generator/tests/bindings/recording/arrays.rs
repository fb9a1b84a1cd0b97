//! Arrays, counts and strides on the way in.

use crate::bindings::{ext, vk};
use crate::driver::*;

#[test]
fn a_fixed_array_is_passed_by_pointer() {
    fake!(vkCmdSetBlendConstants(commands: usize, constants: *const f32) {
        record((commands, array(constants, 4)));
    });
    unsafe { device(&[]).cmd_set_blend_constants(handle(7), &[0.5, 1.0, 2.0, 4.0]) };
    assert_eq!(calls(), ["(7, Some([0.5, 1.0, 2.0, 4.0]))"]);
}

#[test]
fn each_slice_gives_its_own_count_and_may_be_empty() {
    fake!(vkCmdBindDescriptorSets(
        _: usize, point: i32, layout: u64, first: u32,
        count: u32, sets: *const u64, offset_count: u32, offsets: *const u32
    ) {
        record((point, layout, first, array(sets, count), array(offsets, offset_count)));
    });
    let (device, sets, point) =
        (device(&[]), handles(&[5, 1 << 40]), vk::PipelineBindPoint::COMPUTE);
    for offsets in [&[16, 32, 48][..], &[]] {
        unsafe { device.cmd_bind_descriptor_sets(handle(7), point, handle(8), 9, &sets, offsets) };
    }
    let start = "(1, 8, 9, Some([5, 1099511627776])";
    assert_eq!(calls(), [format!("{start}, Some([16, 32, 48]))"), format!("{start}, Some([]))")]);
}

#[test]
fn untyped_memory_is_counted_in_bytes() {
    fake!(vkCmdUpdateBuffer(_: usize, _: u64, offset: u64, size: u64, data: *const u8) {
        record((offset, array(data, size as u32)));
    });
    unsafe { device(&[]).cmd_update_buffer(handle(7), handle(8), 12, &[1, 2, 3, 4]) };
    assert_eq!(calls(), ["(12, Some([1, 2, 3, 4]))"]);
}

#[test]
fn slices_that_share_a_count_must_agree_and_absent_ones_are_null() {
    fake!(vkCmdBindVertexBuffers2EXT(
        _: usize, _: u32, count: u32,
        buffers: *const u64, offsets: *const u64, sizes: *const u64, strides: *const u64
    ) {
        record([buffers, offsets, sizes, strides].map(|start| array(start, count)));
    });
    use ext::extended_dynamic_state::{Device, NAME};
    let (table, buffers) = (Device::new(&device(&[NAME])).unwrap(), handles(&[1, 2]));
    let bind = |offsets, sizes, strides| unsafe {
        table.cmd_bind_vertex_buffers2(handle(7), 0, &buffers, offsets, sizes, strides)
    };
    assert!(bind(&[3, 4], None, Some(&[5, 6])).is_ok());
    assert!(bind(&[3], None, None).is_err());
    assert!(bind(&[3, 4], Some(&[5, 6, 7]), None).is_err());
    assert!(bind(&[3, 4], None, Some(&[])).is_err());
    assert_eq!(calls(), ["[Some([1, 2]), Some([3, 4]), None, Some([5, 6])]"]);
}

#[test]
fn a_stride_is_the_size_of_an_element_and_an_empty_optional_array_is_null() {
    fake!(vkCmdDrawMultiIndexedEXT(
        _: usize, count: u32, draws: *const [u32; 3],
        _: u32, _: u32, stride: u32, offset: *const i32
    ) {
        record((count, array(draws, count), stride, offset.as_ref()));
    });
    let table = ext::multi_draw::Device::new(&device(&[ext::multi_draw::NAME])).unwrap();
    let draw = vk::MultiDrawIndexedInfoEXT { first_index: 1, index_count: 2, vertex_offset: 3 };
    unsafe {
        table.cmd_draw_multi_indexed(handle(7), &[draw; 2], 1, 0, Some(&-4));
        table.cmd_draw_multi_indexed(handle(7), &[], 1, 0, None);
    }
    assert_eq!(calls(), ["(2, Some([[1, 2, 3], [1, 2, 3]]), 12, Some(-4))", "(0, None, 12, None)"]);
}

#[test]
fn a_sample_mask_is_checked_against_the_number_of_samples() {
    fake!(vkCmdSetSampleMaskEXT(_: usize, samples: u32, mask: *const u32) {
        record(array(mask, samples.div_ceil(32)));
    });
    use ext::extended_dynamic_state3::{Device, NAME};
    let table = Device::new(&device(&[NAME])).unwrap();
    let set = |samples, mask| unsafe { table.cmd_set_sample_mask(handle(7), samples, mask) };
    assert!(set(vk::SampleCountFlags::TYPE_4, Some(&[9])).is_ok());
    assert!(set(vk::SampleCountFlags::TYPE_64, Some(&[9])).is_err());
    assert!(set(vk::SampleCountFlags::TYPE_64, Some(&[9, 8])).is_ok());
    assert_eq!(calls(), ["Some([9])", "Some([9, 8])"]);
}

#[test]
fn a_pointer_to_any_tagged_struct_stays_raw() {
    fake!(vkGetPipelinePropertiesEXT(_: usize, _: usize, out: *mut u8) -> i32 {
        out.add(2 * size_of::<usize>()).write_bytes(0xab, 16);
        0
    });
    use ext::pipeline_properties::{Device, NAME};
    let table = Device::new(&device(&[NAME])).unwrap();
    let mut properties = vk::PipelinePropertiesIdentifierEXT::default();
    let out = (&raw mut properties).cast();
    unsafe { table.get_pipeline_properties(&Default::default(), out) }.unwrap();
    assert_eq!(properties.pipeline_identifier, [0xab; 16]);
}

#[test]
#[ignore = "reads out of bounds, to show that the memory checker sees that"]
fn a_count_that_is_one_too_many() {
    fake!(vkResetFences(_: usize, count: u32, fences: *const u64) -> i32 {
        record(array(fences, count + 1));
        0
    });
    unsafe { device(&[]).reset_fences(&handles(&[1, 2])) }.unwrap();
}
