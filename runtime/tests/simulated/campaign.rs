//! Seeded schedules of faults and changes, across modes, profiles and ways to acquire.

use std::ops::Range;
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use fastrand::Rng;
use vblank::{
    Acquire, Acquired, Config, Error, Exclusive, Features, Pacing, PresentMode, Presented,
};
use vblank_sim::{Fault, PlannedFault, Profile};
use vblank_testbed::Driver;

use crate::common::{clear, clearable};
use crate::rig::{REFRESH, Rig, display, pick};

const STEPS: u32 = 40;
/// How long after its fault a surface stays oversized or without formats.
const ODD_ANSWERS_LAST: Duration = Duration::from_millis(250);
/// A campaign goes on after a failure, up to this many.
const MOST_FAILURES: usize = 10;
/// Names the one seed to run.
const REPLAY: &str = "VBLANK_SEED";

fn one_of<T: Copy>(rng: &mut Rng, all: &[T]) -> T {
    all[rng.usize(..all.len())]
}

fn any_config(rng: &mut Rng) -> Config {
    clearable()
        .modes([one_of(rng, PresentMode::ALL)])
        .switchable_modes(PresentMode::ALL.iter().copied().filter(|_| rng.u8(..3) == 0))
        .acquire(one_of(rng, &[Acquire::Wait, Acquire::Poll, Acquire::ByMode]))
        .exclusive(one_of(
            rng,
            &[
                Exclusive::Default,
                Exclusive::Allowed,
                Exclusive::Disallowed,
                Exclusive::Application,
            ],
        ))
        .frames_in_flight(rng.u32(1..4))
        .image_count(rng.u32(2..5))
        .pre_rotate(rng.bool())
        .timing(rng.bool())
        .pacing(one_of(rng, &[Pacing::Off, Pacing::Off, Pacing::Smooth, Pacing::LowLatency]))
        .max_frame_rate((rng.u8(..5) == 0).then_some(24.0))
}

/// One turn of an application's loop. It says whether a frame was queued.
fn turn(rig: &mut Rig, rng: &mut Rng, rgb: [u8; 3]) -> vblank::Result<bool> {
    match rng.u8(..4) {
        0 => _ = rig.presenter.pace()?,
        1 => _ = rig.presenter.wait_for_frame()?,
        _ => {}
    }
    let needs_screen = match rig.presenter.acquire()? {
        Acquired::Frame(frame) if rng.u8(..10) == 0 => {
            if rng.u8(..3) == 0 {
                // Once it has been seen, the frame has to be written off.
                frame.signal_semaphore();
            }
            false
        }
        Acquired::Frame(frame) => return Ok(clear(&rig.context, frame, rgb)? == Presented::Queued),
        Acquired::NotExclusive => true,
        Acquired::Hidden => {
            rig.display.spend(REFRESH * 8);
            false
        }
        _ => {
            rig.display.spend(REFRESH);
            std::thread::sleep(Duration::from_micros(200));
            false
        }
    };
    if needs_screen {
        rig.presenter.acquire_exclusive()?;
    }
    Ok(false)
}

