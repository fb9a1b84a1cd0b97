//! Faulty programs are caught, and correct ones are not.

use vblank_sim::{Mode, Profile, Rule};
use vblank_vk::{ext, khr};

use crate::program::*;

/// Frames that take turns with two semaphores, each first waiting for its present fence or not.
fn two_in_flight(program: &mut Program, fenced: bool) {
    let chain = program.chain(Mode::Fifo);
    let mut slots = [(); 2].map(|()| (program.semaphore(), None));
    for frame in 0..8 {
        let (rendered, fence) = &mut slots[frame % 2];
        if let Some(fence) = fence.filter(|_| fenced) {
            program.wait(fence, FOREVER).unwrap();
        }
        let (image, ready) = program.acquire(&chain, FOREVER).unwrap();
        program.draw(&chain, image, RED, &[ready], &[*rendered]).unwrap();
        let fences = [*fence.insert(program.fence())];
        let mut fences = vk::SwapchainPresentFenceInfoKHR::default().fences(&fences);
        let extra = vk::PresentInfoKHR::default().push_next(&mut fences);
        program.present(&chain, image, &[*rendered], extra).unwrap();
    }
}

/// Replaces a swapchain, and destroys the old one after this many frames of the new.
fn retire_after(program: &mut Program, frames: usize) {
    let old = program.chain(Mode::Fifo);
    program.frames(&old, 4);
    let new = program.create(program.info(Mode::Fifo).old_swapchain(old.handle)).unwrap();
    program.frames(&new, frames);
    program.destroy(&old);
}

/// One frame, with this in its chain.
fn present_with<T: for<'a> vk::Extends<vk::PresentInfoKHR<'a>>>(
    program: &mut Program,
    mut link: T,
) {
    let chain = program.chain(Mode::Fifo);
    for _ in 0..2 {
        program
            .frame_with(&chain, RED, vk::PresentInfoKHR::default().push_next(&mut link))
            .unwrap();
    }
}

type Info = vk::SwapchainCreateInfoKHR<'static>;

fn create_with(program: &mut Program, change: fn(Info) -> Info) {
    let _may_fail = program.create(change(program.info(Mode::Fifo)));
}

type Mistake = fn(&mut Program);

