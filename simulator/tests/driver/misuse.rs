//! Faulty programs are caught, and correct ones are not.

use std::collections::BTreeSet;
use std::path::Path;

use vblank_sim::{Fault, Mode, Profile, Rule};
use vblank_testbed::Driver;
use vblank_vk::{ext, khr, v1_2};

use crate::pass::Pass;
use crate::program::*;
use crate::timed::{OUT, Timed, timing};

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

/// Three sets of objects take turns on two images, and only present fences say when one is free.
fn paced_by_present_fences(program: &mut Program) {
    let chain = program.create(program.info(Mode::Fifo).min_image_count(2)).unwrap();
    let mut slots = [(); 3].map(|()| (program.semaphore(), None));
    for frame in 0..9 {
        let (ready, fence) = &mut slots[frame % 3];
        if let Some(fence) = *fence {
            program.wait(fence, FOREVER).unwrap();
        }
        let (swapchains, none) = (&program.swapchains, vk::Fence::null());
        let acquired =
            unsafe { swapchains.acquire_next_image(chain.handle, FOREVER, *ready, none) };
        let image = acquired.unwrap().0 as usize;
        let (commands, rendered) = (program.record(&chain, image, RED), [chain.rendered[image]]);
        program.submit(commands.unwrap(), &[*ready], &rendered).unwrap();
        let fences = [*fence.insert(program.fence())];
        let mut fences = vk::SwapchainPresentFenceInfoKHR::default().fences(&fences);
        let extra = vk::PresentInfoKHR::default().push_next(&mut fences);
        program.present(&chain, image, &rendered, extra).unwrap();
    }
}

