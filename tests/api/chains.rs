//! `pNext` chains.

use std::ptr;

use vblank_vk::vk::{self, TaggedStructure};

const PRESENT: i32 = vk::StructureType::PRESENT_INFO_KHR.as_raw();
const FENCES: i32 = vk::SwapchainPresentFenceInfoKHR::STRUCTURE_TYPE.as_raw();
const MODES: i32 = vk::SwapchainPresentModeInfoKHR::STRUCTURE_TYPE.as_raw();
const IDS: i32 = vk::PresentIdKHR::STRUCTURE_TYPE.as_raw();

/// How a driver sees each struct.
#[repr(C)]
struct Link {
    tag: i32,
    next: *const Link,
}

/// The `sType`s that a driver would find, from the root on. A cycle is cut short.
pub fn tags<T: TaggedStructure>(root: &T) -> Vec<i32> {
    // SAFETY: a tagged struct starts as a `Link` does, and these tests keep each chain alive.
    let follow = |link: *const Link| unsafe { link.as_ref() };
    let links = std::iter::successors(follow(ptr::from_ref(root).cast()), |link| follow(link.next));
    links.take(10).map(|link| link.tag).collect()
}

#[test]
fn push_next_puts_a_struct_first() {
    let mut fences = vk::SwapchainPresentFenceInfoKHR::default();
    let mut ids = vk::PresentIdKHR::default();
    let info = vk::PresentInfoKHR::default();
    assert_eq!(tags(&info), [PRESENT]);
    assert_eq!(tags(&info.push_next(&mut fences).push_next(&mut ids)), [PRESENT, IDS, FENCES]);
}

#[test]
fn a_reused_struct_brings_no_stale_link() {
    let mut ids = vk::PresentIdKHR::default();
    let mut fences = vk::SwapchainPresentFenceInfoKHR::default();
    let _first = vk::PresentInfoKHR::default().push_next(&mut fences).push_next(&mut ids);
    assert!(!ids.p_next.is_null());
    assert_eq!(tags(&vk::PresentInfoKHR::default().push_next(&mut ids)), [PRESENT, IDS]);
}

#[test]
fn push_next_follows_no_pointer() {
    let mut ids = vk::PresentIdKHR { p_next: ptr::dangling(), ..Default::default() };
    assert_eq!(tags(&vk::PresentInfoKHR::default().push_next(&mut ids)), [PRESENT, IDS]);

    let wild = vk::PresentInfoKHR { p_next: ptr::dangling(), ..Default::default() };
    assert!(format!("{:?}", wild.push_next(&mut ids)).contains("PRESENT_INFO_KHR"));
    assert_eq!(ids.p_next, ptr::dangling());
}

#[test]
fn push_next_chain_splices_in_a_whole_chain() {
    let mut fences = vk::SwapchainPresentFenceInfoKHR::default();
    let mut ids = vk::PresentIdKHR { p_next: (&raw mut fences).cast(), ..Default::default() };
    let mut modes = vk::SwapchainPresentModeInfoKHR::default();
    let info = vk::PresentInfoKHR::default().push_next(&mut modes);
    // SAFETY: `fences` is writable, outlives the chain and is not in it yet.
    let info = unsafe { info.push_next_chain(&mut ids) };
    assert_eq!(tags(&info), [PRESENT, IDS, FENCES, MODES]);
}

#[test]
fn an_output_chain_is_read_after_the_call() {
    fn driver(answer: &mut vk::SurfaceCapabilities2KHR) {
        answer.surface_capabilities.min_image_count = 3;
        // SAFETY: the chain below is this one struct, whose array has room for two modes.
        unsafe {
            let next = &mut *answer.p_next.cast::<vk::SurfacePresentModeCompatibilityKHR>();
            next.p_present_modes.write(vk::PresentModeKHR::MAILBOX);
            next.present_mode_count = 1;
        }
    }
    let mut modes = [vk::PresentModeKHR::FIFO; 2];
    let mut compatible =
        vk::SurfacePresentModeCompatibilityKHR::default().present_modes(&mut modes);
    let mut answer = vk::SurfaceCapabilities2KHR::default().push_next(&mut compatible);
    driver(&mut answer);
    assert_eq!(answer.surface_capabilities.min_image_count, 3);
    let count = compatible.present_mode_count as usize;
    assert_eq!(modes[..count], [vk::PresentModeKHR::MAILBOX]);
}

