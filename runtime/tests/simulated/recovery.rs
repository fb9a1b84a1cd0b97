//! Each fault on its own, with what it should cost.

use vblank::{Acquire, Acquired, Error, PresentMode};
use vblank_sim::Fault;

use crate::common::{clear, clearable};
use crate::rig::{REFRESH, Rig, display, pick};

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_recoverable_fault_costs_one_swapchain() {
    let faults = [
        Fault::OutOfDate,
        Fault::Suboptimal,
        Fault::SurfaceLost,
        Fault::Resize,
        Fault::CreationFailed,
        Fault::MonitorUnplugged,
        Fault::OutOfMemory,
    ];
    for (profile, mode) in [
        ("everything", PresentMode::Fifo),
        ("fifo-only", PresentMode::Fifo),
        ("everything", PresentMode::SharedContinuous),
        ("phone", PresentMode::SharedDemand),
    ] {
        for fault in faults {
            let mut rig = Rig::new(
                display(profile).fault(fault, 5),
                clearable().modes([mode]).pre_rotate(true),
            );
            rig.show(30);
            assert_eq!(
                (rig.swapchains(), rig.presenter.statistics().swapchains_retiring),
                (2, 0),
                "{fault} on {profile} in {mode}"
            );
            assert_eq!(pick!(rig.finish(), Fault { fault, .. } => *fault), [fault]);
        }
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_surface_that_is_always_suboptimal_is_not_rebuilt_for_every_frame() {
    let mut rig = Rig::new(display("everything"), clearable());
    for _ in 0..200 {
        rig.display.inject(Fault::Suboptimal);
        rig.show(1);
    }
    assert_eq!(rig.swapchains(), 2);
    rig.finish();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_minimised_window_gives_no_frames_until_it_is_back() {
    let mut rig = Rig::new(display("everything"), clearable());
    rig.show(2);
    rig.display.inject(Fault::Minimize);
    assert!(matches!(rig.presenter.acquire().unwrap(), Acquired::Hidden));
    rig.display.spend(REFRESH * 30);
    rig.show(2);
    rig.finish();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn each_spell_of_odd_answers_gets_its_own_patience() {
    let mut rig = Rig::new(display("everything"), clearable());
    rig.show(2);
    rig.presenter.set_config(clearable().acquire(Acquire::Poll));
    for _ in 0..2 {
        rig.display.inject(Fault::NoFormats);
        assert!(matches!(rig.presenter.acquire().unwrap(), Acquired::Busy));
        rig.display.spend(REFRESH * 60);
        // This ends the spell, though no swapchain is made.
        rig.display.inject(Fault::Minimize);
        assert!(matches!(rig.presenter.acquire().unwrap(), Acquired::Hidden));
        rig.display.spend(REFRESH * 60);
    }
    rig.finish();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_lost_device_is_an_error_from_then_on_and_teardown_is_clean() {
    let mut rig = Rig::new(display("everything").fault(Fault::DeviceLost, 4), clearable());
    rig.show(3);
    let Acquired::Frame(frame) = rig.presenter.acquire().unwrap() else { panic!("no frame") };
    assert!(matches!(clear(&rig.context, frame, [0; 3]), Err(Error::DeviceLost)));
    assert!(matches!(rig.presenter.acquire(), Err(Error::DeviceLost)));
    assert!(matches!(rig.presenter.pace(), Err(Error::DeviceLost)));
    rig.finish();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
#[should_panic(expected = "leaked")]
fn the_rig_catches_a_planted_leak() {
    let rig = Rig::new(display("everything"), clearable());
    // It keeps the device alive, so no rule is broken and only the count can tell.
    std::mem::forget(rig.context.clone());
    rig.finish();
}
