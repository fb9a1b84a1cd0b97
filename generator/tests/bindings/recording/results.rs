//! Codes and outputs on the way back.

use crate::bindings::khr;
use crate::bindings::vk::{self, RequireSuccess};
use crate::driver::*;

#[test]
fn every_success_code_reaches_the_caller() {
    fake!(vkAcquireNextImageKHR(
        device: usize, _: u64, code: u64, _: u64, _: u64, index: *mut u32
    ) -> i32 {
        assert_eq!(device, DEVICE);
        if code != 2 {
            *index = 3;
        }
        code as i32
    });
    let table = khr::swapchain::Device::new(&device(&[khr::swapchain::NAME])).unwrap();
    let acquire = |code: vk::Result| unsafe {
        table.acquire_next_image(handle(1), code.as_raw() as u64, handle(2), handle(0))
    };
    for code in [vk::Result::SUCCESS, vk::Result::SUBOPTIMAL_KHR, vk::Result::from_raw(777)] {
        assert_eq!(acquire(code), Ok((3, code)));
    }
    assert_eq!(acquire(vk::Result::TIMEOUT), Ok((0, vk::Result::TIMEOUT)));
    assert_eq!(acquire(vk::Result::TIMEOUT).require_success(), Err(vk::Result::TIMEOUT));
    assert_eq!(acquire(vk::Result::SUCCESS).require_success(), Ok(3));
    for code in [vk::Result::ERROR_OUT_OF_DATE_KHR, vk::Result::from_raw(-777)] {
        assert_eq!(acquire(code), Err(code));
    }
}

#[test]
fn a_command_may_never_return_success() {
    fake!(vkGetEventStatus(_: usize, event: u64) -> i32 { event as i32 });
    assert_eq!(unsafe { device(&[]).get_event_status(handle(4)) }, Ok(vk::Result::EVENT_RESET));
}

#[test]
fn a_positive_code_that_is_no_success_is_an_error() {
    fake!(vkAcquireProfilingLockKHR(_: usize, _: usize) -> i32 { 2 });
    let table = khr::performance_query::Device::new(&device(&[khr::performance_query::NAME]));
    let locked = unsafe { table.unwrap().acquire_profiling_lock(&Default::default()) };
    assert_eq!(locked, Err(vk::Result::TIMEOUT));
}

#[test]
fn a_batch_that_partly_fails_hands_over_what_was_created() {
    fake!(vkCreateComputePipelines(
        _: usize, code: u64, count: u32, _: usize, allocator: usize, out: *mut u64
    ) -> i32 {
        record((allocator, array(out, count)));
        (*out, *out.add(2)) = (21, 23);
        code as i32
    });
    let create = |code: vk::Result| unsafe {
        device(&[]).create_compute_pipelines(
            handle(code.as_raw() as u64),
            &[Default::default(); 3],
            None,
        )
    };
    let failure = create(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY).unwrap_err();
    assert_eq!(failure.result, vk::Result::ERROR_OUT_OF_DEVICE_MEMORY);
    assert_eq!(failure.created, handles(&[21, 0, 23]));
    let compile_required = vk::Result::from_raw(1_000_297_000);
    assert_eq!(create(compile_required), Ok((handles(&[21, 0, 23]), compile_required)));
    assert_eq!(calls(), ["(0, Some([0, 0, 0]))"; 2]);
}

#[test]
fn an_output_takes_its_length_from_a_member_of_an_input() {
    fake!(vkAllocateCommandBuffers(_: usize, _: usize, out: *mut [usize; 3]) -> i32 {
        *out = [4, 5, 6];
        0
    });
    let info = vk::CommandBufferAllocateInfo::default().command_buffer_count(3);
    assert_eq!(unsafe { device(&[]).allocate_command_buffers(&info) }, Ok(handles(&[4, 5, 6])));
}

#[test]
fn several_outputs_come_in_the_order_of_their_parameters() {
    fake!(vkGetCalibratedTimestampsKHR(
        _: usize, count: u32, _: usize, out: *mut u64, deviation: *mut u64
    ) -> i32 {
        (0..count).for_each(|index| *out.add(index as usize) = 100 + u64::from(index));
        *deviation = 9;
        0
    });
    use khr::calibrated_timestamps::{Device, NAME};
    let table = Device::new(&device(&[NAME])).unwrap();
    let read = unsafe { table.get_calibrated_timestamps(&[Default::default(); 2]) };
    assert_eq!(read, Ok((vec![100, 101], 9)));
}

#[test]
fn booleans_are_four_bytes_both_ways() {
    fake!(vkWaitForFences(_: usize, _: u32, _: usize, all: u32, timeout: u64) -> i32 {
        record((all, timeout));
        0
    });
    fake!(vkGetPhysicalDeviceSurfaceSupportKHR(
        _: usize, answer: u32, _: u64, out: *mut u32
    ) -> i32 {
        *out = answer;
        0
    });
    let surface = khr::surface::Instance::new(&instance(0, &[khr::surface::NAME])).unwrap();
    for (raw, value) in [(0, false), (1, true), (256, true)] {
        unsafe {
            assert_eq!(
                surface.get_physical_device_surface_support(handle(1), raw, handle(2)),
                Ok(value)
            );
            device(&[]).wait_for_fences(&[handle(1)], value, raw.into()).require_success().unwrap();
        }
    }
    assert_eq!(calls(), ["(0, 0)", "(1, 1)", "(1, 256)"]);
}
