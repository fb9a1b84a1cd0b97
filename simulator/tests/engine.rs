//! The engine, against timelines worked out from the specification, and against its properties.

use std::collections::BTreeMap;
use std::time::Duration;

use vblank_sim::Mode::{self, *};
use vblank_sim::engine::{Engine, Outcome};

const PERIOD: u64 = 10;

fn ms(count: u64) -> Duration {
    Duration::from_millis(count)
}

/// When it is presented, in which mode, and its target or 0.
type Request = (u64, Mode, u64);

/// Frames are numbered from 1. Blanks fall on multiples of 10 ms.
fn run(requests: &[Request], end: u64) -> Vec<Outcome> {
    run_on(Engine::new(ms(PERIOD), ms(0)), requests, end)
}

fn run_on(mut engine: Engine, requests: &[Request], end: u64) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for (frame, &(at, mode, target)) in (1..).zip(requests) {
        outcomes.extend(engine.advance(ms(at)));
        outcomes.extend(engine.present(frame, mode, (target > 0).then(|| ms(target))));
        if requests.iter().all(|request| request.1 == Mailbox) {
            assert!(engine.queued().count() <= 1, "a mailbox holds one request");
        }
    }
    outcomes.extend(engine.advance(ms(end)));
    outcomes
}

/// `2@10` is frame 2 shown at 10 ms, `~.3` a tear 30% down, `x` a drop, `=` repeats, `r` rescans.
fn story(requests: &[Request], end: u64) -> String {
    tell(&run(requests, end))
}

