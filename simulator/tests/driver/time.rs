//! GPU time, the compositor's lead, variable refresh, and what present timing says of them.

use std::time::Duration;

use vblank_sim::{Builder, Clock, EventKind, Mode, Profile};
use vblank_testbed::Driver;
use vblank_vk::vk::{
    PastPresentationTimingFlagsEXT as Allow, PresentStageFlagsEXT as Stages,
    PresentTimingInfoFlagsEXT as Flags,
};
use vblank_vk::{ext, v1_2};

use crate::program::*;
use crate::timed::*;

const MS: u64 = 1_000_000;

fn ms(count: u64) -> Duration {
    Duration::from_millis(count)
}

/// A program whose presents cost it no time, and a function that gives the milliseconds since its start.
fn start(settings: Builder) -> (Program, impl Fn(u64) -> u64) {
    let program = Program::start(settings.frame_time(Duration::ZERO));
    let start = program.sim.now().as_nanos() as u64;
    (program, move |time: u64| time.saturating_sub(start) / MS)
}

fn now(program: &Program) -> u64 {
    program.sim.now().as_nanos() as u64
}

fn shown(program: &Program) -> Vec<u64> {
    program.sim.spend(ms(200));
    let report = program.sim.report();
    let shown =
        report.events().iter().filter(|event| matches!(event.kind, EventKind::Shown { .. }));
    shown.map(|event| event.time.as_nanos() as u64).collect()
}

