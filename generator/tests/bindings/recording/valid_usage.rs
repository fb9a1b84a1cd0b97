//! What valid usage asks of parameters beyond the registry's pointers and lengths.

use crate::bindings::vk::{self, RequireSuccess};
use crate::bindings::{ext, khr, v1_1};
use crate::driver::*;

#[test]
fn an_output_that_is_also_an_input_starts_as_the_callers_value() {
    fake!(vkRegisterCustomBorderColorEXT(_: usize, _: usize, request: u32, index: *mut u32) -> i32 {
        record((request, *index));
        *index += 1;
        0
    });
    use ext::descriptor_heap::{Device, NAME};
    let table = Device::new(&device(&[NAME, ext::custom_border_color::NAME])).unwrap();
    let color = Default::default();
    let index = unsafe { table.register_custom_border_color_with_index(&color, true, 7) };
    assert_eq!((index, calls()), (Ok(Ok(8)), vec!["(1, 7)".to_owned()]));
}

#[test]
fn a_shader_binary_is_written_to_aligned_bytes_in_every_form() {
    fake!(vkGetShaderBinaryDataEXT(_: usize, _: u64, size: *mut usize, data: *mut u8) -> i32 {
        if !data.is_null() {
            record(data.addr() % 16);
            data.copy_from([1, 2, 3].as_ptr(), 3);
        }
        *size = 3;
        0
    });
    let table = ext::shader_object::Device::new(&device(&[ext::shader_object::NAME])).unwrap();
    assert_eq!(unsafe { table.get_shader_binary_data(handle(1)) }, Ok(vec![1, 2, 3]));
    let aligned = unsafe { table.get_shader_binary_data_aligned(handle(1)) }.unwrap();
    assert_eq!((&*aligned, aligned.as_ptr().addr() % 16), (&[1, 2, 3][..], 0));
    for offset in 0..16 {
        let mut room = [9; 20];
        let written = unsafe { table.get_shader_binary_data_into(handle(1), &mut room[offset..]) };
        assert_eq!((written.require_success(), &room[offset..][..4]), (Ok(3), &[1, 2, 3, 9][..]));
    }
    assert_eq!(calls(), ["0"; 18]);
}

#[test]
fn query_results_are_typed_or_at_least_aligned() {
    fake!(vkGetQueryPoolResults(
        _: usize, _: u64, first: u32, count: u32, size: usize, data: *mut u64, stride: u64, _: u32
    ) -> i32 {
        record((first, count, size, stride, data.is_aligned()));
        *data = u64::MAX;
        0
    });
    let (device, flags) = (device(&[]), vk::QueryResultFlags::TYPE_64);
    let (mut pairs, mut bytes) = ([[0u64; 2]; 3], vk::AlignedBytes::from(&[0; 9][..]));
    unsafe {
        let typed = device.get_query_pool_results_typed(handle(1), 4, &mut pairs, flags);
        let untyped = device.get_query_pool_results(handle(1), 0, 1, &mut bytes[1..], 8, flags);
        assert_eq!((typed.require_success(), untyped.require_success()), (Ok(()), Ok(())));
    }
    assert_eq!((pairs[0], &bytes[..2]), ([u64::MAX, 0], &[0, 255][..]));
    assert_eq!(calls(), ["(4, 3, 48, 16, true)", "(0, 1, 8, 8, true)"]);
}

#[test]
fn data_inside_enumerated_structs_is_fetched_too() {
    const TEXTS: [&[u8]; 2] = [b"nir", b"assembly"];
    fake!(vkGetPipelineExecutableInternalRepresentationsKHR(
        _: usize, _: usize, count: *mut u32,
        out: *mut vk::PipelineExecutableInternalRepresentationKHR<'_>
    ) -> i32 {
        *count = 2;
        for (index, text) in TEXTS.iter().enumerate().filter(|_| !out.is_null()) {
            let element = &mut *out.add(index);
            if !element.p_data.is_null() {
                element.p_data.cast::<u8>().copy_from(text.as_ptr(), element.data_size);
            }
            element.data_size = text.len();
        }
        0
    });
    use khr::pipeline_executable_properties::{Device, NAME};
    let (table, info) = (Device::new(&device(&[NAME])).unwrap(), Default::default());
    let all = unsafe { table.get_pipeline_executable_internal_representations_with_data(&info) };
    let all = all.unwrap();
    assert!(all.iter().map(|(_, data)| &data[..]).eq(TEXTS));
    assert!(all.iter().all(|(it, data)| it.p_data.is_null() && it.data_size == data.len()));
}

