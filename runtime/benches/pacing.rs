//! Latency and missed refreshes on the simulated display, paced and not, on the real clock.

#[path = "../tests/common/mod.rs"]
mod common;

use std::time::Duration;

use vblank::{Context, PresentMode, Presenter};
use vblank_sim::{EventKind, Simulator};
use vblank_testbed::Driver;

const FRAMES: usize = 900;
/// The queue takes a few frames to fill.
const WARM_UP: usize = 10;
const WORK: Duration = Duration::from_millis(2);
const REFRESH_SECONDS: f64 = 1.0 / 60.0;

fn measure(is_paced: bool) {
    // SAFETY: the test bed's driver is a real one.
    let display = unsafe {
        Simulator::builder().pixels(false).start_on_driver(Driver::Lavapipe.install().unwrap())
    }
    .unwrap();
    let context = Context::builder().entry(display.entry()).build_headless().unwrap();
    let mut presenter =
        Presenter::headless(&context, [320, 200], common::clearable().modes([PresentMode::Fifo]))
            .unwrap();
    let mut starts = Vec::new();
    for _ in 0..FRAMES {
        if is_paced {
            presenter.pace().unwrap();
        }
        starts.push(display.now());
        display.spend(WORK);
        common::show(&mut presenter, [1, 2, 3], 1);
    }
    let report = display.report();
    let shown = report.events().iter().filter_map(|event| match event.kind {
        EventKind::Shown { frame, .. } => Some((starts[frame as usize - 1], event.time)),
        _ => None,
    });
    let shown: Vec<_> = shown.skip(WARM_UP).collect();
    let refreshes = |from: Duration, to: Duration| (to - from).as_secs_f64() / REFRESH_SECONDS;
    let mut latencies: Vec<_> = shown.iter().map(|&(start, time)| refreshes(start, time)).collect();
    latencies.sort_by(f64::total_cmp);
    let (mean, high) = (
        latencies.iter().sum::<f64>() / latencies.len() as f64,
        latencies[latencies.len() * 99 / 100],
    );
    let all = refreshes(shown[0].1, shown[shown.len() - 1].1).round();
    let missed = 100.0 * (all - (shown.len() - 1) as f64) / all;
    println!(
        "| {} | {mean:.2} | {high:.2} | {missed:.2}% |",
        if is_paced { "paced" } else { "unpaced" }
    );
}

fn main() {
    println!(
        "\n| simulated FIFO, 60 Hz | refreshes from start to display | 99th percentile | refreshes missed |\n|---|---|---|---|"
    );
    measure(true);
    measure(false);
    println!();
}
