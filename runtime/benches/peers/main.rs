//! vblank beside ash, on one device in one process. Run it with `cargo xtask bench runtime`.

mod ash_loop;
mod calls;
#[path = "../../tests/common/mod.rs"]
mod common;
mod frames;

use vblank_testbed::{Bed, Display, Driver};

/// The sides take turns, so that a change in the machine's speed reaches both.
const ROUNDS: usize = 31;

/// Prints the medians of each side, and of the ratios within each round.
fn compare(what: &str, unit: &str, mut ours: impl FnMut() -> f64, mut theirs: impl FnMut() -> f64) {
    let round = |index| {
        if index % 2 == 0 {
            return (ours(), theirs());
        }
        let first = theirs();
        (ours(), first)
    };
    let rounds: Vec<_> = (0..ROUNDS).map(round).collect();
    let median = |of: fn(&(f64, f64)) -> f64| {
        let mut sorted: Vec<_> = rounds.iter().map(of).collect();
        sorted.sort_by(f64::total_cmp);
        sorted[ROUNDS / 2]
    };
    println!(
        "| {what} | {:.3} {unit} | {:.3} {unit} | {:.2} |",
        median(|pair| pair.0),
        median(|pair| pair.1),
        median(|pair| pair.0 / pair.1)
    );
}

fn main() {
    // The loader reads the environment, so each driver gets a process of its own.
    match std::env::var("VBLANK_BENCH_DRIVER").as_deref() {
        Ok("Lavapipe") => frames::run("lavapipe", 200, true),
        Ok("SwiftShader") => frames::run("SwiftShader", 200, true),
        Ok(_) => {
            frames::run("mock driver", 50_000, false);
            calls::run();
        }
        Err(_) => {
            println!("| what | vblank | ash | ratio |\n|---|---|---|---|");
            for driver in [Driver::Lavapipe, Driver::SwiftShader, Driver::Mock] {
                let session =
                    Bed::new(driver).display(Display::X11).validation(false).start().unwrap();
                let status = session
                    .command(std::env::current_exe().unwrap())
                    .env("VBLANK_BENCH_DRIVER", format!("{driver:?}"))
                    .status();
                assert!(status.unwrap().success());
            }
        }
    }
}
