//! Pacing, target times and measures on each timing source, by the display's own account.

use std::sync::mpsc;
use std::time::Duration;

use vblank::{
    Acquire, Acquired, Config, Features, FrameStart, Paced, Pacing, PresentMode, Timestamp,
    TimingSource,
};
use vblank_sim::{Builder, EventKind, Fault};

use crate::common::{clear, clearable};
use crate::rig::{REFRESH, Rig, display, pick};

const WORK: Duration = Duration::from_millis(2);
/// Enough frames to learn the compositor's lead.
const SETTLING: usize = 90;

/// Each way to learn display times, and to keep a target.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Setup {
    AbsoluteTargets,
    RelativeTargets,
    NoTargets,
    Google,
    PresentWait,
    Nothing,
}

impl Setup {
    const TIMED: [Self; 5] = [
        Self::AbsoluteTargets,
        Self::RelativeTargets,
        Self::NoTargets,
        Self::Google,
        Self::PresentWait,
    ];

    fn source(self) -> TimingSource {
        match self {
            Self::Google => TimingSource::GoogleDisplayTiming,
            Self::PresentWait => TimingSource::PresentWait,
            Self::Nothing => TimingSource::None,
            _ => TimingSource::PresentTiming,
        }
    }

    /// The two desktops have only stage-local clocks.
    fn rig(self, config: Config) -> Rig {
        let mut features = Features::all();
        features.present_timing = self.source() == TimingSource::PresentTiming;
        features.present_at_absolute_time =
            features.present_timing && self != Self::RelativeTargets;
        features.present_at_relative_time = features.present_timing;
        (features.present_wait, features.present_wait2) =
            (self != Self::Nothing, self != Self::Nothing);
        let profile = match self {
            Self::NoTargets => "wayland-desktop",
            Self::Google => "everything",
            _ => "x11-desktop",
        };
        Rig::with_features(quick(profile), features, config).unwrap()
    }
}

fn quick(profile: &str) -> Builder {
    display(profile).pixels(false).frame_time(Duration::ZERO).gpu_time(WORK)
}

fn low_latency() -> Config {
    clearable().pacing(Pacing::LowLatency)
}

fn timestamp(time: Duration) -> Timestamp {
    Timestamp::from_nanos(time.as_nanos() as u64)
}

/// Starts and presents frames of 2 ms of CPU work.
fn run(rig: &mut Rig, frames: usize) -> Vec<FrameStart> {
    let frame = |_| {
        let start = rig.presenter.wait_for_frame().unwrap();
        rig.display.spend(WORK);
        rig.show(1);
        start
    };
    (0..frames).map(frame).collect()
}

fn show_at(rig: &mut Rig, target: Timestamp) {
    let Acquired::Frame(mut frame) = rig.presenter.acquire().unwrap() else { panic!("no frame") };
    frame.set_target_time(target);
    clear(&rig.context, frame, [0; 3]).unwrap();
}

/// When the display showed each of the last frames, once all have had time to appear.
fn last_shown(rig: &Rig, count: usize) -> Vec<Timestamp> {
    rig.display.spend(REFRESH * 10);
    let report = rig.display.report();
    let shown =
        report.events().iter().filter(|event| matches!(event.kind, EventKind::Shown { .. }));
    let times: Vec<_> = shown.map(|event| timestamp(event.time)).collect();
    times[times.len() - count..].to_vec()
}

fn stays(shown: &[Timestamp]) -> Vec<u32> {
    let stay = |pair: &[Timestamp]| pair[1].since(pair[0]).div_duration_f64(REFRESH).round() as u32;
    shown.windows(2).map(stay).collect()
}

