//! What each fault does, and for how long.

use std::time::Duration;

use vblank_sim::{Fault, Mode, PlannedFault};

use crate::program::*;

const OUT_OF_DATE: Code = Code::ERROR_OUT_OF_DATE_KHR;
const MODE_LOST: Code = Code::ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT;

/// A program, two frames short of the fault.
fn before(fault: Fault) -> (Program, Chain) {
    let mut program = Program::start(settings().fault(fault, 3));
    let chain = program.controlled(vk::SwapchainKHR::null());
    program.take_exclusivity(&chain).unwrap();
    program.frames(&chain, 2);
    (program, chain)
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_fault_strikes_its_present_and_lasts() {
    let cases = [
        (Fault::OutOfDate, Err(OUT_OF_DATE)),
        (Fault::Suboptimal, Ok(Code::SUBOPTIMAL_KHR)),
        (Fault::SurfaceLost, Err(Code::ERROR_SURFACE_LOST_KHR)),
        (Fault::ExclusiveLost, Err(MODE_LOST)),
        (Fault::DeviceLost, Err(Code::ERROR_DEVICE_LOST)),
        (Fault::Resize, Err(OUT_OF_DATE)),
        (Fault::Minimize, Err(OUT_OF_DATE)),
        (Fault::ExclusiveRefused, Err(MODE_LOST)),
        (Fault::MonitorUnplugged, Err(OUT_OF_DATE)),
        (Fault::CreationFailed, Err(OUT_OF_DATE)),
    ];
    for (fault, result) in cases {
        let (mut program, chain) = before(fault);
        assert_eq!([program.frame(&chain), program.frame(&chain)], [result; 2], "{fault}");
        assert_eq!(program.sim.report().summary().faults_fired, [fault]);
        program.finish_clean();
    }
}

type Recovery = fn(&mut Program, Chain) -> Chain;

const RECOVERIES: [(Fault, Recovery); 8] = [
    (Fault::OutOfDate, |p, old| p.controlled(old.handle)),
    (Fault::Suboptimal, |p, old| p.controlled(old.handle)),
    (Fault::SurfaceLost, |p, old| {
        assert_eq!(p.capabilities().err(), Some(Code::ERROR_SURFACE_LOST_KHR));
        unsafe { p.device.device_wait_idle() }.unwrap();
        p.destroy(&old);
        p.new_surface(false);
        p.chain(Mode::Fifo)
    }),
    (Fault::ExclusiveRefused, |p, chain| {
        assert_eq!(p.take_exclusivity(&chain), Err(Code::ERROR_INITIALIZATION_FAILED));
        p.take_exclusivity(&chain).map(|()| chain).unwrap()
    }),
    (Fault::MonitorUnplugged, |p, old| {
        let chain = p.controlled(old.handle);
        assert_eq!(p.frame(&chain), Err(MODE_LOST));
        p.take_exclusivity(&chain).map(|()| chain).unwrap()
    }),
    (Fault::CreationFailed, |p, old| {
        let refusal = p.create(p.info(Mode::Fifo).old_swapchain(old.handle)).err();
        assert_eq!(refusal, Some(Code::ERROR_INITIALIZATION_FAILED));
        p.chain(Mode::Fifo)
    }),
    (Fault::Resize, |p, old| {
        let extent = p.capabilities().unwrap().current_extent;
        assert!(extent.width != SIDE && extent.width.abs_diff(SIDE) <= SIDE / 4, "{extent:?}");
        p.create(p.info(Mode::Fifo).old_swapchain(old.handle).image_extent(extent)).unwrap()
    }),
    (Fault::Minimize, |p, old| {
        let polls = (0..100).take_while(|_| p.capabilities().unwrap().current_extent.width == 0);
        assert_eq!(polls.count(), 24, "a quarter of a second, at a refresh for each");
        p.controlled(old.handle)
    }),
];

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn frames_resume_after_the_right_recovery() {
    for (fault, recover) in RECOVERIES {
        let (mut program, chain) = before(fault);
        assert_ne!(program.frame(&chain), Ok(Code::SUCCESS));
        let chain = recover(&mut program, chain);
        program.frames(&chain, 5);
        program.finish_clean();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn running_out_of_memory_changes_nothing() {
    let (mut program, chain) = before(Fault::OutOfMemory);
    let (image, ready) = program.acquire(&chain, FOREVER).unwrap();
    let rendered = [chain.rendered[image]];
    program.draw(&chain, image, RED, &[ready], &rendered).unwrap();
    let results = [(); 2].map(|()| program.present(&chain, image, &rendered, Default::default()));
    assert_eq!(results, [Err(Code::ERROR_OUT_OF_HOST_MEMORY), Ok(Code::SUCCESS)]);
    program.sim.inject(Fault::OutOfMemory);
    assert_eq!(program.acquire(&chain, FOREVER), Err(Code::ERROR_OUT_OF_HOST_MEMORY));
    program.frames(&chain, 4);
    program.finish_clean();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_withheld_image_starves_a_swapchain_but_does_not_hang_it() {
    let mut program = Program::start(settings().fault(Fault::ImageWithheld, 1));
    let chain = program.create(program.info(Mode::Fifo).min_image_count(2)).unwrap();
    program.frames(&chain, 2);
    let start = program.sim.now();
    assert_eq!(program.acquire(&chain, 500_000_000), Err(Code::TIMEOUT));
    assert_eq!(program.sim.now() - start, Duration::from_millis(500));
    assert_eq!(program.acquire(&chain, FOREVER), Err(OUT_OF_DATE));
    program.finish_clean();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_seed_decides_random_faults() {
    let first_strike = |seed| {
        let plan = PlannedFault::random(Fault::Suboptimal, 8);
        let mut program = Program::start(settings().seed(seed).faults([plan]).pixels(false));
        let chain = program.chain(Mode::Fifo);
        let frame = (0..200).position(|_| program.frame(&chain) == Ok(Code::SUBOPTIMAL_KHR));
        program.finish_clean();
        frame.unwrap()
    };
    let frames = [1, 2, 3, 1].map(first_strike);
    assert!(
        frames[0] == frames[3] && (frames[0] != frames[1] || frames[0] != frames[2]),
        "{frames:?}"
    );
}