#[test]
fn build_ranges_are_slices_with_one_range_for_each_geometry() {
    fake!(vkCmdBuildAccelerationStructuresKHR(
        _: usize, count: u32, _: usize, ranges: *const *const [u32; 4]
    ) {
        record((count, array(*ranges, 2), array(*ranges.add(1), 1)));
    });
    use khr::acceleration_structure::{Device, NAME};
    let table = Device::new(&device(&[NAME])).unwrap();
    let infos = [2, 1].map(|n| vk::AccelerationStructureBuildGeometryInfoKHR::DEFAULT.geometry_count(n));
    let [a, b, c] = [5, 6, 7].map(|n| vk::AccelerationStructureBuildRangeInfoKHR::DEFAULT.primitive_count(n));
    let build = |ranges: &[&[_]]| unsafe {
        table.cmd_build_acceleration_structures_slices(handle(1), &infos, ranges)
    };
    assert!(build(&[&[a, b], &[c]]).is_ok());
    assert!(build(&[&[a], &[c]]).is_err() && build(&[&[a, b]]).is_err());
    assert_eq!(calls(), ["(2, Some([[5, 0, 0, 0], [6, 0, 0, 0]]), Some([[7, 0, 0, 0]]))"]);
}

#[test]
fn a_typed_handle_gives_its_object_type() {
    fake!(vkSetPrivateDataEXT(_: usize, ty: vk::ObjectType, object: u64, _: u64, _: u64) -> i32 {
        record((ty, object));
        0
    });
    let table = ext::private_data::Device::new(&device(&[ext::private_data::NAME])).unwrap();
    unsafe { table.set_private_data_typed(handle::<vk::Image>(5), handle(1), 0) }.unwrap();
    assert_eq!(calls(), ["(IMAGE, 5)"]);
    let name = vk::DebugUtilsObjectNameInfoEXT::default().object(handle::<vk::Queue>(6));
    assert_eq!((name.object_type, name.object_handle), (vk::ObjectType::QUEUE, 6));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_link_left_by_an_earlier_chain_never_reaches_the_driver() {
    fake!(vkGetPhysicalDeviceFeatures2(_: usize, root: *mut vk::BaseOutStructure<'_>) {
        record((*root).p_next.is_null());
    });
    fake!(vkCreateDebugUtilsMessengerEXT(
        _: usize, info: *const vk::BaseInStructure<'_>, _: usize, _: usize
    ) -> i32 {
        record((*info).p_next.is_null());
        0
    });
    let mut features = vk::PhysicalDeviceFeatures2::default();
    let mut messenger = vk::DebugUtilsMessengerCreateInfoEXT::default();
    {
        let mut gone = Box::new(vk::PhysicalDeviceMultiviewFeatures::default());
        let _ = vk::DeviceCreateInfo::default().push_next(&mut *gone).push_next(&mut features);
        let mut gone = Box::new(messenger);
        let _ = vk::InstanceCreateInfo::default().push_next(&mut *gone).push_next(&mut messenger);
    }
    let instance = instance(1, &[ext::debug_utils::NAME]);
    unsafe {
        v1_1::Instance::new(&instance).unwrap().get_physical_device_features2(handle(1), &mut features);
        let debug = ext::debug_utils::Instance::new(&instance).unwrap();
        debug.create_debug_utils_messenger(&messenger, None).unwrap();
    }
    assert_eq!(calls(), ["true"; 2]);
}
