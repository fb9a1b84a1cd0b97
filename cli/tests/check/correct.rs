//! A correct program is never blamed, whatever its style.

use serde_json::Value;
use vblank_testbed::{Display, Purpose, install};

use crate::rig::{Rig, side_by_side};

#[track_caller]
fn assert_all_pass(scenarios: &[Value]) {
    scenarios.iter().for_each(|scenario| assert_eq!(scenario["verdict"], "pass", "{scenario:#}"));
}

/// A scenario also passes if its fault never came, which would prove nothing here.
#[track_caller]
fn assert_all_survived(scenarios: &[Value]) {
    assert_all_pass(scenarios);
    for scenario in scenarios.iter().filter(|it| it["name"].as_str().unwrap().contains('@')) {
        let is_harmless = |note: &Value| note.as_str().unwrap().contains("no zero extent");
        let has_no_doubt = scenario["notes"].as_array().unwrap().iter().all(is_harmless);
        assert!(scenario["faults_fired"] != 0 && has_no_doubt, "{scenario:#}");
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_loop_and_the_demo_survive_every_default_scenario() {
    let cases = [
        (Display::None, "headless", "./loop"),
        (Display::X11Managed, "xcb", "./loop"),
        (Display::X11, "xcb", "vblank demo --size 64x48"),
    ];
    side_by_side(&cases, |&(display, system, program)| {
        let scenarios = Rig::new(display).with_loop(system).check(&format!("-- {program}"));
        assert!(scenarios.len() >= 15);
        assert_all_survived(&scenarios);
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_program_may_be_brief_slow_idle_or_started_by_a_launcher() {
    let rig = Rig::new(Display::None).with_loop("headless");
    let cases = [
        "--scenario everything -- ./loop slow-start",
        "--scenario out-of-date --scenario minimize -- ./loop frames=1",
        "--scenario surface-lost --scenario suboptimal -- ./loop frames=4",
        "--scenario resize@present --scenario phone -- ./loop on-demand",
        "--scenario resize@acquire -- sh -c '(sleep 0.5; ./loop) &'",
    ];
    side_by_side(&cases, |arguments| {
        let scenarios = rig.check(arguments);
        assert_all_pass(&scenarios);
        assert!(
            scenarios.iter().any(|it| it["frames_presented"] != 0 || it["faults_fired"] != 0),
            "{arguments}"
        );
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_program_that_draws_on_demand_gets_a_display_and_reasons_to_draw() {
    install(&[Purpose::X11]).unwrap();
    let rig = Rig::new(Display::None).with_loop("xcb");
    let scenarios =
        rig.check("--scenario resize@acquire --scenario minimize@present -- ./loop on-demand");
    assert_all_survived(&scenarios);
    assert!(scenarios[1]["notes"][0].as_str().unwrap().contains("no zero extent was tested"));
    assert!(scenarios[0]["replay"].as_str().unwrap().starts_with("xvfb-run "));
}
