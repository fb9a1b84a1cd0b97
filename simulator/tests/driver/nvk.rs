//! The `wayland-desktop` display, held against Mesa's NVK under KWin.

use std::time::Duration;

use vblank_sim::{Mode, Profile};
use vblank_testbed::{Bed, Display, Driver};
use vblank_vk::{Entry, khr};
use winit::event_loop::EventLoop;
use winit::platform::wayland::EventLoopBuilderExtWayland;
use winit::raw_window_handle::{
    HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle,
};

use crate::program::*;
use crate::timed::*;

/// What a driver says to the same calls, as a line for each question.
fn answers<Host>(program: &mut Program<Host>, sleep: fn(&Program<Host>, Duration)) -> Vec<String> {
    let mut lines = Vec::new();
    let mut note = |question: &str, answer: &dyn std::fmt::Debug| {
        lines.push(format!("{question}: {answer:?}"))
    };
    let table = khr::get_surface_capabilities2::Instance::new(&program.instance).unwrap();
    let info = vk::PhysicalDeviceSurfaceInfo2KHR::default().surface(program.surface);
    let mut offer = vk::PresentTimingSurfaceCapabilitiesEXT::default();
    let mut out = vk::SurfaceCapabilities2KHR::default().push_next(&mut offer);
    unsafe { table.get_physical_device_surface_capabilities2(program.physical, &info, &mut out) }
        .unwrap();
    let plain = out.surface_capabilities;
    note(
        "extent and image counts",
        &(plain.current_extent, plain.min_image_count, plain.max_image_count),
    );
    note(
        "targets",
        &(offer.present_at_absolute_time_supported, offer.present_at_relative_time_supported),
    );
    note("stages", &(offer.present_timing_supported, offer.present_stage_queries));

    let mut timed = Timed::new(program, Mode::Fifo, 7);
    note("time domains", &timed.domains);
    note("refresh before any present", &timed.refresh());
    // The end of the queue operations is not asked for: Mesa waits for a GPU to time it, and there is none.
    let start = timed.stage_clock(OUT)[1];
    (0..7).for_each(|_| assert_eq!(timed.frame(program, timing(OUT)), Ok(Code::SUCCESS)));
    note("one present too many", &timed.frame(program, timing(OUT)));
    note("shrinking the queue", &timed.resize_queue(2));
    sleep(program, Duration::from_millis(500));
    // Its code is left out: NVK gives `SUCCESS` where the specification has `INCOMPLETE`.
    let mut results = timed.read_into(Default::default(), 3, 2).1;
    note("reading three of seven", &results.len());
    results.extend(timed.read(Default::default()));
    let shape =
        |it: &Past| (it.id, it.is_complete, Vec::from_iter(it.stages.iter().map(|stage| stage.0)));
    note("results", &Vec::from_iter(results.iter().map(shape)));
    note("reading again", &timed.read_into(Default::default(), 3, 2));

    let (duration, interval) = timed.refresh().unwrap();
    note("refresh rate and interval", &((1e9 / duration as f64).round(), interval));
    // The first frames may be dropped while the window is mapped.
    let (end, settled) = (timed.stage_clock(OUT)[1], &results[3..]);
    note(
        "display times within the run",
        &settled.iter().all(|it| [start, it.stages[0].1, end].is_sorted()),
    );
    let refreshes =
        |pair: &[Past]| (pair[1].stages[0].1 - pair[0].stages[0].1) as f64 / duration as f64;
    let is_whole = |refreshes: f64| refreshes > 0.9 && (refreshes - refreshes.round()).abs() < 0.1;
    note("whole refreshes apart", &settled.windows(2).map(refreshes).all(is_whole));

    note("shrinking it when empty", &timed.resize_queue(1));
    lines
}

#[test]
#[ignore = "needs the desktop stack: cargo xtask desktop"]
fn desktop_present_timing_answers_as_nvk_s_does() {
    Bed::new(Driver::Nvk).display(Display::Kwin).run(|_| {
        let events = EventLoop::builder().with_any_thread(true).build().unwrap();
        #[expect(deprecated, reason = "the test handles no events")]
        let window = events.create_window(Default::default()).unwrap();
        let (RawDisplayHandle::Wayland(display), RawWindowHandle::Wayland(handle)) =
            (window.display_handle().unwrap().as_raw(), window.window_handle().unwrap().as_raw())
        else {
            panic!("the window is not on Wayland")
        };
        let loader = unsafe { Entry::load() }.unwrap();
        let mut real = Program::connect(&loader, ());
        let info = vk::WaylandSurfaceCreateInfoKHR {
            display: display.display.as_ptr(),
            surface: handle.surface.as_ptr(),
            ..Default::default()
        };
        let table = khr::wayland_surface::Instance::new(&real.instance).unwrap();
        real.surface = unsafe { table.create_wayland_surface(&info, None) }.unwrap();
        let real = answers(&mut real, |_, time| std::thread::sleep(time));
        println!("{real:#?}");

        let settings =
            settings().profile(Profile::built_in("wayland-desktop").unwrap()).pixels(false);
        let mut simulated = Program::on(settings.start(&loader).unwrap());
        assert_eq!(answers(&mut simulated, |program, time| program.sim.spend(time)), real);
        simulated.finish_clean();
    });
}
