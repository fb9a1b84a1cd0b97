//! What the pacer achieves on a model of a display.

use std::time::Duration;

use super::model::{HZ_60, Model, Run, ms};
use crate::pacer::{Displayed, Pacing, Policy, Refresh, Report};

const FRAMES: usize = 1500;
/// Two seconds.
const SETTLING: usize = 120;

fn for_each_seed(pacing: Pacing, test: impl Fn(Model)) {
    (1..=4).for_each(|seed| test(Model::new(pacing, seed)));
}

fn settled(model: &mut Model, cpu: f64, gpu: f64) -> Run {
    model.run(SETTLING, cpu, gpu);
    model.run(FRAMES, cpu, gpu)
}

#[track_caller]
fn assert_within(run: &Run, latency: f64, missed: f64) {
    let got = (run.latency(), run.missed());
    assert!(got.0 <= latency && got.1 <= missed + 1e-9, "latency and misses were {got:.4?}");
}

#[test]
fn light_work_starts_late() {
    for_each_seed(Pacing::LowLatency, |mut model| {
        assert_within(&settled(&mut model, 2.0, 2.0), 0.45, 0.005);
    });
    assert!(settled(&mut Model::new(Pacing::Off, 1), 2.0, 2.0).latency() > 2.0);
}

#[test]
fn uneven_work_is_given_room_for_its_peaks() {
    for_each_seed(Pacing::LowLatency, |mut model| {
        let work = |random: &mut fastrand::Rng| [2.0 + 3.0 * random.f64(); 2];
        model.run_with(SETTLING, work);
        assert_within(&model.run_with(FRAMES, work), 0.8, 0.01);
    });
}

#[test]
fn steps_in_load_are_followed_within_two_seconds() {
    for_each_seed(Pacing::LowLatency, |mut model| {
        for (cpu, gpu, latency) in [(2.0, 2.0, 0.45), (10.0, 12.0, 1.6), (2.0, 2.0, 0.45)] {
            model.run(SETTLING - 10, cpu, gpu);
            assert_within(&model.run(10, cpu, gpu), latency, 0.0);
            assert_within(&model.run(FRAMES, cpu, gpu), latency, 0.002);
        }
    });
}

#[test]
fn a_gpu_that_is_the_limit_is_kept_busy_without_a_queue() {
    for is_variable in [false, true] {
        for_each_seed(Pacing::LowLatency, |mut model| {
            model.refresh.is_variable = is_variable;
            let run = settled(&mut model, 5.0, 25.0);
            let wait_for_blank = if is_variable { 0.0 } else { 0.5 };
            assert!(run.rate() >= 0.95 * 40.0, "{}", run.rate());
            assert_within(&run, 1.15 * 30.0 / 16.67 + wait_for_blank, 1.0);
        });
    }
}

#[test]
fn a_cpu_that_is_the_limit_is_not_slowed_further() {
    let run = settled(&mut Model::new(Pacing::LowLatency, 1), 20.0, 2.0);
    assert!(run.rate() > 49.0, "{}", run.rate());
}

#[test]
fn caps_keep_an_exact_cadence_with_targets_or_without() {
    for (rate, pattern) in [(30.0, [2, 2]), (24.0, [2, 3]), (40.0, [1, 2])] {
        for pacing in [Pacing::Off, Pacing::Smooth, Pacing::LowLatency] {
            for takes_targets in [true, false] {
                let mut model = Model::new(pacing, 1);
                model.takes_targets = takes_targets;
                model.configure(Policy { pacing, min_period: ms(1e3 / rate), ..Policy::default() });
                let run = settled(&mut model, 2.0, 2.0);
                let is_exact =
                    |pair: &[u32]| [pair[0].min(pair[1]), pair[0].max(pair[1])] == pattern;
                assert!(
                    run.cadence().windows(2).all(is_exact),
                    "{rate} {pacing:?} {takes_targets}"
                );
                assert!(run.predicted() >= 0.99);
                assert!(pacing != Pacing::LowLatency || run.latency() <= 0.45);
            }
        }
    }
}

#[test]
fn a_cap_holds_while_no_frame_appears() {
    let mut model = Model::new(Pacing::Off, 1);
    model.configure(Policy { min_period: HZ_60 * 2, ..Policy::default() });
    model.run(SETTLING, 2.0, 2.0);
    let (pacer, mut now) = (&mut model.pacer, model.now);
    for frame in 1000..1060 {
        let plan = pacer.plan(now);
        now = plan.wake + ms(2.0);
        let (ticket, _) = pacer.start(plan, None);
        pacer.submit(Some(ticket), frame, Duration::ZERO, None, now);
        pacer.report(Report { frame, rendered: None, displayed: Displayed::Never }, now);
    }
    assert!(now.since(model.now) > HZ_60 * 2 * 58, "{:?}", now.since(model.now));
}