const MISTAKES: &[(Rule, Mistake)] = &[
    (Rule::SemaphoreReused, |p| two_in_flight(p, false)),
    (Rule::SwapchainDestroyedEarly, |p| retire_after(p, 2)),
    (Rule::SemaphoreDestroyedEarly, |p| {
        let chain = p.chain(Mode::Fifo);
        p.frames(&chain, 3);
        p.semaphores.retain(|&it| it != chain.rendered[0]);
        unsafe { p.device.destroy_semaphore(chain.rendered[0], None) };
    }),
    (Rule::SemaphoreNotSignalled, |p| {
        let chain = p.chain(Mode::Fifo);
        let (image, _) = p.acquire(&chain, FOREVER).unwrap();
        p.present(&chain, image, &chain.rendered[..1], Default::default()).unwrap();
    }),
    (Rule::SemaphoreNotSignalled, |p| {
        let (chain, never) = (p.chain(Mode::Fifo), p.semaphore());
        let (image, ready) = p.acquire(&chain, FOREVER).unwrap();
        p.draw(&chain, image, RED, &[ready, never], &chain.rendered[..1]).unwrap();
        p.present(&chain, image, &chain.rendered[..1], Default::default()).unwrap();
    }),
    (Rule::ImageExtent, |p| {
        let unset = vk::Extent2D { width: u32::MAX, height: u32::MAX };
        assert!(p.create(p.info(Mode::Fifo).image_extent(unset)).is_err());
    }),
    (Rule::AcquireSignals, |p| {
        let chain = p.chain(Mode::Fifo);
        let (_, used) = p.acquire(&chain, FOREVER).unwrap();
        unsafe { p.swapchains.acquire_next_image(chain.handle, 0, used, vk::Fence::null()) }
            .unwrap();
    }),
    (Rule::FenceInUse, |p| {
        let fences = [p.fence()];
        present_with(p, vk::SwapchainPresentFenceInfoKHR::default().fences(&fences));
    }),
    (Rule::TooManyImages, |p| {
        let chain = p.chain(Mode::Fifo);
        p.frames(&chain, 1);
        (0..3).for_each(|_| assert!(p.acquire(&chain, FOREVER).is_ok()));
        assert_eq!(p.acquire(&chain, FOREVER), Err(Code::TIMEOUT));
    }),
    (Rule::ImageNotHeld, |p| {
        let chain = p.chain(Mode::Fifo);
        p.present(&chain, 99, &[], Default::default()).unwrap();
    }),
    (Rule::RetiredSwapchain, |p| {
        let old = p.chain(Mode::Fifo);
        p.create(p.info(Mode::Fifo).old_swapchain(old.handle)).unwrap();
        assert_eq!(p.frame(&old), Err(Code::ERROR_OUT_OF_DATE_KHR));
    }),
    (Rule::Leak, |p| {
        p.chain(Mode::Fifo);
        p.chains.clear();
    }),
    (Rule::UnknownHandle, |p| {
        let chain = p.chain(Mode::Fifo);
        p.destroy(&chain);
        p.destroy(&chain);
    }),
    (Rule::NotEnabled, |p| {
        let chain = p.chain(Mode::Fifo);
        let mut id = vk::PresentId2KHR::default().present_ids(&[1]);
        p.frame_with(&chain, RED, vk::PresentInfoKHR::default().push_next(&mut id)).unwrap();
    }),
    (Rule::WindowInUse, |p| {
        p.chain(Mode::Fifo);
        assert_eq!(p.create(p.info(Mode::Fifo)).err(), Some(Code::ERROR_NATIVE_WINDOW_IN_USE_KHR));
    }),
    (Rule::ModeUnsupported, |p| {
        create_with(p, |it| it.present_mode(vk::PresentModeKHR::from_raw(77)))
    }),
    (Rule::ModeSwitch, |p| {
        let modes = [vk::PresentModeKHR::MAILBOX];
        present_with(p, vk::SwapchainPresentModeInfoKHR::default().present_modes(&modes));
    }),
    (Rule::ImageCount, |p| create_with(p, |it| it.min_image_count(u32::MAX))),
    (Rule::ImageExtent, |p| create_with(p, |it| it.image_extent(vk::Extent2D::default()))),
    (Rule::SwapchainParameter, |p| create_with(p, |it| it.image_format(vk::Format::R8_UNORM))),
    (Rule::PresentParameter, |p| present_with(p, vk::PresentIdKHR::default().present_ids(&[0, 0]))),
    (Rule::PresentId, |p| present_with(p, vk::PresentIdKHR::default().present_ids(&[5]))),
    (Rule::PresentRegion, |p| {
        let wide =
            [vk::RectLayerKHR::default().extent(vk::Extent2D { width: SIDE + 1, height: 1 })];
        let regions = [vk::PresentRegionKHR::default().rectangles(&wide)];
        present_with(p, vk::PresentRegionsKHR::default().regions(&regions));
    }),
    (Rule::DeviceGroup, |p| {
        let remote = vk::DeviceGroupPresentModeFlagsKHR::REMOTE;
        present_with(p, vk::DeviceGroupPresentInfoKHR::default().mode(remote));
    }),
    (Rule::QueryChain, |p| {
        let table = khr::get_surface_capabilities2::Instance::new(&p.instance).unwrap();
        let info = vk::PhysicalDeviceSurfaceInfo2KHR::default().surface(p.surface);
        let mut modes = vk::SurfacePresentModeCompatibilityKHR::default();
        let mut out = vk::SurfaceCapabilities2KHR::default().push_next(&mut modes);
        unsafe { table.get_physical_device_surface_capabilities2(p.physical, &info, &mut out) }
            .unwrap();
    }),
    (Rule::ExclusiveAcquiredTwice, |p| {
        let old = p.controlled(vk::SwapchainKHR::null());
        p.take_exclusivity(&old).unwrap();
        let heir = p.controlled(old.handle);
        p.take_exclusivity(&heir).unwrap();
    }),
    (Rule::ExclusiveNotControlled, |p| {
        let chain = p.chain(Mode::Fifo);
        assert_eq!(p.take_exclusivity(&chain), Err(Code::ERROR_INITIALIZATION_FAILED));
    }),
    (Rule::ExclusiveMonitor, |p| {
        p.new_surface(true);
        p.controlled(vk::SwapchainKHR::null());
    }),
    (Rule::ExclusiveUnsupported, |p| drop(p.controlled(vk::SwapchainKHR::null()))),
];

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn each_mistake_breaks_its_rule_and_no_other() {
    for &(rule, mistake) in MISTAKES {
        let supported = rule != Rule::ExclusiveUnsupported;
        let profile: Profile =
            format!("version = 1\nexclusive.supported = {supported}").parse().unwrap();
        let mut program = Program::start(settings().profile(profile));
        mistake(&mut program);
        assert_eq!(program.finish(), [rule]);
    }
}

#[test]
fn every_rule_has_a_mistake() {
    assert!(Rule::ALL[..27].iter().all(|rule| MISTAKES.iter().any(|mistake| mistake.0 == *rule)));
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn each_proof_that_a_present_has_ended_is_accepted() {
    let correct: [fn(&mut Program); 5] = [
        |p| two_in_flight(p, true),
        |p| retire_after(p, 4),
        |p| {
            let chain = p.chain(Mode::Mailbox);
            p.frames(&chain, 40);
        },
        |p| {
            let chain = p.chain(Mode::Fifo);
            p.frames(&chain, 2);
            unsafe { p.device.queue_wait_idle(p.queue) }.unwrap();
            p.destroy(&chain);
        },
        |p| {
            p.new_surface(true);
            let mut policy = application_control();
            let monitor = vk::SurfaceFullScreenExclusiveWin32InfoEXT::default();
            let mut monitor = monitor.hmonitor(std::ptr::without_provenance_mut(7));
            let chain = p
                .create(p.info(Mode::Fifo).push_next(&mut policy).push_next(&mut monitor))
                .unwrap();
            let table = ext::full_screen_exclusive::Device::new(&p.device).unwrap();
            for _ in 0..2 {
                p.take_exclusivity(&chain).unwrap();
                p.frames(&chain, 2);
                unsafe { table.release_full_screen_exclusive_mode(chain.handle) }.unwrap();
                assert_eq!(p.frame(&chain), Err(Code::ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT));
            }
        },
    ];
    for (seed, steps) in (0..20).zip(correct.iter().cycle()) {
        let mut program = Program::start(settings().seed(seed));
        steps(&mut program);
        program.finish_clean();
    }
}