fn tell(outcomes: &[Outcome]) -> String {
    let word = |outcome: &Outcome| match *outcome {
        Outcome::Shown { frame, at, tear: None } => format!("{frame}@{}", at.as_millis()),
        Outcome::Shown { frame, at, tear: Some(y) } => format!("{frame}@{}~{y:.1}", at.as_millis()),
        Outcome::Dropped { frame, at } => format!("x{frame}@{}", at.as_millis()),
        Outcome::Repeated { at, count } => format!("{count}=@{}", at.as_millis()),
        Outcome::Rescanned { at, count } => format!("{count}r@{}", at.as_millis()),
        _ => unreachable!(),
    };
    outcomes.iter().map(word).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_mode_on_a_burst_and_a_late_frame() {
    let expected = [
        (Immediate, "1@2 2@4~0.4 3@7~0.7 3=@20 4@43~0.3 5@46~0.6 1=@60"),
        (Mailbox, "x1@4 x2@7 3@10 3=@20 x4@46 5@50 1=@60"),
        (Fifo, "1@10 2@20 3@30 1=@40 4@50 5@60"),
        (FifoRelaxed, "1@10 2@20 3@30 1=@40 4@43~0.3 5@50 1=@60"),
        (FifoLatestReady, "x1@10 x2@10 3@10 3=@20 x4@50 5@50 1=@60"),
        (SharedDemand, "1@2 2@4~0.4 3@7~0.7 4@43~0.3 5@46~0.6"),
        (SharedContinuous, "1@2 2@4~0.4 3@7~0.7 4r@10 4@43~0.3 5@46~0.6 2r@50"),
    ];
    for (mode, expected) in expected {
        assert_eq!(story(&[2, 4, 7, 43, 46].map(|at| (at, mode, 0)), 65), expected, "{mode}");
    }
}

#[test]
fn targets_hold_frames_back() {
    let aimed = |mode| [(1, mode, 5), (2, mode, 10), (3, mode, 21), (4, mode, 0)];
    assert_eq!(story(&aimed(FifoLatestReady), 30), "x1@10 2@10 1=@20 x3@30 4@30");
    assert_eq!(story(&aimed(Fifo), 40), "1@10 2@20 3@30 4@40");
    assert_eq!(story(&[(1, FifoRelaxed, 0), (25, FifoRelaxed, 31)], 40), "1@10 1=@20 1=@30 2@40");
    assert_eq!(story(&[(1, Immediate, 35)], 5), "1@1");
}

#[test]
fn queued_requests_keep_their_mode_through_a_switch() {
    let switch =
        |modes: [Mode; 4]| story(&[0, 1, 2, 3].map(|at| (at as u64 + 1, modes[at], 0)), 30);
    assert_eq!(switch([Fifo, Fifo, Immediate, Immediate]), "1@10 2@20 3@20 4@20 1=@30");
    assert_eq!(switch([Fifo, Fifo, Mailbox, Mailbox]), "x3@4 1@10 2@20 4@30");
    assert_eq!(switch([Mailbox, Fifo, Fifo, Fifo]), "x1@2 2@10 3@20 4@30");
    assert_eq!(switch([Fifo, FifoLatestReady, FifoLatestReady, Fifo]), "1@10 x2@20 3@20 4@30");
}

#[test]
fn a_variable_rate_follows_the_frames_within_its_range() {
    let story = |requests: &[Request]| {
        tell(&run_on(Engine::variable(ms(10), ms(25), ms(0)), requests, 100))
    };
    // The third comes too soon, and the fourth while the panel refreshes by itself.
    assert_eq!(story(&[12, 29, 31, 66].map(|at| (at, Fifo, 0))), "1@12 2@29 3@39 1=@64 4@74 1=@99");
    assert_eq!(story(&[(12, Fifo, 0), (13, Fifo, 33)]), "1@12 2@33 2=@58");
    assert_eq!(story(&[12, 16, 30].map(|at| (at, Immediate, 0))), "1@12 2@16~0.4 3@30 2=@55");
}

#[test]
fn variable_refreshes_are_never_too_short_or_too_long() {
    for seed in 0..200 {
        let requests = random_requests(&mut fastrand::Rng::with_seed(seed), &[Fifo, Mailbox]);
        let starts = run_on(Engine::variable(ms(10), ms(25), ms(0)), &requests, 3000)
            .into_iter()
            .flat_map(|it| match it {
                Outcome::Shown { at, .. } => vec![at],
                Outcome::Repeated { at, count } => {
                    (0..count).map(|nth| at + ms(25 * nth)).collect()
                }
                _ => Vec::new(),
            });
        let starts: Vec<_> = starts.collect();
        assert!(starts.len() > 100, "seed {seed}");
        assert!(
            starts.windows(2).all(|pair| (ms(10)..=ms(25)).contains(&(pair[1] - pair[0]))),
            "seed {seed}"
        );
    }
}

#[test]
fn the_end_of_time_is_no_trouble() {
    let mut engine = Engine::new(ms(PERIOD), ms(0));
    engine.present(1, Fifo, Some(Duration::MAX));
    engine.present(2, Fifo, None);
    assert_eq!(engine.advance(Duration::from_secs(1 << 30)), []);
    assert_eq!(engine.advance(Duration::MAX).len(), 2);
}

fn random_requests(random: &mut fastrand::Rng, modes: &[Mode]) -> Vec<Request> {
    let mut now = 0;
    let mut request = || {
        let longest_gap = [3, 12, 35][random.usize(..3)];
        now += random.u64(..longest_gap);
        let target = if random.bool() { now + random.u64(..40) } else { 0 };
        (now, modes[random.usize(..modes.len())], target)
    };
    std::iter::repeat_with(&mut request).take(40).collect()
}

/// What must hold of any timeline, or the first thing that does not.
fn check(requests: &[Request], outcomes: &[Outcome]) -> Result<(), String> {
    let ensure = |holds: bool, what: &str| if holds { Ok(()) } else { Err(what.to_owned()) };
    let mut settled = Vec::new();
    let (mut last_shown, mut taken_at_blank) = (0, BTreeMap::new());
    for outcome in outcomes {
        let (Outcome::Shown { frame, at, .. } | Outcome::Dropped { frame, at }) = *outcome else {
            continue;
        };
        let (presented, mode, target) = requests[frame as usize - 1];
        let at = at.as_millis() as u64;
        settled.push(frame);
        ensure(at >= presented, "settled before its present")?;
        let Outcome::Shown { tear, .. } = *outcome else {
            ensure(
                matches!(mode, Mailbox | FifoLatestReady),
                "dropped in a mode that never drops",
            )?;
            continue;
        };
        ensure(std::mem::replace(&mut last_shown, frame) < frame, "shown out of order")?;
        let scanned = (at % PERIOD) as f32 / PERIOD as f32;
        ensure(tear.is_none_or(|y| y == scanned && y > 0.0), "torn where the scan is not")?;
        if matches!(mode, Mailbox | Fifo | FifoLatestReady) {
            ensure(tear.is_none() && at.is_multiple_of(PERIOD), "shown between blanks")?;
            ensure(taken_at_blank.insert(at, frame).is_none(), "two frames at one blank")?;
        }
        ensure(mode == Immediate || at >= target, "shown before its target")?;
    }
    settled.sort_unstable();
    ensure(settled.into_iter().eq(1..=requests.len() as u64), "a frame was lost or settled twice")
}

#[test]
fn properties_hold_in_each_mode_and_in_any_mix() {
    let modes = [Immediate, Mailbox, Fifo, FifoRelaxed, FifoLatestReady];
    for seed in 0..500 {
        let mut random = fastrand::Rng::with_seed(seed);
        for modes in modes.chunks(1).chain([&modes[..]]) {
            let requests = random_requests(&mut random, modes);
            assert_eq!(check(&requests, &run(&requests, 10_000)), Ok(()), "seed {seed}, {modes:?}");
        }
    }
}

#[test]
fn the_properties_catch_an_engine_in_the_wrong_mode() {
    let requests = random_requests(&mut fastrand::Rng::with_seed(0), &[Fifo]);
    for wrong in [Immediate, Mailbox, FifoLatestReady] {
        let run_as: Vec<_> = requests.iter().map(|&(at, _, target)| (at, wrong, target)).collect();
        assert!(check(&requests, &run(&run_as, 10_000)).is_err(), "{wrong}");
    }
}

#[test]
fn every_fifo_refresh_is_a_new_frame_or_a_repeat() {
    for seed in 0..200 {
        let outcomes = run(&random_requests(&mut fastrand::Rng::with_seed(seed), &[Fifo]), 5000);
        let Outcome::Shown { at: mut next, .. } = outcomes[0] else { panic!("seed {seed}") };
        for outcome in outcomes {
            let (at, count) = match outcome {
                Outcome::Shown { at, .. } => (at, 1),
                Outcome::Repeated { at, count } => (at, count),
                other => panic!("seed {seed}: {other:?}"),
            };
            assert_eq!(at, next, "seed {seed}");
            next += ms(PERIOD * count);
        }
        assert_eq!(next, ms(5000 + PERIOD), "seed {seed}");
    }
}