#[test]
fn a_variable_display_is_kept_under_its_top_rate_and_capped_anywhere() {
    for pacing in [Pacing::Smooth, Pacing::LowLatency] {
        for (min_period, rates) in [(Duration::ZERO, 57.0..59.0), (ms(1e3 / 47.0), 46.9..47.1)] {
            let mut model = Model::new(pacing, 1);
            model.refresh.is_variable = true;
            model.configure(Policy { pacing, min_period, ..Policy::default() });
            let run = settled(&mut model, 2.0, 2.0);
            assert!(rates.contains(&run.rate()), "{pacing:?} {}", run.rate());
            assert!(run.latency() < 0.8 && run.predicted() > 0.99, "{pacing:?}");
        }
    }
}

#[test]
fn smooth_hides_a_slow_frame_that_low_latency_shows() {
    let missed = |pacing| {
        let mut model = Model::new(pacing, 1);
        model.run(SETTLING, 2.0, 2.0);
        let work = |random: &mut fastrand::Rng| [if random.f64() < 0.01 { 15.0 } else { 2.0 }, 2.0];
        model.run_with(FRAMES, work).missed()
    };
    assert!(missed(Pacing::Smooth) < 1e-9);
    assert!(missed(Pacing::LowLatency) > 0.003);
}

#[test]
fn smooth_halves_the_rate_while_the_work_does_not_fit() {
    for_each_seed(Pacing::Smooth, |mut model| {
        for (gpu, refreshes) in [(2.0, 1), (22.0, 2), (2.0, 1)] {
            let run = settled(&mut model, 4.0, gpu);
            assert!(run.cadence().iter().all(|&stay| stay == refreshes), "{gpu}");
            assert!(run.predicted() > 0.99);
        }
    });
}

#[test]
fn any_lead_is_learnt_even_from_late_reports() {
    for lead in [3.0, 7.0, 12.0, 20.0, 35.0_f64] {
        for report_lag in [0.0, 40.0] {
            // Three images do not cover the longest lead at the full rate.
            let swap_interval = if lead > 12.0 { 3 } else { 1 };
            for_each_seed(Pacing::LowLatency, |mut model| {
                (model.lead, model.report_lag) = (ms(lead), ms(report_lag));
                model.configure(Policy {
                    pacing: Pacing::LowLatency,
                    swap_interval,
                    ..Policy::default()
                });
                model.run(3 * SETTLING, 2.0, 2.0);
                let run = model.run(2 * FRAMES, 2.0, 2.0);
                let late = run.cadence().iter().filter(|&&stay| stay > swap_interval).count();
                assert!(late <= 15, "{late} late with a lead of {lead}, lag of {report_lag}");
                assert_within(&run, (lead + 7.0) / 16.67, 1.0);
            });
        }
    }
}

#[test]
fn misses_that_no_lead_would_prevent_do_not_raise_the_latency() {
    for_each_seed(Pacing::LowLatency, |mut model| {
        (model.lead, model.stumbles) = (ms(3.0), 0.02);
        assert_within(&settled(&mut model, 2.0, 2.0), 0.62, 0.05);
    });
}

#[test]
fn a_pause_is_forgotten_at_once() {
    for pacing in [Pacing::Smooth, Pacing::LowLatency] {
        let mut model = Model::new(pacing, 1);
        let before = settled(&mut model, 2.0, 2.0).latency();
        model.run(1, 30_000.0, 2.0);
        model.run(4, 2.0, 2.0);
        assert_within(&model.run(30, 2.0, 2.0), before + 0.02, 0.0);
    }
}

#[test]
fn another_monitor_is_learnt_anew() {
    for_each_seed(Pacing::LowLatency, |mut model| {
        model.lead = ms(7.0);
        settled(&mut model, 1.0, 1.0);
        model.lead = ms(1.0);
        model.refresh = Refresh { duration: HZ_60 * 60 / 144, is_variable: false };
        assert_within(&settled(&mut model, 1.0, 1.0), 0.6, 0.005);
    });
}

#[test]
fn a_variable_display_that_passes_for_fixed_loses_little() {
    for (cpu, gpu, rate, latency) in [(2.0, 2.0, 59.0, 0.45), (5.0, 25.0, 38.0, 2.1)] {
        let mut model = Model::new(Pacing::LowLatency, 1);
        (model.refresh.is_variable, model.hides_variable) = (true, true);
        let run = settled(&mut model, cpu, gpu);
        assert!(run.rate() >= rate && run.latency() <= latency, "{} {}", run.rate(), run.latency());
    }
}

#[test]
fn a_game_thread_may_start_a_frame_before_the_last_is_submitted() {
    let mut model = Model::new(Pacing::LowLatency, 1);
    model.run(SETTLING, 2.0, 2.0);
    let (pacer, now) = (&mut model.pacer, model.now);
    let (_, first) = pacer.start(pacer.plan(now), None);
    let (ticket, second) = pacer.start(pacer.plan(now), None);
    assert_eq!((second.since(first), pacer.has_room()), (HZ_60, false));
    // The render thread skips the first, so both places are free.
    pacer.submit(Some(ticket), 1000, Duration::ZERO, None, second - ms(4.0));
    pacer.start(pacer.plan(second), None);
    assert!(pacer.has_room());
}
