//! `vblank sim`, as a user runs it.

#![cfg(target_os = "linux")]

use std::fs;
use std::process::{Command, Output};

use serde_json::{Value, json};
use vblank_sim::{Fault, Mode};
use vblank_testbed::{Bed, Display, Driver, Session};

const VBLANK: &str = env!("CARGO_BIN_EXE_vblank");
const FRAMES: u64 = 12;

fn start(driver: Driver, display: Display, validation: bool) -> Session {
    Bed::new(driver).display(display).validation(validation).start().unwrap()
}

fn sim(session: &Session, options: &str) -> Command {
    let mut command = session.command(VBLANK);
    command.current_dir(session.folder());
    command.args(["sim", "--json"]).args(options.split_whitespace()).arg("--");
    command
}

/// Runs the command, checks its exit status and returns the summary.
#[track_caller]
fn summary(command: &mut Command, status: i32) -> Value {
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(status), "{command:?}\n{output:?}");
    last_line(&output)
}

fn last_line(output: &Output) -> Value {
    let text = String::from_utf8_lossy(&output.stdout);
    serde_json::from_str(text.lines().last().unwrap_or_default()).expect(&text)
}

fn demo_line(options: &str) -> String {
    format!("demo --surface headless --size 64x48 --json --frames {FRAMES} {options}")
}

