//! Each mode behaves as itself, and pacing and feedback work.

use std::time::Duration;

use vblank::{Acquired, Config, Features, Paced, PresentMode, Timestamp};
use vblank_sim::{EventKind, Mode};

use crate::common::{clear, clearable, show};
use crate::rig::{REFRESH, Rig, display, pick};

const FRAMES: usize = 40;

/// Presents frames that each take this many refreshes, and counts those shown, dropped and torn.
fn run(mode: PresentMode, refreshes_each: f64) -> ([usize; 3], Vec<EventKind>) {
    let mut rig = Rig::new(display("everything"), clearable().modes([mode]));
    assert_eq!(rig.presenter.granted().unwrap().mode, mode);
    for frame in 1..=FRAMES as u8 {
        rig.display.spend(REFRESH.mul_f64(refreshes_each));
        show(&mut rig.presenter, [frame, 7, 9], 1);
    }
    rig.display.spend(REFRESH * 10);
    assert_eq!(rig.display.screen().unwrap().pixel(3, 3), Some([FRAMES as u8, 7, 9, 255]));
    let events = rig.finish();
    let counts = [
        pick!(events, Shown { .. } => ()),
        pick!(events, Dropped { .. } => ()),
        pick!(events, Shown { tear: Some(_), .. } => ()),
    ];
    (counts.map(|events| events.len()), events)
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_queued_modes_show_drop_and_tear_as_they_should() {
    let counts = |mode, refreshes_each| run(mode, refreshes_each).0;
    assert_eq!(counts(PresentMode::Fifo, 0.2), [FRAMES, 0, 0]);
    assert_eq!(counts(PresentMode::Fifo, 1.4), [FRAMES, 0, 0]);
    assert!(matches!(counts(PresentMode::FifoRelaxed, 0.2), [FRAMES, 0, 0..=1]));
    assert!(matches!(counts(PresentMode::FifoRelaxed, 1.4), [FRAMES, 0, 20..=FRAMES]));
    assert!(matches!(counts(PresentMode::Immediate, 0.2), [FRAMES, 0, 30..=FRAMES]));
    for mode in [PresentMode::Mailbox, PresentMode::FifoLatestReady] {
        assert!(
            matches!(counts(mode, 0.2), [shown, dropped @ 10..=FRAMES, 0] if shown + dropped == FRAMES),
            "{mode}"
        );
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_shared_image_is_one_and_acquired_once() {
    for mode in [PresentMode::SharedDemand, PresentMode::SharedContinuous] {
        let (_, events) = run(mode, 1.4);
        assert_eq!(pick!(events, SwapchainCreated { image_count, .. } => *image_count), [1]);
        assert_eq!(pick!(events, Acquired { .. } => ()).len(), 1);
        assert_eq!(
            pick!(events, Rescanned { .. } => ()).is_empty(),
            mode == PresentMode::SharedDemand
        );
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn modes_switch_in_place_where_they_can_and_by_a_rebuild_where_not() {
    let switchable = [PresentMode::Fifo, PresentMode::Mailbox, PresentMode::SharedDemand];
    let mut rig = Rig::new(display("everything"), clearable().switchable_modes(switchable));
    for (mode, swapchains) in [
        (PresentMode::Mailbox, 1),
        (PresentMode::Fifo, 1),
        (PresentMode::Immediate, 2),
        (PresentMode::SharedDemand, 3),
    ] {
        rig.presenter.set_modes([mode]);
        rig.show(3);
        assert_eq!(rig.swapchains(), swapchains, "{mode}");
    }
    assert_eq!(rig.presenter.statistics().switches_in_place, 2);
    let mut presented = pick!(rig.finish(), Presented { mode, .. } => *mode);
    presented.dedup();
    assert_eq!(presented, [Mode::Mailbox, Mode::Fifo, Mode::Immediate, Mode::SharedDemand]);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn fifo_does_not_pay_for_mailboxs_images() {
    let images = |config: Config| pick!(Rig::new(display("deep-mailbox"), config.image_count(2)).finish(), SwapchainCreated { image_count, .. } => *image_count);
    assert_eq!(images(clearable().modes([PresentMode::Fifo, PresentMode::Mailbox])), [2]);
    assert_eq!(images(clearable().modes([PresentMode::Mailbox])), [4]);
    assert_eq!(images(clearable().switchable_modes([PresentMode::Mailbox])), [4]);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn latest_ready_keeps_to_target_times_and_reports_them() {
    let mut rig = Rig::new(
        display("everything"),
        clearable().modes([PresentMode::FifoLatestReady]).timing(true),
    );
    let start = Timestamp::from_nanos(rig.display.now().as_nanos() as u64);
    for number in 1..=20 {
        let Acquired::Frame(mut frame) = rig.presenter.acquire().unwrap() else {
            panic!("no frame")
        };
        frame.set_target_time(start + Duration::from_secs(number) / 24);
        clear(&rig.context, frame, [0; 3]).unwrap();
    }
    let shown: Vec<_> = rig.presenter.take_shown().collect();
    assert!(
        shown.len() >= 15 && shown.iter().zip(1..).all(|(shown, id)| shown.frame == id),
        "{shown:?}"
    );
    assert!(shown.iter().all(|shown| {
        shown
            .target
            .is_some_and(|target| shown.time >= target && shown.time.since(target) <= REFRESH)
    }));
    assert_eq!(rig.presenter.statistics().missed_refreshes, Some(0));
    rig.finish();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn pacing_keeps_the_queue_empty_with_either_present_wait() {
    for (wait1, wait2) in [(true, false), (false, true), (false, false)] {
        let mut features = Features::all();
        (features.present_wait, features.present_wait2) = (wait1, wait2);
        let mut rig = Rig::with_features(display("everything"), features, clearable()).unwrap();
        for _ in 0..20 {
            rig.show(1);
            assert_eq!(
                rig.presenter.pace().unwrap(),
                if wait1 || wait2 { Paced::Displayed } else { Paced::Rendered }
            );
        }
        let longest =
            pick!(rig.finish(), Shown { latency, .. } => *latency).into_iter().max().unwrap();
        assert_eq!(longest <= REFRESH, wait1 || wait2, "{longest:?}");
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_late_frame_is_counted_as_missed_refreshes() {
    let mut rig = Rig::new(display("everything"), clearable().timing(true));
    for frame in 0..12 {
        rig.presenter.pace().unwrap();
        rig.display.spend(REFRESH.mul_f64(if frame == 5 { 2.5 } else { 0.2 }));
        rig.show(1);
    }
    let statistics = rig.presenter.statistics();
    assert!(statistics.refresh_duration.unwrap().abs_diff(REFRESH) < Duration::from_micros(1));
    assert_eq!(statistics.missed_refreshes, Some(2));
    rig.finish();
}