fn run_schedule(rig: &mut Rig, rng: &mut Rng) -> vblank::Result<()> {
    // A lost device ends the schedule, so it comes seldom.
    let recoverable: Vec<_> =
        Fault::ALL.iter().copied().filter(|&fault| fault != Fault::DeviceLost).collect();
    for _ in 0..STEPS {
        match rng.u16(..400) {
            0 => rig.display.inject(Fault::DeviceLost),
            1..40 => rig.display.inject(one_of(rng, &recoverable)),
            40..60 => rig.presenter.set_config(any_config(rng)),
            60..80 => rig.presenter.resize([rng.u32(1..40), rng.u32(1..40)]),
            80..85 => rig.presenter.release_exclusive()?,
            85..88 => rig.presenter.suspend()?,
            88..200 => rig.display.spend(REFRESH.mul_f64(rng.f64() * 2.0)),
            _ => {}
        }
        match turn(rig, rng, [0; 3]) {
            // Several faults in a row can use up the attempts of one call. The next call goes on.
            Ok(_) | Err(Error::OutOfMemory | Error::SurfaceLost | Error::Vulkan { .. }) => {}
            // They can also keep the surface unusable for longer than the presenter waits.
            Err(Error::ExtentTooLarge { .. } | Error::InvalidSurfaceReport { .. }) => {}
            Err(error) => return Err(error),
        }
        assert!(rig.presenter.statistics().swapchains_retiring <= 8);
    }
    let (mut queued, odd_until) = (0, rig.display.now() + ODD_ANSWERS_LAST);
    for _ in 0..20_000 {
        let may_be_odd = rig.display.now() < odd_until;
        match turn(rig, rng, [1, 2, 3]) {
            Err(Error::ExtentTooLarge { .. } | Error::InvalidSurfaceReport { .. })
                if may_be_odd => {}
            is_queued => queued += u32::from(is_queued?),
        }
        if queued == 8 {
            return Ok(());
        }
    }
    panic!("frames did not resume: {:?}", rig.presenter);
}

/// Returns how many faults were triggered.
fn run_seed(driver: &Path, seed: u64) -> usize {
    let rng = &mut Rng::with_seed(seed);
    let mut features = Features::all();
    (features.maintenance1, features.present_wait2) = (rng.u8(..4) != 0, rng.bool());
    features.present_timing = rng.bool();
    // These are triggered inside a present or an acquire, where an injected fault cannot.
    let planned = [PlannedFault::at, PlannedFault::at_acquire]
        .map(|plan| plan(one_of(rng, Fault::ALL), rng.u64(1..25)));
    let display = display(Profile::NAMES[seed as usize % Profile::NAMES.len()])
        .seed(seed)
        .pixels(false)
        .faults(planned)
        .gpu_time(REFRESH.mul_f64(one_of(rng, &[0.0, 0.2, 1.3])));
    let mut rig = Rig::on_driver(driver, display, features, any_config(rng)).unwrap();
    let outcome = run_schedule(&mut rig, rng);
    let faults = pick!(rig.finish(), Fault { fault, .. } => *fault);
    assert!(
        outcome.is_ok()
            || (matches!(outcome, Err(Error::DeviceLost)) && faults.contains(&Fault::DeviceLost)),
        "{outcome:?}"
    );
    faults.len()
}

fn campaign(driver: Driver, seeds: Range<u64>) {
    let manifest = driver.install().unwrap();
    let seeds = std::env::var(REPLAY)
        .map_or(seeds, |seed| seed.parse().map(|seed| seed..seed + 1).unwrap());
    let (mut faults, mut failed) = (0, Vec::new());
    for seed in seeds.clone() {
        let (done, outcome) = mpsc::channel();
        let manifest = manifest.clone();
        std::thread::spawn(move || done.send(run_seed(&manifest, seed)));
        match outcome.recv_timeout(Duration::from_secs(120)) {
            Ok(triggered) => faults += triggered,
            Err(why) => {
                println!("a schedule failed or hangs ({why}); replay it with {REPLAY}={seed}");
                failed.push(seed);
                assert!(failed.len() < MOST_FAILURES, "these seeds failed: {failed:?}");
            }
        }
        if seed % 5000 == 4999 {
            println!("{driver}: up to seed {seed}, {faults} faults");
        }
    }
    println!("seeds {seeds:?}: {faults} faults were triggered");
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
    assert!(faults >= seeds.count());
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn seeded_faults_cause_no_hang_leak_or_misuse() {
    campaign(Driver::Lavapipe, 0..100);
    campaign(Driver::Mock, 100..400);
}

#[test]
#[ignore = "takes minutes: cargo xtask faults"]
fn long_faults_above_lavapipe() {
    campaign(Driver::Lavapipe, 100_000..103_000);
}

/// The display judges the schedules, so they need no driver that renders.
#[test]
#[ignore = "takes minutes: cargo xtask faults"]
fn long_faults_above_the_mock_driver() {
    campaign(Driver::Mock, 0..100_000);
}