fn demo(session: &Session, sim_options: &str, options: &str) -> Command {
    let mut command = sim(session, &format!("--strict {sim_options}"));
    command.arg(VBLANK).args(demo_line(options).split_whitespace());
    command
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn every_mode_runs_beneath_the_validation_layer() {
    for &mode in Mode::ALL {
        // Those checks expect an acquire after each present, which a shared image does not have.
        let sync = !matches!(mode, Mode::SharedDemand | Mode::SharedContinuous);
        let bed =
            Bed::new(Driver::Lavapipe).env("VK_KHRONOS_VALIDATION_VALIDATE_SYNC", sync.to_string());
        let session = bed.start().unwrap();
        let summary = summary(&mut demo(&session, "--refresh 240", &format!("--mode {mode}")), 0);
        assert_eq!(summary["modes_presented"], json!([mode.name()]));
        let count = |key: &str| summary[key].as_u64().unwrap();
        assert_eq!(count("frames_shown") + count("frames_dropped"), FRAMES, "{summary}");
        session.assert_validation_silent();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn every_fault_strikes_once_and_the_demo_keeps_the_rules() {
    for validation in [false, true] {
        let session = start(Driver::Lavapipe, Display::None, validation);
        // The layer hides exclusive full screen on Linux.
        let faults = Fault::ALL.iter().filter(|&&it| !validation || it != Fault::ExclusiveLost);
        for fault in faults {
            let options = format!("--refresh 240 --fault {fault}@5");
            let output = demo(&session, &options, "--exclusive application").output().unwrap();
            let summary = last_line(&output);
            assert_eq!(summary["faults"], json!([fault.name()]), "{output:?}");
            assert_eq!(summary["misuse"], 0, "{fault}: {output:?}");
            // Whether to go on after these is the program's choice.
            if !matches!(fault, Fault::DeviceLost | Fault::OutOfMemory | Fault::CreationFailed) {
                assert!(output.status.success(), "{fault}: {output:?}");
                assert_eq!(summary["frames_presented"], FRAMES, "{fault}");
            }
            if *fault == Fault::ExclusiveLost {
                assert_eq!(summary["exclusive_acquisitions"], 2);
            }
            if validation {
                session
                    .check_validation_silent()
                    .unwrap_or_else(|error| panic!("{fault}: {error}"));
            }
        }
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn any_driver_can_render_and_every_profile_can_show() {
    let session = start(Driver::Lavapipe, Display::None, true);
    let drivers = [(Driver::SwiftShader, "SwiftShader"), (Driver::Mock, "Mock")];
    let drivers = drivers.map(|(it, name)| (format!("--driver {}", it.manifest().display()), name));
    let profiles = ["fifo-only", "deep-mailbox", "phone"];
    let profiles = profiles.map(|name| (format!("--profile {name}"), "llvmpipe"));
    for (option, renderer) in drivers.into_iter().chain(profiles) {
        let output = demo(&session, &format!("--clock virtual {option}"), "").output().unwrap();
        assert!(output.status.success(), "{option}: {output:?}");
        assert!(String::from_utf8_lossy(&output.stdout).contains(renderer), "{output:?}");
        assert_eq!(last_line(&output)["frames_shown"], FRAMES);
        session.assert_validation_silent();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_system_s_driver_is_found_and_a_broken_one_passed_over() {
    let session = start(Driver::Lavapipe, Display::None, false);
    let broken = session.folder().join("broken.json");
    fs::write(&broken, r#"{"ICD":{"library_path":"./none.so","api_version":"1.0.0"}}"#).unwrap();
    let mut command = demo(&session, "--clock virtual", "");
    command.env_remove("VK_ICD_FILENAMES").env("VK_ADD_DRIVER_FILES", &broken);
    assert_eq!(summary(&mut command, 0)["frames_shown"], FRAMES);

    let output = command.env("VK_DRIVER_FILES", &broken).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(message.contains("found no Vulkan driver") && message.contains("none.so"), "{message}");
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_virtual_run_gives_the_same_trace_each_time() {
    let session = start(Driver::Lavapipe, Display::None, false);
    let trace = |seed: u32| {
        let options = format!(
            "--clock virtual --seed {seed} --fault resize@random:4 --trace t.json --timeline t.svg"
        );
        summary(&mut demo(&session, &options, "--mode mailbox"), 0);
        fs::read_to_string(session.folder().join("t.json")).unwrap()
    };
    let first = trace(1);
    assert_eq!(first, trace(1));
    assert_ne!(first, trace(2));
    assert_eq!(serde_json::from_str::<Value>(&first).unwrap()["otherData"]["version"], 1);
    let picture = fs::read_to_string(session.folder().join("t.svg")).unwrap();
    assert!(picture.contains(">mailbox<") && picture.contains("resize"));
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_summary_covers_every_process_and_survives_a_crash() {
    let session = start(Driver::Lavapipe, Display::None, false);
    let twice = format!("\"$0\" {0} && \"$0\" {0} --mode immediate; exit 7", demo_line(""));
    let both = summary(sim(&session, "--clock virtual").args(["sh", "-c", &twice, VBLANK]), 7);
    assert_eq!(both["frames_presented"], 2 * FRAMES);
    assert_eq!(both["modes_presented"].as_array().unwrap().len(), 2);

    // It runs until it has written a good deal, and is then killed.
    let killed = r#""$0" demo --surface headless --size 64x48 & until [ "$(cat "$VBLANK_SIM_FOLDER"/journal* | wc -c)" -gt 20000 ] || [ $((i+=1)) -gt 1200 ]; do sleep 0.05; done; kill -KILL $! $$"#;
    let cut = summary(sim(&session, "--clock virtual").args(["sh", "-c", killed, VBLANK]), 137);
    assert!(cut["frames_shown"].as_u64() > Some(10) && cut["misuse"] == 0, "{cut}");
}

/// The layer is a second opinion on programs whose release, and so whose faults, we do not choose.
#[track_caller]
fn assert_agrees(messages: &str, summary: &Value, rule: &str, layer_says: &str) {
    let rules: Vec<_> = summary["misuse_by_rule"].as_object().unwrap().keys().collect();
    let expected = messages.contains(layer_says).then_some(rule);
    assert_eq!(rules, expected.as_slice(), "{messages}");
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn vkcube_is_paced_by_the_display() {
    let session = start(Driver::Lavapipe, Display::X11, true);
    let cube = ["vkcube", "--c", "30", "--width", "96", "--height", "64"];
    let options = "--clock virtual --refresh 50 --fault resize@10 --trace t.json";
    let paced = summary(sim(&session, options).args(cube), 0);
    assert_eq!((&paced["swapchains_created"], &paced["frames_dropped"]), (&json!(2), &json!(0)));
    assert_agrees(
        &session.validation_messages(),
        &paced,
        "semaphore-reused",
        "pSignalSemaphores-00067",
    );

    let trace = fs::read(session.folder().join("t.json")).unwrap();
    let trace: Value = serde_json::from_slice(&trace).unwrap();
    let events = trace["traceEvents"].as_array().unwrap().iter();
    let shown = events.filter(|event| event["name"] == "shown");
    let times: Vec<_> = shown.map(|event| event["ts"].as_f64().unwrap()).collect();
    assert!(
        times.len() >= 28 && times.windows(2).all(|two| two[1] - two[0] == 20_000.0),
        "{times:?}"
    );

    let misused = i32::from(paced["misuse"] != 0);
    let real = summary(sim(&session, "--strict --refresh 240").args(cube), misused);
    assert_eq!(real["frames_shown"], 30);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn wayland_programs_run() {
    let session = start(Driver::Lavapipe, Display::Wayland, true);
    let mut command = sim(&session, "--strict --clock virtual");
    command.args([VBLANK, "demo", "--surface", "wayland", "--size", "64x48", "--frames", "5"]);
    assert_eq!(summary(&mut command, 0)["frames_shown"], 5);
    session.assert_validation_silent();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn vulkaninfo_lists_what_the_profile_offers() {
    let session = start(Driver::Lavapipe, Display::X11, true);
    for (profile, offers) in [("everything", true), ("fifo-only", false)] {
        let output =
            sim(&session, &format!("--profile {profile}")).arg("vulkaninfo").output().unwrap();
        let text = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && text.contains("PRESENT_MODE_FIFO_KHR"), "{output:?}");
        for word in ["SHARED_DEMAND_REFRESH", "VK_KHR_present_wait2", "VK_GOOGLE_display_timing"] {
            assert_eq!(text.contains(word), offers, "{word} in {profile}");
        }
        if offers {
            // It takes the layer's messages itself, and prints them.
            assert_agrees(
                &format!("{}{output:?}", session.validation_messages()),
                &last_line(&output),
                "query-chain",
                "Capabilities2KHR-pNext-0777",
            );
        }
    }
}

#[test]
fn bad_arguments_are_refused_by_name() {
    let cases = [
        ("--fault melted@3 -- true", 2, "choose from out-of-date"),
        ("--fault resize -- true", 2, "KIND@FRAME"),
        ("--strict", 2, "PROGRAM"),
        ("--profile tablet -- true", 1, "nor one of everything"),
        ("--profile Cargo.toml -- true", 1, "Cargo.toml, line 1"),
        ("--refresh 0 -- true", 1, "from 1 to 10000 Hz"),
        ("--driver none.json -- true", 1, "cannot read the driver manifest none.json"),
    ];
    for (arguments, status, words) in cases {
        let output = Command::new(VBLANK).arg("sim").args(arguments.split(' ')).output().unwrap();
        let says = String::from_utf8_lossy(&output.stderr).contains(words);
        assert!(output.status.code() == Some(status) && says, "{arguments}: {output:?}");
    }
}