fn at_100_hz() -> Profile {
    Profile::default().with_refresh(100.0).unwrap()
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn scripted_gpu_time_overlaps_the_program_and_delays_fences_and_frames() {
    let (mut program, since) = start(settings().gpu_times([ms(14), ms(3), ms(25)]));
    let chain = program.create(program.info(Mode::Fifo).min_image_count(4)).unwrap();
    let frames = [(); 3].map(|()| {
        let begun = program.begin_frame(&chain);
        program.end_frame(&chain, begun).unwrap();
        begun.fence
    });
    assert_eq!(since(now(&program)), 0, "a present does not wait for rendering");
    assert_eq!(program.wait(frames[0], 5 * MS), Ok(Code::TIMEOUT));
    assert_eq!(since(now(&program)), 5);
    program.wait(frames[1], FOREVER).unwrap();
    assert_eq!(since(now(&program)), 17);
    unsafe { program.device.queue_wait_idle(program.queue) }.unwrap();
    assert_eq!(since(now(&program)), 42);
    assert_eq!(Vec::from_iter(shown(&program).into_iter().map(since)), [20, 30, 50]);
    program.finish_clean();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_timeline_semaphore_moves_when_the_simulated_gpu_is_done() {
    let (mut program, since) = start(settings());
    program.sim.set_gpu_time(ms(7));
    let (chain, table) = (program.chain(Mode::Fifo), v1_2::Device::new(&program.device).unwrap());
    program.begin_frame(&chain);
    unsafe {
        let mut kind =
            vk::SemaphoreTypeCreateInfo::default().semaphore_type(vk::SemaphoreType::TIMELINE);
        let info = vk::SemaphoreCreateInfo::default().push_next(&mut kind);
        let timeline = [program.device.create_semaphore(&info, None).unwrap()];
        program.semaphores.extend(timeline);
        let mut values = vk::TimelineSemaphoreSubmitInfo::default().signal_semaphore_values(&[1]);
        let submit = vk::SubmitInfo::default().signal_semaphores(&timeline).push_next(&mut values);
        program.device.queue_submit(program.queue, &[submit], vk::Fence::null()).unwrap();
        assert_eq!(table.get_semaphore_counter_value(timeline[0]), Ok(0));
        let reached = vk::SemaphoreWaitInfo::default().semaphores(&timeline).values(&[1]);
        assert_eq!(table.wait_semaphores(&reached, FOREVER), Ok(Code::SUCCESS));
    }
    assert_eq!(since(now(&program)), 7);
    program.finish_clean();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn on_the_real_clock_a_present_returns_while_the_next_driver_renders() {
    // Lavapipe would not do: its own submissions wait for the semaphores that they are given.
    let settings = settings().clock(Clock::Real);
    let mut program =
        Program::on(unsafe { settings.start_on_driver(Driver::SwiftShader.manifest()) }.unwrap());
    let chain = program.chain(Mode::Immediate);
    let one =
        vk::CommandBufferAllocateInfo::default().command_pool(program.pool).command_buffer_count(1);
    unsafe {
        // The queue cannot go on until the host sets this event.
        let event = program.device.create_event(&Default::default(), None).unwrap();
        let commands = program.device.allocate_command_buffers(&one).unwrap()[0];
        let (host, all) = (vk::PipelineStageFlags::HOST, vk::PipelineStageFlags::ALL_COMMANDS);
        program.device.begin_command_buffer(commands, &Default::default()).unwrap();
        program.device.cmd_wait_events(commands, &[event], host, all, &[], &[], &[]);
        program.device.end_command_buffer(commands).unwrap();
        program.submit(commands, &[], &[]).unwrap();
        let begun = program.begin_frame(&chain);
        assert_eq!(program.end_frame(&chain, begun), Ok(Code::SUCCESS));
        let set_at = now(&program);
        program.device.set_event(event).unwrap();
        program.device.device_wait_idle().unwrap();
        assert!(matches!(shown(&program)[..], [at] if at >= set_at));
        assert_eq!(program.sim.screen().unwrap().pixel(0, 0), Some(RED));
        program.device.destroy_event(event, None);
    }
    program.finish_clean();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_compositor_takes_only_the_frames_that_are_ready_its_lead_before_the_blank() {
    let cases = [
        (Mode::Fifo, [6, 18], [10, 30]),
        (Mode::Mailbox, [6, 8], [10, 20]),
        (Mode::Immediate, [6, 8], [6, 8]),
    ];
    for (mode, presents, expected) in cases {
        let (mut program, since) =
            start(settings().profile(at_100_hz().with_compositor_lead(ms(3)).unwrap()));
        let (chain, start) = (program.chain(mode), program.sim.now());
        for at in presents {
            program.sim.clock().sleep_until(start + ms(at));
            program.frames(&chain, 1);
        }
        assert_eq!(Vec::from_iter(shown(&program).into_iter().map(since)), expected, "{mode}");
        program.finish_clean();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn present_timing_tells_a_fixed_rate_from_a_variable_one() {
    let variable = at_100_hz().with_variable_refresh(40.0, 100.0).unwrap();
    for (profile, interval, steps) in
        [(at_100_hz(), 10 * MS, [10, 20, 10]), (variable, u64::MAX, [13; 3])]
    {
        let (mut program, _) = start(settings().profile(profile));
        let mut timed = Timed::new(&mut program, Mode::Fifo, 8);
        assert_eq!(timed.refresh(), None);
        for _ in 0..5 {
            program.sim.spend(ms(13));
            timed.frame(&mut program, timing(OUT)).unwrap();
        }
        assert_eq!(timed.refresh(), Some((10 * MS, interval)));
        let shown = shown(&program);
        assert_eq!(
            Vec::from_iter(timed.read(Allow::default()).iter().map(|it| it.stages[0].1)),
            shown
        );
        assert_eq!(
            Vec::from_iter(shown[1..].windows(2).map(|pair| (pair[1] - pair[0]) / MS)),
            steps
        );
        program.finish_clean();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn each_stage_has_its_time_and_a_dropped_frame_only_the_first() {
    let profile = at_100_hz().with_compositor_lead(ms(3)).unwrap();
    let (mut program, since) = start(settings().profile(profile).gpu_time(ms(2)));
    let mut timed = Timed::new(&mut program, Mode::Mailbox, 2);
    let all = END | Stages::REQUEST_DEQUEUED | OUT | Stages::IMAGE_FIRST_PIXEL_VISIBLE;
    let read = |timed: &Timed, flags| -> Vec<_> {
        let times = |past: &Past| Vec::from_iter(past.stages.iter().map(|it| since(it.1)));
        timed.read(flags).iter().map(|it| (it.id, times(it), it.is_complete)).collect()
    };
    (0..2).for_each(|_| assert_eq!(timed.frame(&mut program, timing(all)), Ok(Code::SUCCESS)));
    program.sim.spend(ms(3));
    assert_eq!(read(&timed, Allow::default()), []);
    for _until_complete in 0..2 {
        assert_eq!(read(&timed, Allow::ALLOW_PARTIAL_RESULTS), [(1, vec![2], false)]);
    }
    assert_eq!(timed.resize_queue(1), Code::NOT_READY);
    assert_eq!(
        timed.frame(&mut program, timing(all)),
        Err(Code::ERROR_PRESENT_TIMING_QUEUE_FULL_EXT)
    );
    program.sim.spend(ms(10));
    assert_eq!(timed.read_into(Allow::default(), 0, 4).0, Code::INCOMPLETE);
    assert_eq!(
        read(&timed, Allow::default()),
        [(1, vec![2, 0, 0, 0], true), (2, vec![4, 7, 10, 10], true)]
    );
    assert_eq!(
        (read(&timed, Allow::default()), timed.resize_queue(1)),
        (Vec::new(), Code::SUCCESS)
    );
    assert_ne!(timed.stage_clock(END)[0], timed.stage_clock(OUT)[0]);
    assert_eq!(timed.stage_clock(OUT)[1], now(&program));
    program.finish_clean();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn results_overtake_each_other_only_if_allowed_to() {
    let (mut program, _) = start(settings());
    let mut timed = Timed::new(&mut program, Mode::Fifo, 4);
    for stages in [OUT, END] {
        timed.frame(&mut program, timing(stages)).unwrap();
    }
    let ids = |flags| Vec::from_iter(timed.read(flags).iter().map(|it| it.id));
    assert_eq!([ids(Allow::default()), ids(Allow::ALLOW_OUT_OF_ORDER_RESULTS)], [vec![], vec![2]]);
    program.finish_clean();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn targets_hold_frames_back() {
    let (relative, nearest) =
        (Flags::PRESENT_AT_RELATIVE_TIME, Flags::PRESENT_AT_NEAREST_REFRESH_CYCLE);
    let cases = [
        (Flags::default(), [22, 50], [30, 50]),
        (nearest, [22, 56], [20, 60]),
        // A swapchain's first relative target has nothing to count from.
        (relative, [40, 21], [10, 40]),
        (relative | nearest, [40, 21], [10, 30]),
    ];
    for (flags, targets, expected) in cases {
        let (mut program, since) = start(settings());
        let mut timed = Timed::new(&mut program, Mode::Fifo, 0);
        let origin = if flags.contains(relative) { 0 } else { timed.stage_clock(OUT)[0] };
        for target in targets {
            let aimed = timing(Stages::default()).flags(flags).target_time(origin + target * MS);
            timed.frame(&mut program, aimed.target_time_domain_present_stage(OUT)).unwrap();
        }
        assert_eq!(Vec::from_iter(shown(&program).into_iter().map(since)), expected, "{flags:?}");
        program.finish_clean();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_stored_profile_gains_no_extension() {
    let has_timing = |profile: Profile| {
        let program = Program::start(settings().profile(profile));
        let has = ext::present_timing::Device::new(&program.device).is_ok();
        program.finish_clean();
        has
    };
    assert!(has_timing(Profile::default()) && !has_timing("version = 1".parse().unwrap()));
}
