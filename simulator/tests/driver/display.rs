//! What a correct program sees, and what reaches the screen.

use std::time::Duration;

use vblank_sim::{Clock, EventKind, Mode, Profile};
use vblank_testbed::{Bed, Driver};
use vblank_vk::{Entry, ext, google, khr};

use crate::program::*;

const REFRESH: Duration = Duration::from_millis(10);

/// The screen's colours from the top, each with its number of rows.
fn bands(program: &Program) -> Vec<([u8; 4], usize)> {
    let Some(screen) = program.sim.screen() else { return Vec::new() };
    let column: Vec<_> = (0..).map_while(|y| screen.pixel(3, y)).collect();
    column.chunk_by(PartialEq::eq).map(|rows| (rows[0], rows.len())).collect()
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn fifo_shows_each_picture_whole_at_its_blank_in_every_format() {
    let mut program = Program::start(settings().frame_time(Duration::ZERO));
    let (physical, surface) = (program.physical, program.surface);
    let formats =
        unsafe { program.surfaces.get_physical_device_surface_formats(physical, surface) }.unwrap();
    assert_eq!(formats.len(), 6);
    let (mut old, mut before) = (vk::SwapchainKHR::null(), Vec::new());
    for vk::SurfaceFormatKHR { format, color_space } in formats {
        let info = program.info(Mode::Fifo).image_format(format).image_color_space(color_space);
        let chain = program.create(info.old_swapchain(old)).unwrap();
        for color in [RED, BLUE] {
            program.frame_with(&chain, color, Default::default()).unwrap();
        }
        for color in [RED, BLUE] {
            assert_eq!(bands(&program), before, "{format:?}");
            program.sim.spend(REFRESH);
            before = vec![(color, 20)];
        }
        assert_eq!(program.sim.screen().unwrap().format(), format);
        old = chain.handle;
    }
    program.finish_clean();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn immediate_tears_where_the_scan_is() {
    let mut program = Program::start(settings().frame_time(REFRESH / 4));
    let chain = program.chain(Mode::Immediate);
    for color in [RED, BLUE, RED] {
        program.frame_with(&chain, color, Default::default()).unwrap();
    }
    assert_eq!(bands(&program), [(RED, 10), (BLUE, 5), (RED, 5)]);
    program.sim.spend(REFRESH);
    assert_eq!(bands(&program), [(RED, 20)]);
    program.finish_clean();
}

fn shared_image_without_a_second_present(mut program: Program, mode: Mode, seen: [u8; 4]) {
    let chain = program.chain(mode);
    program.frames(&chain, 1);
    program.draw(&chain, 0, BLUE, &[], &[]).unwrap();
    assert_eq!(bands(&program), [(RED, 20)]);
    program.sim.spend(REFRESH);
    assert_eq!(bands(&program), [(seen, 20)], "{mode}");
    program.finish_clean();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn only_continuous_refresh_shows_drawing_with_no_present_and_calls_down_are_valid() {
    // The layer is beneath the simulator here, and judges what it does to the driver.
    Bed::new(Driver::Lavapipe).run(|_| {
        let start = || Program::on(settings().start(&unsafe { Entry::load() }.unwrap()).unwrap());
        shared_image_without_a_second_present(start(), Mode::SharedDemand, RED);
        shared_image_without_a_second_present(start(), Mode::SharedContinuous, BLUE);
        let mut program = start();
        let chain = program.chain(Mode::Fifo);
        program.frames(&chain, 8);
        program.finish_clean();
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn simulators_run_side_by_side_and_the_seed_orders_their_images() {
    let order = |seed| {
        let mut program = Program::start(settings().seed(seed));
        let chain = program.create(program.info(Mode::Mailbox).min_image_count(6)).unwrap();
        program.frames(&chain, 20);
        let order = program.events(|kind| match kind {
            EventKind::Acquired { image, .. } => Some(*image),
            _ => None,
        });
        program.finish_clean();
        order
    };
    let threads = [1, 1, 2].map(|seed| std::thread::spawn(move || order(seed)));
    let [first, same, other] = threads.map(|thread| thread.join().unwrap());
    assert!(first.len() == 20 && first == same && first != other);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn polling_makes_progress_on_both_clocks() {
    for clock in [Clock::Virtual, Clock::Real] {
        let mut program = Program::start(settings().clock(clock));
        let chain = program.chain(Mode::Fifo);
        program.frames(&chain, 2);
        let fences = [program.fence()];
        let mut fenced = vk::SwapchainPresentFenceInfoKHR::default().fences(&fences);
        program
            .frame_with(&chain, BLUE, vk::PresentInfoKHR::default().push_next(&mut fenced))
            .unwrap();
        let start = std::time::Instant::now();
        while unsafe { program.device.get_fence_status(fences[0]) } == Ok(Code::NOT_READY) {
            assert!(start.elapsed().as_secs() < 60, "the fence never signals");
        }
        assert_eq!(bands(&program), [(BLUE, 20)], "the fence waits for the frame to be shown");
        program.finish_clean();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_two_present_waits_differ_on_a_replaced_frame() {
    let mut program = Program::start(settings());
    let flags =
        vk::SwapchainCreateFlagsKHR::PRESENT_ID_2 | vk::SwapchainCreateFlagsKHR::PRESENT_WAIT_2;
    let chain = program.create(program.info(Mode::Mailbox).flags(flags)).unwrap();
    let start = program.sim.now();
    for ids in [[1], [2]] {
        let mut id = vk::PresentId2KHR::default().present_ids(&ids);
        program.frame_with(&chain, RED, vk::PresentInfoKHR::default().push_next(&mut id)).unwrap();
    }
    let first = khr::present_wait::Device::new(&program.device).unwrap();
    let second = khr::present_wait2::Device::new(&program.device).unwrap();
    unsafe {
        let info = vk::PresentWait2InfoKHR::default().present_id(1);
        assert_eq!(second.wait_for_present2(chain.handle, &info), Ok(Code::SUCCESS));
        assert_eq!(first.wait_for_present(chain.handle, 1, 0), Ok(Code::TIMEOUT));
        assert_eq!(first.wait_for_present(chain.handle, 1, FOREVER), Ok(Code::SUCCESS));
    }
    assert_eq!(program.sim.now() - start, REFRESH);
    program.finish_clean();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_target_time_is_kept_and_reported_once_with_the_metadata_in_force() {
    let mut program = Program::start(settings());
    let chain = program.chain(Mode::FifoLatestReady);
    let metadata = [vk::HdrMetadataEXT::default().max_luminance(600.0)];
    let hdr = ext::hdr_metadata::Device::new(&program.device).unwrap();
    unsafe { hdr.set_hdr_metadata(&[chain.handle], &metadata) }.unwrap();
    let start = program.sim.now();
    let after = |ms| (start + Duration::from_millis(ms)).as_nanos() as u64;
    let times = [vk::PresentTimeGOOGLE { present_id: 9, desired_present_time: after(25) }];
    let mut times = vk::PresentTimesInfoGOOGLE::default().times(&times);
    program.frame_with(&chain, RED, vk::PresentInfoKHR::default().push_next(&mut times)).unwrap();
    program.sim.spend(REFRESH * 5);

    let table = google::display_timing::Device::new(&program.device).unwrap();
    let read = || -> Vec<_> {
        let records = unsafe { table.get_past_presentation_timing(chain.handle) }.unwrap().0;
        records
            .iter()
            .map(|it| (it.present_id, it.earliest_present_time, it.actual_present_time))
            .collect()
    };
    assert_eq!([read(), read()], [vec![(9, after(10), after(30))], Vec::new()]);
    let luminance = program.events(|kind| match kind {
        EventKind::HdrMetadata { metadata, .. } => Some(metadata.max_luminance),
        _ => None,
    });
    assert_eq!(luminance, [600.0]);
    program.finish_clean();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn capabilities_differ_by_mode_and_by_policy() {
    let program = Program::start(settings().profile(Profile::built_in("deep-mailbox").unwrap()));
    let physical = program.physical;
    let table = khr::get_surface_capabilities2::Instance::new(&program.instance).unwrap();
    let exclusive =
        unsafe { ext::full_screen_exclusive::Instance::new(&program.instance, physical) }.unwrap();
    let ask = |surface, mode: Mode, mut policy: vk::SurfaceFullScreenExclusiveInfoEXT<'_>| unsafe {
        let mut mode = vk::SurfacePresentModeKHR::default().present_mode(mode.to_vk());
        let info = vk::PhysicalDeviceSurfaceInfo2KHR::default().surface(surface);
        let (info, mut out) =
            (info.push_next(&mut mode).push_next(&mut policy), Default::default());
        table.get_physical_device_surface_capabilities2(physical, &info, &mut out).unwrap();
        let modes = exclusive.get_physical_device_surface_present_modes2(physical, &info).unwrap();
        (out.surface_capabilities.min_image_count, modes.len())
    };
    assert_eq!(ask(program.surface, Mode::Fifo, Default::default()), (2, 3));
    assert_eq!(ask(program.surface, Mode::Mailbox, Default::default()), (4, 3));
    assert_eq!(ask(program.surface, Mode::Fifo, application_control()), (3, 4));
    assert_eq!(ask(vk::SurfaceKHR::null(), Mode::Fifo, Default::default()), (u32::MAX, 1));
    program.finish_clean();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_driver_s_own_presenting_is_hidden_and_simulators_do_not_nest() {
    let settings = settings().profile(Profile::built_in("fifo-only").unwrap());
    let sim = unsafe { settings.start_on_driver(Driver::SwiftShader.manifest()) }.unwrap();
    let listed =
        format!("{:?}", unsafe { sim.entry().enumerate_instance_extension_properties(None) });
    assert_eq!(listed.matches("VK_KHR_surface\"").count(), 1, "{listed}");
    assert!(!listed.contains("surfaceless") && !listed.contains("maintenance"), "{listed}");
    assert!(settings.start(&sim.entry()).unwrap_err().to_string().contains("another simulator"));
}