#[cfg(target_pointer_width = "64")]
mod features {
    use vk::{DeviceCreateInfo as Info, PhysicalDeviceFeatures2 as Features2};
    use vk::{
        PhysicalDeviceMultiviewFeatures as Multiview,
        PhysicalDeviceProtectedMemoryFeatures as Protected,
    };

    use super::*;

    const DEVICE: i32 = Info::STRUCTURE_TYPE.as_raw();
    const FEATURES: i32 = Features2::STRUCTURE_TYPE.as_raw();
    const MULTIVIEW: i32 = Multiview::STRUCTURE_TYPE.as_raw();
    const PROTECTED: i32 = Protected::STRUCTURE_TYPE.as_raw();

    #[test]
    fn features2_brings_its_chain_each_time() {
        let (mut multiview, mut protected) = (Multiview::default(), Protected::default());
        let mut features = Features2::default().push_next(&mut multiview);
        for _ in 0..2 {
            let info = Info::default().push_next(&mut features).push_next(&mut protected);
            assert_eq!(tags(&info), [DEVICE, PROTECTED, FEATURES, MULTIVIEW]);
        }
    }

    #[test]
    fn a_reused_features2_brings_no_link_of_an_earlier_chain() {
        let mut features = Features2::default();
        for _ in 0..2 {
            let mut gone = Box::new(Protected::default());
            let info = Info::default().push_next(&mut *gone).push_next(&mut features);
            assert_eq!(tags(&info), [DEVICE, FEATURES, PROTECTED]);
        }
        assert_eq!(tags(&features.push_next(&mut Multiview::default())), [FEATURES, MULTIVIEW]);
        assert_eq!(tags(&Info::default().push_next(&mut features)), [DEVICE, FEATURES]);
    }

    #[test]
    #[should_panic = "Push it before any other struct"]
    fn two_chains_that_cannot_be_joined_safely_are_not_cut_in_silence() {
        let (mut multiview, mut protected) = (Multiview::default(), Protected::default());
        let mut features = Features2::default().push_next(&mut multiview);
        let _ = Info::default().push_next(&mut protected).push_next(&mut features);
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_link_that_was_left_behind_can_become_the_structs_own() {
    let mut multiview = vk::PhysicalDeviceMultiviewFeatures::default();
    let address = &raw mut multiview;
    let mut features = vk::PhysicalDeviceFeatures2::default();
    let _first = vk::DeviceCreateInfo::default().push_next(&mut multiview).push_next(&mut features);

    let mut copy = features;
    // SAFETY: its only link is left behind, and so is not followed.
    let info = unsafe { vk::DeviceCreateInfo::default().push_next_chain(&mut copy) };
    assert_eq!(tags(&info).len(), 2);

    features.p_next = ptr::null_mut();
    let mut features = features.push_next(&mut multiview);
    assert_eq!(features.p_next, address.cast());
    assert_eq!(tags(&vk::DeviceCreateInfo::default().push_next(&mut features)).len(), 3);
}

#[test]
fn a_tag_holds_no_mark_and_a_literal_keeps_its_own_link() {
    assert_eq!(size_of::<vk::Tag<vk::PhysicalDeviceFeatures2>>(), size_of::<vk::StructureType>());
    let mut multiview = vk::PhysicalDeviceMultiviewFeatures::default();
    let mut features = vk::PhysicalDeviceFeatures2 {
        p_next: ptr::from_mut(&mut multiview).cast(),
        ..Default::default()
    };
    // SAFETY: `multiview` outlives the chain, and is the end of it.
    let info = unsafe { vk::DeviceCreateInfo::default().push_next_chain(&mut features) };
    assert_eq!(tags(&info).len(), 3);
}
