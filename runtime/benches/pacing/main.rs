//! The pacer beside other frame loops, on a simulated display. docs/pacing.md explains the figures.
//!
//! `--plot FILE.svg` also draws latency against misses, and `--seed N` runs that one seed.

#[path = "../../tests/common/mod.rs"]
mod common;
mod figures;
mod plot;
mod rivals;
mod run;
#[path = "../../tests/common/virtual_clock.rs"]
mod virtual_clock;
mod workload;

use vblank::Pacing;

use self::figures::Figures;
use self::run::{Loop, Source};
use self::workload::Workload;

/// The pacer was tuned on other seeds, and on another model of a display.
const SEEDS: [u64; 3] = [1001, 1002, 1003];
const LOOPS: [Loop; 6] =
    [Loop::LOW_LATENCY, Loop::SMOOTH, Loop::Unpaced, Loop::Pace, Loop::Timer, Loop::Oracle];
const LESSER_SOURCES: [Source; 4] =
    [Source::NoTargets, Source::Google, Source::PresentWait, Source::None];
const PLOTTED: [Workload; 4] =
    [Workload::Light, Workload::Uneven, Workload::Overlapped, Workload::Spiky];

/// A row for each workload, with the figures of each loop.
type Table = Vec<(Workload, Vec<Figures>)>;

fn measure(loops: &[Loop], refresh_rate: f64, seeds: &[u64]) -> Table {
    let cell = |kind, workload| {
        let runs = seeds.iter().map(|&seed| run::run(kind, workload, refresh_rate, seed));
        Figures::new(workload, refresh_rate, &runs.collect::<Vec<_>>())
    };
    let row = |workload| (workload, loops.iter().map(|&kind| cell(kind, workload)).collect());
    Workload::ALL.into_iter().map(row).collect()
}

fn print(title: &str, loops: &[Loop], table: &Table, has_targets: bool) {
    let names = loops.iter().map(|kind| kind.name()).chain(has_targets.then_some("target"));
    let names: Vec<_> = names.collect();
    println!("\n| {title} | {} |\n|---|{}", names.join(" | "), "---|".repeat(names.len()));
    for (workload, row) in table {
        let mut cells: Vec<_> = row.iter().map(Figures::to_string).collect();
        if has_targets {
            cells.push(row[0].target().map_or("none".into(), |(target, is_met)| {
                format!("{target}: {}", if is_met { "met" } else { "MISSED" })
            }));
        }
        println!("| {} | {} |", workload.name(), cells.join(" | "));
    }
}

fn write_plot(path: &str, table: &Table) {
    let panels: Vec<_> = (table.iter().filter(|(workload, _)| PLOTTED.contains(workload)))
        .map(|(workload, row)| plot::Panel {
            title: workload.name(),
            points: LOOPS.into_iter().zip(row).collect(),
        })
        .collect();
    std::fs::write(path, plot::draw(&panels).unwrap())
        .unwrap_or_else(|error| panic!("cannot write {path}: {error}"));
}

fn main() {
    let option = |name| std::env::args().skip_while(|argument| argument != name).nth(1);
    let seed = option("--seed").map(|seed| [seed.parse().expect("--seed takes a number")]);
    let (plot, seeds) = (option("--plot"), seed.as_ref().map_or(&SEEDS[..], |seed| seed));
    println!(
        "Simulated, with a compositor lead of 1 ms. Each cell has the median latency in refreshes, and the\n\
         refreshes missed. Variable refresh: the latency over the work, and the GPU's use. Steps: the time\n\
         to get back on target. Caps: the latency, frames in cadence, and predictions within 1 ms."
    );
    for (refresh_rate, has_targets) in [(60.0, true), (144.0, false)] {
        let table = measure(&LOOPS, refresh_rate, seeds);
        print(&format!("{refresh_rate} Hz"), &LOOPS, &table, has_targets);
        if let Some(path) = plot.as_deref().filter(|_| has_targets) {
            write_plot(path, &table);
        }
        let lesser = LESSER_SOURCES.map(|source| Loop::Paced(Pacing::LowLatency, source));
        print(
            &format!("{refresh_rate} Hz, low latency"),
            &lesser,
            &measure(&lesser, refresh_rate, seeds),
            false,
        );
    }
}