/// Runs 40 frames, each of which must be shown as predicted and within this many refreshes.
#[track_caller]
fn assert_punctual(rig: &mut Rig, latency: f64) -> Vec<Timestamp> {
    let starts = run(rig, 40);
    let shown = last_shown(rig, starts.len());
    for (start, &shown) in starts.iter().zip(&shown) {
        let predicted = start.predicted_display_time();
        assert!(
            shown.since(predicted).max(predicted.since(shown)) < Duration::from_millis(1),
            "{start:?} {shown:?}"
        );
        assert!(shown.since(start.time()) <= REFRESH.mul_f64(latency), "{start:?} {shown:?}");
    }
    shown
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn low_latency_starts_late_and_reports_the_truth_on_each_source() {
    for setup in Setup::TIMED {
        println!("{setup:?}");
        let mut rig = setup.rig(low_latency());
        assert_eq!(rig.presenter.timing_source(), setup.source());
        run(&mut rig, SETTLING);
        // This display needs its frames 2 ms sooner than the others.
        let shown = assert_punctual(&mut rig, if setup == Setup::NoTargets { 0.55 } else { 0.45 });
        assert_eq!(stays(&shown), [1; 39]);

        let close =
            |a: Timestamp, b: Timestamp| a.since(b).max(b.since(a)) < Duration::from_micros(50);
        let reported: Vec<_> = rig.presenter.take_shown().skip(SETTLING).collect();
        assert!(
            reported.len() >= 38
                && reported.iter().zip(&shown).all(|(ours, &truth)| close(ours.time, truth))
        );
        let measured: Vec<_> = rig.presenter.take_measures().skip(SETTLING).collect();
        assert!(measured.len() >= 37);
        for frame in measured {
            assert!(close(frame.rendered.unwrap(), frame.start + WORK * 2), "{frame:?}");
            assert!(frame.animation_error.unwrap().abs() < 1e-4, "{frame:?}");
        }
        let refresh = rig.presenter.statistics().refresh_duration.unwrap();
        assert!(refresh.abs_diff(REFRESH) < Duration::from_micros(10));
        rig.finish();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_cap_keeps_its_cadence_on_each_source() {
    for setup in Setup::TIMED {
        for (pacing, latency) in [(Pacing::LowLatency, 0.7), (Pacing::Smooth, 1.7)] {
            println!("{setup:?} {pacing:?}");
            let mut rig = setup.rig(clearable().pacing(pacing).max_frame_rate(24.0));
            run(&mut rig, 60);
            let stays = stays(&assert_punctual(&mut rig, latency));
            assert!(stays.windows(2).all(|pair| pair == [2, 3] || pair == [3, 2]), "{stays:?}");
            rig.finish();
        }
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_swap_interval_holds_for_a_program_that_only_acquires() {
    for setup in Setup::TIMED.into_iter().chain([Setup::Nothing]) {
        let mut rig = setup.rig(clearable().swap_interval(2));
        rig.show(50);
        assert_eq!(stays(&last_shown(&rig, 20)), [2; 19], "{setup:?}");
        rig.presenter.set_config(clearable().swap_interval(1));
        rig.show(20);
        assert_eq!(stays(&last_shown(&rig, 10)), [1; 9], "{setup:?}");
        rig.finish();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_cap_holds_in_modes_that_do_not_wait_and_never_blocks_a_poll() {
    for (mode, rate) in [
        (PresentMode::Immediate, 200.0),
        (PresentMode::Mailbox, 200.0),
        (PresentMode::Mailbox, 30.0),
    ] {
        let config = clearable().modes([mode]).max_frame_rate(rate).acquire(Acquire::Poll);
        let mut rig = Setup::AbsoluteTargets.rig(config);
        let mut starts = Vec::new();
        while starts.len() < 50 {
            let before = rig.display.now();
            let acquired = rig.presenter.acquire().unwrap();
            assert!(rig.display.now() - before < Duration::from_millis(5), "the poll blocked");
            match acquired {
                Acquired::Frame(frame) => {
                    clear(&rig.context, frame, [0; 3]).unwrap();
                    starts.push(before);
                }
                _ => rig.display.spend(Duration::from_millis(1)),
            }
        }
        let achieved = 40.0 / (starts[49] - starts[9]).as_secs_f64();
        assert!((achieved / rate - 1.0).abs() < 0.02, "{mode} at {rate}: {achieved}");
        rig.finish();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn low_latency_keeps_the_rate_of_a_program_that_polls_now_and_then() {
    for interval in [1, 3, 7].map(Duration::from_millis) {
        let mut rig = Setup::AbsoluteTargets.rig(low_latency().acquire(Acquire::Poll));
        let mut frames = 0;
        while frames < SETTLING + 60 {
            match rig.presenter.acquire().unwrap() {
                Acquired::Frame(frame) => {
                    clear(&rig.context, frame, [0; 3]).unwrap();
                    frames += 1;
                }
                _ => rig.display.spend(interval),
            }
        }
        let stays = stays(&last_shown(&rig, 60));
        assert!(stays.iter().sum::<u32>() <= 61, "{interval:?}: {stays:?}");
        rig.finish();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_frame_in_hand_does_not_replace_the_one_before() {
    for (mode, setup) in [
        (PresentMode::Mailbox, Setup::AbsoluteTargets),
        (PresentMode::Mailbox, Setup::NoTargets),
        (PresentMode::FifoLatestReady, Setup::Google),
    ] {
        for pacing in [Pacing::Off, Pacing::Smooth] {
            println!("{mode} {setup:?} {pacing:?}");
            let mut rig = setup.rig(clearable().modes([mode]).pacing(pacing).max_frame_rate(60.0));
            assert_eq!(rig.presenter.granted().unwrap().mode, mode);
            run(&mut rig, SETTLING);
            assert_eq!(stays(&assert_punctual(&mut rig, 1.7)), [1; 39]);
            rig.finish();
        }
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn relaxed_fifo_is_never_early_for_a_cap_or_a_target() {
    let relaxed = || clearable().modes([PresentMode::FifoRelaxed]).timing(true);
    let mut rig = Setup::PresentWait.rig(relaxed());
    assert_eq!(rig.presenter.granted().unwrap().mode, PresentMode::FifoRelaxed);
    run(&mut rig, SETTLING);
    let begin = timestamp(rig.display.now());
    let targets: Vec<_> = (2..8).map(|frame| begin + Duration::from_millis(47) * frame).collect();
    for &target in &targets {
        show_at(&mut rig, target);
    }
    assert!(last_shown(&rig, 6).iter().zip(&targets).all(|(shown, target)| shown >= target));

    rig.presenter.set_config(relaxed().max_frame_rate(30.0));
    let starts = run(&mut rig, 41);
    let rate = 30.0 / starts[40].time().since(starts[10].time()).as_secs_f64();
    assert!((rate - 30.0).abs() < 0.3, "{rate}");
    rig.finish();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_target_that_is_not_waited_for_does_not_hold_up_the_predictions() {
    for target in [Duration::from_secs(600), Duration::MAX] {
        let mut rig = Setup::NoTargets.rig(low_latency());
        run(&mut rig, SETTLING);
        let target = timestamp(rig.display.now()) + target;
        show_at(&mut rig, target);
        run(&mut rig, 10);
        assert_punctual(&mut rig, 0.6);
        rig.finish();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_target_time_is_kept_on_each_source_with_timing_or_without() {
    for setup in Setup::TIMED.into_iter().chain([Setup::Nothing]) {
        for timing in [true, false] {
            let mut rig = setup.rig(clearable().timing(timing));
            let begin = timestamp(rig.display.now());
            let targets: Vec<_> =
                (1..=12).map(|frame| begin + Duration::from_millis(47) * frame).collect();
            for &target in &targets {
                show_at(&mut rig, target);
            }
            // Without the times of the blanks, a frame is held until the target itself.
            let is_exact = timing && setup.source() == TimingSource::PresentTiming;
            let slack = if is_exact { REFRESH } else { REFRESH + Duration::from_millis(4) };
            for (shown, &target) in last_shown(&rig, 12).into_iter().zip(&targets).skip(2) {
                assert!(
                    (target..=target + slack).contains(&shown),
                    "{setup:?} {timing}: {shown:?} for {target:?}"
                );
            }
            rig.finish();
        }
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_gpu_bound_frame_does_not_queue_on_a_variable_display() {
    let gpu_time = Duration::from_millis(15);
    let mut rig = Rig::new(quick("variable-refresh").gpu_time(gpu_time), low_latency());
    run(&mut rig, 30);
    let starts = run(&mut rig, 40);
    let shown = last_shown(&rig, 40);
    assert!(shown[39].since(shown[0]) < gpu_time * 40);
    assert!(shown[39].since(starts[39].time()) < (WORK + gpu_time).mul_f64(1.15));
    assert_eq!(rig.presenter.statistics().missed_refreshes, Some(0));
    rig.finish();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn no_fault_or_pause_poisons_the_pacer() {
    let faults = [
        Fault::Resize,
        Fault::Minimize,
        Fault::OutOfDate,
        Fault::SurfaceLost,
        Fault::PresentWaitStuck,
    ];
    for setup in [Setup::AbsoluteTargets, Setup::Google, Setup::PresentWait] {
        let mut rig = setup.rig(low_latency());
        let mut starts = run(&mut rig, SETTLING);
        for fault in faults {
            println!("{setup:?} {fault:?}");
            rig.display.inject(fault);
            starts.extend(run(&mut rig, 5));
            rig.display.spend(Duration::from_secs(11));
            starts.extend(run(&mut rig, 25));
            assert_eq!(stays(&assert_punctual(&mut rig, 0.5)), [1; 39]);
        }
        assert!(
            starts.is_sorted_by(|a, b| a.predicted_display_time() < b.predicted_display_time())
        );
        rig.finish();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn pace_does_without_a_present_wait_that_never_completes_until_it_does_again() {
    let mut rig = Setup::PresentWait.rig(clearable().timeout(Duration::from_millis(100)));
    let pace = |rig: &mut Rig| {
        rig.show(1);
        rig.presenter.pace().unwrap()
    };
    assert_eq!(pace(&mut rig), Paced::Displayed);
    rig.display.inject(Fault::PresentWaitStuck);
    assert_eq!([pace(&mut rig), pace(&mut rig)], [Paced::TimedOut; 2]);
    let before = rig.display.now();
    assert!((0..30).all(|_| pace(&mut rig) == Paced::Rendered));
    assert!(rig.display.now() - before < REFRESH * 31);
    rig.display.spend(Duration::from_secs(10));
    assert_eq!(pace(&mut rig), Paced::Displayed);
    rig.finish();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn results_that_lag_never_overfill_the_queue() {
    // Targets that are far off keep more frames waiting than the results queue has room for.
    let mut rig = Rig::new(quick("x11-desktop"), clearable().image_count(24).timing(true));
    let target = timestamp(rig.display.now()) + Duration::from_millis(500);
    for _ in 0..40 {
        show_at(&mut rig, target);
    }
    rig.display.spend(Duration::from_secs(1));
    rig.show(4);
    let statistics = rig.presenter.statistics();
    assert_eq!((statistics.swapchains_created, statistics.frames_dropped), (1, Some(0)));
    assert_eq!(pick!(rig.finish(), Presented { .. } => ()).len(), 44);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_game_thread_waits_while_a_render_thread_presents() {
    let mut rig = Rig::new(quick("x11-desktop"), low_latency());
    let (mut waiter, clock) = (rig.presenter.frame_waiter(), rig.display.clock());
    let ((send_start, starts), (send_done, done)) = (mpsc::channel(), mpsc::channel());
    // The threads take turns, as the virtual clock cannot let two sleep at once.
    let game = std::thread::spawn(move || {
        for _ in 0..SETTLING + 40 {
            let start = waiter.wait();
            clock.sleep(WORK);
            send_start.send(start).unwrap();
            done.recv().unwrap()
        }
    });
    let mut seen = Vec::new();
    for start in starts {
        let Acquired::Frame(mut frame) = rig.presenter.acquire().unwrap() else {
            panic!("no frame")
        };
        frame.set_start(start);
        clear(&rig.context, frame, [0; 3]).unwrap();
        seen.push(start);
        send_done.send(()).unwrap();
    }
    game.join().unwrap();
    let shown = last_shown(&rig, 40);
    assert_eq!(stays(&shown), [1; 39]);
    for (start, shown) in seen[SETTLING..].iter().zip(shown) {
        assert!(shown.since(start.time()) < REFRESH.mul_f64(0.45), "{start:?} {shown:?}");
    }
    rig.finish();
}
