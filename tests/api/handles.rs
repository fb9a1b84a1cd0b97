//! Handles.

use std::collections::HashSet;

use vblank_vk::vk::{self, Handle};

#[test]
fn handles_know_their_object_type() {
    assert_eq!(vk::Queue::TYPE, vk::ObjectType::QUEUE);
    assert_eq!(vk::SwapchainKHR::TYPE, vk::ObjectType::SWAPCHAIN_KHR);
}

#[test]
fn handles_keep_all_their_bits() {
    assert_eq!(vk::Image::from_raw(u64::MAX).as_raw(), u64::MAX);
    assert_eq!(vk::Device::from_raw(usize::MAX as u64).as_raw(), usize::MAX as u64);
    assert_eq!((size_of::<vk::Image>(), size_of::<vk::Device>()), (8, size_of::<usize>()));
}

#[test]
fn handles_compare_hash_and_print() {
    assert!(vk::Fence::default().is_null() && !vk::Fence::from_raw(1).is_null());
    assert_eq!(vk::Instance::default(), vk::Instance::null());
    assert_eq!(HashSet::from([1, 2, 1].map(vk::Fence::from_raw)).len(), 2);
    assert_eq!(format!("{:?}", vk::Fence::from_raw(255)), "0xff");
}

// Handles and tables move between threads.
const _: () = {
    const fn is_thread_safe<T: Send + Sync>() {}
    is_thread_safe::<(vk::Queue, vblank_vk::Entry, vblank_vk::Instance, vblank_vk::Device)>();
    is_thread_safe::<vblank_vk::khr::swapchain::Device>();
};
