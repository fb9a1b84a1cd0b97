//! What holds whatever the pacer is told.

use std::time::Duration;

use fastrand::Rng;

use super::model::{HZ_60, Model, ms};
use crate::clock::Timestamp;
use crate::pacer::Queueing::{Fifo, Immediate, LatestReady, Mailbox, Relaxed};
use crate::pacer::cadence::Cadence;
use crate::pacer::{Displayed, Feedback, LONGEST_DELAY, Pacer, Pacing, Policy, Refresh, Report};

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// Mostly near `now`, and sometimes anywhere at all.
fn any_time(random: &mut Rng, now: Timestamp) -> Timestamp {
    match random.u8(..8) {
        0 => Timestamp::from_nanos(pick(random, &[0, 1, u64::MAX / 2, u64::MAX])),
        1 => Timestamp::from_nanos(random.u64(..)),
        _ => now + ms(25.0) - ms(80.0 * random.f64()),
    }
}

/// Tells the pacer one thing, which may be absurd, about the frames up to `newest`.
fn tell_anything(pacer: &mut Pacer, random: &mut Rng, newest: u64, now: Timestamp) {
    let (frame, time) = (newest.saturating_sub(random.u64(..4)), any_time(random, now));
    match random.u8(..40) {
        0 => pacer.interrupt(),
        1 => {
            let duration = Duration::from_nanos(random.u64(..) >> random.u32(30..50));
            if let Some(refresh) = Refresh::new(duration, random.bool()) {
                pacer.set_refresh(refresh);
            }
        }
        2..10 => pacer.rendered(frame, now),
        10..14 => pacer.still_rendering(frame, now),
        _ => {
            let displayed = pick(
                random,
                &[Displayed::At(time), Displayed::At(now), Displayed::By(time), Displayed::Never],
            );
            let rendered = random.bool().then(|| any_time(random, now));
            pacer.report(Report { frame, rendered, displayed }, now);
        }
    }
}

#[test]
fn sleep_is_bounded_and_predictions_advance_whatever_is_reported() {
    for seed in 0..300 {
        let (mut random, mut pacer) = (Rng::with_seed(seed), Pacer::default());
        let policy = Policy {
            pacing: pick(&mut random, &[Pacing::Off, Pacing::Smooth, Pacing::LowLatency]),
            min_period: ms(pick(&mut random, &[0.0, 0.001, 7.0, 41.7, 1000.0])),
            swap_interval: pick(&mut random, &[0, 1, 2, 5]),
            assumed_refresh: random.bool().then_some(ms(4.0)),
            variable_refresh: random.u8(..4) == 0,
        };
        pacer.configure(
            policy,
            pick(&mut random, &[Fifo, Fifo, Relaxed, LatestReady, Mailbox, Immediate]),
            pick(&mut random, &[Feedback::None, Feedback::Waiting, Feedback::Timestamps]),
        );
        let (mut now, mut last_predicted) =
            (Timestamp::from_nanos(random.u64(..1 << 50)), Timestamp::ZERO);
        for id in 1..200 {
            for _ in 0..random.u8(..4) {
                tell_anything(&mut pacer, &mut random, id - 1, now);
            }
            let plan = pacer.plan(now);
            let refresh = pacer.refresh().map_or(HZ_60, |refresh| refresh.duration);
            let bound = policy.min_period.max(refresh * 5) * 2 + LONGEST_DELAY;
            assert!((now..=now + bound).contains(&plan.wake), "seed {seed}");
            assert!(policy.is_paced() || plan.wake == now, "seed {seed}");

            let busy = ms(pick(&mut random, &[0.0, 3.0, 3.0, 20.0, 200.0, 60_000.0]));
            let (ticket, predicted) = pacer.start(plan, Some(busy));
            assert!(predicted > last_predicted && predicted >= plan.wake, "seed {seed}");
            assert!(predicted < plan.wake + Duration::from_secs(60), "seed {seed}");
            (now, last_predicted) = (plan.wake + busy, predicted);
            if random.u8(..16) != 0 {
                let own = (random.u8(..16) == 0).then(|| any_time(&mut random, now));
                let (_, target) = pacer.submit(Some(ticket), id, busy / 4, own, now);
                let hold = target.map_or(now, |target| target.hold_until);
                assert!(hold <= own.unwrap_or(now + bound), "seed {seed}");
            }
        }
    }
}

#[test]
fn absurd_reports_are_recovered_from() {
    for seed in 0..20 {
        let (mut model, mut random) = (Model::new(Pacing::LowLatency, seed), Rng::with_seed(seed));
        for id in 1..100 {
            model.run(1, 2.0, 2.0);
            tell_anything(&mut model.pacer, &mut random, id, model.now);
        }
        model.run(360, 2.0, 2.0);
        let run = model.run(120, 2.0, 2.0);
        assert!(run.latency() < 0.45 && run.missed() < 1e-9, "seed {seed}: {}", run.latency());
    }
}

#[test]
fn a_cadence_keeps_its_rate_with_two_neighbouring_intervals() {
    let mut random = Rng::with_seed(1);
    for _ in 0..200 {
        let ratio = 1.0 + 9.0 * random.f64();
        let (mut cadence, mut total) = (Cadence::default(), 0);
        for _ in 0..1000 {
            let refreshes;
            (refreshes, cadence) = cadence.step(HZ_60.mul_f64(ratio), HZ_60);
            assert!((f64::from(refreshes) - ratio).abs() < 1.0);
            total += refreshes;
        }
        assert!((f64::from(total) / 1000.0 / ratio - 1.0).abs() < 0.006, "{ratio}");
    }
}
