//! The two-call idiom.

use crate::bindings::{google, khr, v1_1, vk};
use crate::driver::*;

const LIST: [usize; 5] = [11, 12, 13, 14, 15];

/// Lists physical devices from a driver that has `length(n)` of them at its `n`th call.
macro_rules! enumerate {
    ($length:expr) => {{
        fake!(vkEnumeratePhysicalDevices(instance: usize, count: *mut u32, out: *mut usize) -> i32 {
            assert_eq!(instance, INSTANCE);
            let call = record((!out.is_null()).then(|| *count));
            hand_out(&Vec::from_iter((11..).take($length(call))), count, out)
        });
        unsafe { instance(0, &[]).enumerate_physical_devices() }
    }};
}

#[test]
fn a_list_that_grows_is_asked_for_again() {
    assert_eq!(enumerate!(|call: usize| call.min(3)), Ok(handles(&[11, 12, 13])));
    assert_eq!(calls(), ["None", "Some(1)", "None", "Some(3)"]);
}

#[test]
fn a_list_that_shrinks_is_cut() {
    assert_eq!(enumerate!(|call| 5 - 2 * call), Ok(handles(&[11])));
}

#[test]
fn an_empty_list_takes_one_call() {
    assert_eq!(enumerate!(|_| 0), Ok(Vec::new()));
    assert_eq!(calls(), ["None"]);
}

#[test]
fn a_list_that_never_stops_growing_is_an_error() {
    assert_eq!(enumerate!(|call| call), Err(vk::Result::INCOMPLETE));
    assert_eq!(calls().len(), 128);
}

#[test]
fn a_count_beyond_the_room_given_is_not_believed() {
    fake!(vkEnumeratePhysicalDevices(_: usize, count: *mut u32, out: *mut usize) -> i32 {
        hand_out(&LIST[..2], count, out);
        *count += if out.is_null() { 0 } else { 100 };
        0
    });
    let instance = instance(0, &[]);
    assert_eq!(unsafe { instance.enumerate_physical_devices() }, Ok(handles(&[11, 12])));
    let written = unsafe { instance.enumerate_physical_devices_into(&mut handles(&[0, 0])) };
    assert_eq!(written, Ok((2, vk::Result::SUCCESS)));
}

#[test]
fn an_error_from_either_call_is_returned() {
    fake!(vkEnumeratePhysicalDevices(_: usize, count: *mut u32, out: *mut usize) -> i32 {
        if record(()) == 2 { hand_out(&LIST, count, out) } else { OUT_OF_DEVICE_MEMORY }
    });
    for _ in 0..2 {
        let listed = unsafe { instance(0, &[]).enumerate_physical_devices() };
        assert_eq!(listed, Err(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY));
    }
    assert_eq!(calls().len(), 3);
}

#[test]
fn the_forms_that_do_not_allocate_count_and_fill() {
    fake!(vkEnumeratePhysicalDevices(_: usize, count: *mut u32, out: *mut usize) -> i32 {
        hand_out(&LIST, count, out)
    });
    let instance = instance(0, &[]);
    assert_eq!(unsafe { instance.enumerate_physical_devices_len() }, Ok(5));
    let (whole, part) = (vk::Result::SUCCESS, vk::Result::INCOMPLETE);
    for (room, written, code) in [(0, 0, part), (2, 2, part), (5, 5, whole), (7, 5, whole)] {
        let mut out = vec![vk::PhysicalDevice::null(); room];
        assert_eq!(
            unsafe { instance.enumerate_physical_devices_into(&mut out) },
            Ok((written, code))
        );
        assert_eq!(out[..written], handles(&[11, 12, 13, 14, 15])[..written]);
    }
}

#[test]
fn tagged_elements_are_set_up_before_a_command_that_returns_nothing() {
    fake!(vkGetPhysicalDeviceQueueFamilyProperties2(
        _: usize, count: *mut u32, out: *mut vk::QueueFamilyProperties2<'_>
    ) {
        *count = 2;
        for index in (0..2).filter(|_| !out.is_null()) {
            let element = &mut *out.add(index);
            record((element.s_type.as_raw(), element.p_next.is_null()));
            element.queue_family_properties.queue_count = 8 + index as u32;
        }
    });
    let table = v1_1::Instance::new(&instance(1, &[])).unwrap();
    let families = unsafe { table.get_physical_device_queue_family_properties2(handle(1)) };
    assert!(families.iter().map(|family| family.queue_family_properties.queue_count).eq([8, 9]));
    assert_eq!(calls(), ["(1000059005, true)"; 2]);
}

#[test]
fn two_arrays_share_one_count() {
    fake!(vkEnumeratePhysicalDeviceQueueFamilyPerformanceQueryCountersKHR(
        _: usize, _: u32, count: *mut u32,
        counters: *mut vk::PerformanceCounterKHR<'_>,
        texts: *mut vk::PerformanceCounterDescriptionKHR<'_>
    ) -> i32 {
        record((counters.is_null(), texts.is_null()));
        hand_out(&[vk::PerformanceCounterKHR::default().uuid([3; 16]); 2], count, counters);
        let text = vk::PerformanceCounterDescriptionKHR::default().name(c"hits").unwrap();
        hand_out(&[text; 2], count, texts)
    });
    use khr::performance_query::{Instance, NAME};
    unsafe {
        let table = Instance::new(&instance_listing(1, NAME), handle(1)).unwrap();
        let (mut counters, mut texts) = table
            .enumerate_physical_device_queue_family_performance_query_counters(handle(1), 0)
            .unwrap();
        assert_eq!((counters[1].uuid, texts[1].name_as_c_str()), ([3; 16], Ok(c"hits")));
        let uneven = table.enumerate_physical_device_queue_family_performance_query_counters_into(
            handle(1),
            0,
            &mut counters,
            &mut texts[..1],
        );
        assert_eq!(uneven, Err(vk::Result::ERROR_VALIDATION_FAILED));
    }
    assert_eq!(calls(), ["(true, true)", "(false, false)"]);
}

#[test]
fn bytes_are_asked_for_again_after_an_error_that_stands_for_incomplete() {
    fake!(vkGetPipelineBinaryDataKHR(
        _: usize, _: usize, _: usize, size: *mut usize, data: *mut u8
    ) -> i32 {
        let (room, needed) = (*size, record(()).min(3));
        *size = needed;
        match data.is_null() {
            true => {}
            false if room < needed => return -1_000_483_000,
            false => data.write_bytes(7, needed),
        }
        0
    });
    let table = khr::pipeline_binary::Device::new(&device(&[khr::pipeline_binary::NAME])).unwrap();
    let data =
        unsafe { table.get_pipeline_binary_data(&Default::default(), &mut Default::default()) };
    assert_eq!(data, Ok(vec![7; 3]));
}

#[test]
fn records_that_are_handed_out_once_are_not_thrown_away() {
    fake!(vkGetPastPresentationTimingGOOGLE(
        _: usize, _: u64, count: *mut u32, out: *mut vk::PastPresentationTimingGOOGLE
    ) -> i32 {
        let timing = vk::PastPresentationTimingGOOGLE::default().present_id(4);
        hand_out(&vec![timing; record(())], count, out)
    });
    let table = google::display_timing::Device::new(&device(&[google::display_timing::NAME]));
    let (timings, code) =
        unsafe { table.unwrap().get_past_presentation_timing(handle(1)) }.unwrap();
    assert_eq!((timings.len(), timings[0].present_id, code), (1, 4, vk::Result::INCOMPLETE));
    assert_eq!(calls().len(), 2);
}
