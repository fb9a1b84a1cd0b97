//! The demo's pacing, its frame log and its figures.

#![cfg(target_os = "linux")]

use std::fs;
use std::process::Output;
use std::time::Instant;

use serde_json::Value;
use vblank_testbed::{Bed, Display, Driver, Session};

const VBLANK: &str = env!("CARGO_BIN_EXE_vblank");

fn run(session: &Session, arguments: &str) -> Output {
    let arguments = arguments.split(' ').map(|word| if word == "vblank" { VBLANK } else { word });
    session.command(VBLANK).current_dir(session.folder()).args(arguments).output().unwrap()
}

/// The demo's report, which a simulator's may follow.
fn report(session: &Session, arguments: &str) -> Value {
    let output = run(session, arguments);
    assert!(output.status.success(), "{output:?}");
    session.assert_validation_silent();
    let text = String::from_utf8(output.stdout).unwrap();
    serde_json::from_str(text.lines().find(|line| line.contains("timing_source")).unwrap()).unwrap()
}

/// The cells of one column of the frame log that are not empty.
fn column(session: &Session, name: &str) -> Vec<f64> {
    let log = fs::read_to_string(session.folder().join("log.csv")).unwrap();
    let mut rows = log.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let index = rows.next().unwrap().iter().position(|heading| *heading == name).unwrap();
    rows.filter(|row| !row[index].is_empty()).map(|row| row[index].parse().unwrap()).collect()
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_rate_is_capped_and_logged_on_a_driver_with_no_timing() {
    let session = Bed::new(Driver::Lavapipe).display(Display::X11).start().unwrap();
    let begin = Instant::now();
    let report = report(
        &session,
        "demo --size 64x48 --frames 21 --target-fps 20 --work 3 --frame-log log.csv --json",
    );
    assert!(begin.elapsed().as_secs_f64() >= 1.0);
    assert!(
        report["timing_source"] == "none" && report["latency_ms"]["median"].is_null(),
        "{report}"
    );
    let (starts, presents) = (column(&session, "start_ms"), column(&session, "presented_ms"));
    assert!(starts.len() == 21 && starts[20] - starts[0] > 950.0, "{starts:?}");
    assert!(starts.iter().zip(presents).all(|(start, present)| present - start >= 3.0));
    assert!(column(&session, "displayed_ms").is_empty());
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_figures_come_from_present_timing() {
    let session = Bed::new(Driver::Lavapipe).start().unwrap();
    let demo = "vblank demo --surface headless --size 64x48 --frames 30 --pacing low-latency --frame-log log.csv --json";
    let report = report(&session, &format!("sim --strict --profile x11-desktop -- {demo}"));
    assert_eq!(report["timing_source"], "present-timing");
    assert_eq!(report["refresh_hz"].as_f64().unwrap().round(), 60.0);
    let mut latencies = column(&session, "display_latency_ms");
    latencies.sort_by(f64::total_cmp);
    let median = report["latency_ms"]["median"].as_f64().unwrap();
    assert!((median - latencies[(latencies.len() - 1) / 2]).abs() < 0.02, "{report} {latencies:?}");
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_cap_holds_on_a_simulators_virtual_clock() {
    let session = Bed::new(Driver::Lavapipe).start().unwrap();
    let demo = "vblank demo --surface headless --size 64x48 --frames 24 --target-fps 30 --frame-log log.csv --json";
    report(&session, &format!("sim --strict --clock virtual -- {demo}"));
    let stays = column(&session, "displayed_time_ms");
    assert!(stays[8..].iter().all(|stay| stay.round() == 33.0), "{stays:?}");
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn bad_values_and_an_unwritable_log_are_named() {
    let session = Bed::new(Driver::SwiftShader).validation(false).start().unwrap();
    for (option, status, words) in [
        ("--target-fps nan", 2, "a rate of at least 1"),
        ("--work 1e9", 2, "from 0 to 1000"),
        ("--pace --pacing smooth", 2, "cannot be used with"),
        ("--frame-log missing/log.csv", 1, "cannot write the frame log missing/log.csv"),
    ] {
        let output = run(&session, &format!("demo --surface headless --frames 1 {option}"));
        assert_eq!(output.status.code(), Some(status), "{output:?}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(words), "{output:?}");
    }
}

#[test]
#[ignore = "needs the desktop stack: cargo xtask desktop"]
fn desktop_nvk_reports_kwins_refresh_and_keeps_a_cap() {
    let session = Bed::new(Driver::Nvk).display(Display::Kwin).start().unwrap();
    let demo =
        "demo --size 320x200 --color 203040 --frames 60 --pacing low-latency --target-fps 30";
    let report = report(&session, &format!("{demo} --frame-log log.csv --json"));
    assert_eq!(report["timing_source"], "present-timing");
    assert_eq!(report["refresh_hz"].as_f64().unwrap().round(), 60.0);
    // A loaded machine makes frames late, but the rate never exceeds the cap.
    let stays = column(&session, "displayed_time_ms");
    assert!(
        stays.len() >= 50 && stays.iter().sum::<f64>() / stays.len() as f64 > 32.0,
        "{stays:?}"
    );
}