/// Two frames each signal their number. It waits for `value`, and frees the second's commands.
fn paced_by_timeline(program: &mut Program, value: u64) {
    let (chain, table) = (program.chain(Mode::Fifo), v1_2::Device::new(&program.device).unwrap());
    let mut kind =
        vk::SemaphoreTypeCreateInfo::default().semaphore_type(vk::SemaphoreType::TIMELINE);
    let info = vk::SemaphoreCreateInfo::default().push_next(&mut kind);
    let timeline = [unsafe { program.device.create_semaphore(&info, None) }.unwrap()];
    program.semaphores.extend(timeline);
    let [_, commands] = [[1], [2]].map(|number| {
        let begun = program.begin_frame(&chain);
        let mut values =
            vk::TimelineSemaphoreSubmitInfo::default().signal_semaphore_values(&number);
        let submit = vk::SubmitInfo::default().signal_semaphores(&timeline).push_next(&mut values);
        unsafe { program.device.queue_submit(program.queue, &[submit], vk::Fence::null()) }
            .unwrap();
        program.end_frame(&chain, begun).unwrap();
        begun.commands
    });
    let values = [value];
    let reached = vk::SemaphoreWaitInfo::default().semaphores(&timeline).values(&values);
    assert_eq!(unsafe { table.wait_semaphores(&reached, FOREVER) }, Ok(Code::SUCCESS));
    unsafe { program.device.free_command_buffers(program.pool, &[commands]) };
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

/// Goes on acquiring after a fault, with this between one try and the next.
fn ignore(program: &mut Program, fault: Fault, between: fn(&Program)) {
    let chain = program.chain(Mode::Fifo);
    program.sim.inject(fault);
    for _ in 0..20 {
        program.frame(&chain).unwrap_err();
        between(program);
    }
}

/// Acts on a frame that has ended, though the program has not seen it do so.
fn too_soon(program: &mut Program, act: fn(&mut Program, Begun)) {
    let chain = program.chain(Mode::SharedDemand);
    let begun = program.begin_frame(&chain);
    program.end_frame(&chain, begun).unwrap();
    act(program, begun);
}

fn calibrate(program: &Program, domains: &[vk::TimeDomainKHR]) {
    let infos: Vec<_> = domains
        .iter()
        .map(|&it| vk::CalibratedTimestampInfoKHR::default().time_domain(it))
        .collect();
    let table = khr::calibrated_timestamps::Device::new(&program.device).unwrap();
    unsafe { table.get_calibrated_timestamps(&infos) }.unwrap();
}

const PRESENT: vk::ImageLayout = vk::ImageLayout::PRESENT_SRC_KHR;

/// A frame that a render pass draws, after which its framebuffer is destroyed.
fn render_pass_frame(program: &mut Program, final_layout: vk::ImageLayout, waits_first: bool) {
    let chain = program.chain(Mode::Fifo);
    let (image, ready) = program.acquire(&chain, FOREVER).unwrap();
    let (pass, rendered) =
        (Pass::new(program, &chain, image, final_layout), [chain.rendered[image]]);
    let fence = program.submit(pass.record(program), &[ready], &rendered).unwrap();
    program.present(&chain, image, &rendered, Default::default()).unwrap();
    if waits_first {
        program.wait(fence, FOREVER).unwrap();
    }
    pass.destroy(program);
}

type Mistake = fn(&mut Program);

const MISTAKES: &[(Rule, Mistake)] = &[
    (Rule::SemaphoreReused, |p| two_in_flight(p, false)),
    (Rule::SwapchainDestroyedEarly, |p| retire_after(p, 0)),
    (Rule::ObjectInUse, |p| paced_by_timeline(p, 1)),
    (Rule::SemaphoreDestroyedEarly, |p| {
        let chain = p.chain(Mode::Fifo);
        let begun = p.begin_frame(&chain);
        p.end_frame(&chain, begun).unwrap();
        p.wait(begun.fence, FOREVER).unwrap();
        p.semaphores.retain(|&it| it != chain.rendered[begun.image]);
        unsafe { p.device.destroy_semaphore(chain.rendered[begun.image], None) };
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
    (Rule::Leak, |p| {
        let chain = p.chain(Mode::Fifo);
        let pass = Pass::new(p, &chain, 0, PRESENT);
        Pass { framebuffer: vk::Framebuffer::null(), ..pass }.destroy(p);
    }),
    (Rule::ImageLayout, |p| render_pass_frame(p, vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL, true)),
    (Rule::ObjectInUse, |p| render_pass_frame(p, PRESENT, false)),
    (Rule::UnknownHandle, |p| {
        // The commands are recorded, which is enough, and never run.
        let chain = p.chain(Mode::Fifo);
        let pass = Pass::new(p, &chain, 0, PRESENT);
        p.destroy(&chain);
        pass.record(p);
        pass.destroy(p);
    }),
    (Rule::Leak, |p| {
        // The new surface is of the same window, so `oldSwapchain` is right.
        p.new_surface(true);
        let old = p.chain(Mode::Fifo);
        p.new_surface(true);
        p.create(p.info(Mode::Fifo).old_swapchain(old.handle)).unwrap();
        p.chains.retain(|&it| it != old.handle);
    }),
    (Rule::OutOfDateIgnored, |p| ignore(p, Fault::OutOfDate, |_| {})),
    (Rule::SurfaceLostIgnored, |p| ignore(p, Fault::SurfaceLost, |_| {})),
    (Rule::FenceNeverSubmitted, |p| {
        let (chain, fence) = (p.chain(Mode::Fifo), p.fence());
        unsafe { p.device.reset_fences(&[fence]) }.unwrap();
        p.sim.inject(Fault::OutOfDate);
        p.acquire(&chain, FOREVER).unwrap_err();
        (0..10).for_each(|_| assert_eq!(p.wait(fence, 100_000_000), Ok(Code::TIMEOUT)));
    }),
    (Rule::ImageLayout, |p| {
        let chain = Chain { layout: vk::ImageLayout::GENERAL, ..p.chain(Mode::Fifo) };
        p.frames(&chain, 1);
    }),
    (Rule::ImageLayout, |p| {
        let chain = p.chain(Mode::Fifo);
        let (image, ready) = p.acquire(&chain, FOREVER).unwrap();
        p.present(&chain, image, &[ready], Default::default()).unwrap();
    }),
    (Rule::ImageNotWaited, |p| {
        let chain = p.chain(Mode::Fifo);
        let (image, _) = p.acquire(&chain, FOREVER).unwrap();
        p.draw(&chain, image, RED, &[], &[]).unwrap();
    }),
    (Rule::ImageNotHeld, |p| {
        let chain = p.chain(Mode::Fifo);
        let (image, ready) = p.acquire(&chain, FOREVER).unwrap();
        p.draw(&chain, (image + 1) % 3, RED, &[ready], &[]).unwrap();
    }),
    (Rule::PresentNotSynchronized, |p| {
        let chain = p.chain(Mode::Fifo);
        let begun = p.begin_frame(&chain);
        p.present(&chain, begun.image, &[], Default::default()).unwrap();
    }),
    (Rule::SemaphoreReused, |p| {
        let chain = p.chain(Mode::Fifo);
        let (image, ready) = p.acquire(&chain, FOREVER).unwrap();
        p.draw(&chain, image, RED, &[ready], &chain.rendered[..1]).unwrap();
        p.draw(&chain, image, RED, &[], &chain.rendered[..1]).unwrap();
    }),
    (Rule::ObjectInUse, |p| {
        too_soon(p, |p, it| unsafe { p.device.free_command_buffers(p.pool, &[it.commands]) })
    }),
    (Rule::ObjectInUse, |p| {
        too_soon(p, |p, _| {
            unsafe { p.device.reset_command_pool(p.pool, Default::default()) }.unwrap()
        })
    }),
    (Rule::ObjectInUse, |p| too_soon(p, |p, it| _ = p.submit(it.commands, &[], &[]))),
    (Rule::ObjectInUse, |p| {
        too_soon(p, |p, it| {
            p.semaphores.retain(|&other| other != it.ready);
            unsafe { p.device.destroy_semaphore(it.ready, None) };
        })
    }),
    (Rule::FenceInUse, |p| {
        too_soon(p, |p, it| unsafe { p.device.reset_fences(&[it.fence]) }.unwrap())
    }),
    (Rule::PresentTiming, |p| {
        let mut timed = Timed::new(p, Mode::Fifo, 4);
        timed.domain_id += 9;
        timed.frame(p, timing(OUT));
    }),
    (Rule::PresentTiming, |p| {
        Timed::new(p, Mode::Mailbox, 4)
            .frame(p, timing(OUT).target_time(1).target_time_domain_present_stage(OUT));
    }),
    (Rule::PresentTiming, |p| {
        _ = Timed::new(p, Mode::Fifo, 4).frame(p, timing(OUT).target_time(1))
    }),
    (Rule::PresentTiming, |p| {
        let mut timed = Timed::new(p, Mode::Fifo, 4);
        timed.frame(p, timing(OUT));
        timed.read_into(Default::default(), 1, 0);
    }),
    (Rule::NotEnabled, |p| {
        let (chain, table) =
            (p.chain(Mode::Fifo), ext::present_timing::Device::new(&p.device).unwrap());
        unsafe { table.set_swapchain_present_timing_queue_size(chain.handle, 4) }.unwrap();
    }),
    (Rule::Calibration, |p| _ = Timed::new(p, Mode::Fifo, 4).stage_clock(Default::default())),
    (Rule::Calibration, |p| calibrate(p, &[vk::TimeDomainKHR::CLOCK_MONOTONIC; 2])),
    (Rule::Calibration, |p| calibrate(p, &[vk::TimeDomainKHR::QUERY_PERFORMANCE_COUNTER])),
    (Rule::Calibration, |p| calibrate(p, &[vk::TimeDomainKHR::PRESENT_STAGE_LOCAL_EXT])),
];

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn each_mistake_breaks_its_rule_and_no_other() {
    for &(rule, mistake) in MISTAKES {
        let supported = rule != Rule::ExclusiveUnsupported;
        let profile: Profile = if supported {
            Profile::default()
        } else {
            "version = 1\nexclusive.supported = false".parse().unwrap()
        };
        let mut program = Program::start(settings().profile(profile));
        mistake(&mut program);
        assert_eq!(program.finish(), [rule]);
    }
}

#[test]
fn every_rule_has_a_mistake() {
    assert!(Rule::ALL.iter().all(|rule| MISTAKES.iter().any(|mistake| mistake.0 == *rule)));
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn each_proof_that_a_present_has_ended_is_accepted() {
    let correct: [fn(&mut Program); 14] = [
        |p| {
            let (chain, fence) = (p.chain(Mode::Fifo), p.fence());
            p.frames(&chain, 2);
            unsafe { p.device.queue_submit(p.queue, &[], fence) }.unwrap();
            p.wait(fence, FOREVER).unwrap();
            p.destroy(&chain);
        },
        // The image of a later present has come back, though that of the first may not have.
        |p| {
            let chain = p.create(p.info(Mode::Mailbox).min_image_count(8)).unwrap();
            let (first, ready) = p.acquire(&chain, FOREVER).unwrap();
            let own = unsafe { p.device.create_semaphore(&Default::default(), None) }.unwrap();
            p.draw(&chain, first, RED, &[ready], &[own]).unwrap();
            p.present(&chain, first, &[own], Default::default()).unwrap();
            let mut seen = vec![];
            while seen.last().is_none_or(|last| seen.iter().filter(|it| *it == last).count() < 2) {
                let begun = p.begin_frame(&chain);
                p.wait(begun.fence, FOREVER).unwrap();
                p.end_frame(&chain, begun).unwrap();
                seen.push(begun.image);
            }
            unsafe { p.device.destroy_semaphore(own, None) };
        },
        |p| render_pass_frame(p, PRESENT, true),
        // It looks at the surface each time, as while it waits for its window.
        |p| ignore(p, Fault::OutOfDate, |p| _ = p.capabilities()),
        // A timeout on an unused fence proves nothing when no acquire has failed.
        |p| {
            let fence = p.fence();
            (0..3).for_each(|_| assert_eq!(p.wait(fence, 1_000_000_000), Ok(Code::TIMEOUT)));
        },
        // The host waits for the rendering, so the present need not.
        |p| {
            let chain = p.chain(Mode::Fifo);
            let (image, ready) = p.acquire(&chain, FOREVER).unwrap();
            p.draw(&chain, image, RED, &[ready], &[]).unwrap();
            p.present(&chain, image, &[], Default::default()).unwrap();
        },
        // An image that comes back is presented again as it is.
        |p| {
            let (chain, mut drawn) = (p.chain(Mode::Fifo), Vec::new());
            for _ in 0..9 {
                let (image, mut ready) = p.acquire(&chain, FOREVER).unwrap();
                if !drawn.contains(&image) {
                    p.submit(
                        p.record(&chain, image, RED).unwrap(),
                        &[ready],
                        &[chain.rendered[image]],
                    )
                    .unwrap();
                    ready = chain.rendered[image];
                    drawn.push(image);
                }
                p.present(&chain, image, &[ready], Default::default()).unwrap();
            }
        },
        |p| two_in_flight(p, true),
        |p| retire_after(p, 1),
        |p| paced_by_timeline(p, 2),
        paced_by_present_fences,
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
    for (seed, steps) in (0..42).zip(correct.iter().cycle()) {
        let mut program = Program::start(settings().seed(seed));
        steps(&mut program);
        program.finish_clean();
    }
}

/// The validation layer holds the name of each valid usage statement.
#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn every_vuid_in_the_source_is_one_of_the_specification() {
    fn vuids_in(text: &[u8]) -> BTreeSet<&[u8]> {
        let words = text.split(|&byte| !(byte.is_ascii_alphanumeric() || b"-_".contains(&byte)));
        words.filter(|word| word.starts_with(b"VUID-")).collect()
    }
    fn source(path: &Path) -> Vec<u8> {
        let Ok(entries) = path.read_dir() else { return std::fs::read(path).unwrap() };
        entries.flat_map(|entry| source(&entry.unwrap().path())).collect()
    }
    let layer = Driver::SwiftShader.manifest().with_file_name("libVkLayer_khronos_validation.so");
    let (layer, mut ours) = (std::fs::read(layer).unwrap(), source(Path::new("src")));
    ours.extend(b" VUID-vkQueuePresentKHR-planted-00000");
    let (known, ours) = (vuids_in(&layer), vuids_in(&ours));
    let unknown: Vec<_> = ours.difference(&known).map(|it| String::from_utf8_lossy(it)).collect();
    assert_eq!(unknown, ["VUID-vkQueuePresentKHR-planted-00000"]);
    assert!(ours.len() > 100, "{}", ours.len());
}
