//! The demo on the simulator, with the validation layer between them.

#![cfg(target_os = "linux")]

use serde_json::Value;
use vblank_testbed::{Bed, Driver, Session};

const VBLANK: &str = env!("CARGO_BIN_EXE_vblank");
const FRAMES: u64 = 40;

/// The reports of the demo and of the simulator, which must find no misuse.
fn run(session: &Session, sim: &[&str], demo: &[&str]) -> [Value; 2] {
    let mut command = session.command(VBLANK);
    command
        .args(["sim", "--strict", "--json", "--clock", "virtual"])
        .args(sim)
        .args(["--", VBLANK, "demo", "--json"]);
    let output = command
        .args(["--surface", "headless", "--size", "64x48", "--frames", &FRAMES.to_string()])
        .args(demo)
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let reports = String::from_utf8_lossy(&output.stdout)
        .lines()
        .filter_map(|line| serde_json::from_str(line).ok())
        .collect::<Vec<_>>();
    let reports: [Value; 2] = reports.try_into().unwrap();
    assert_eq!(reports[0]["frames_presented"], FRAMES);
    reports
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn each_mode_is_valid_and_behaves_as_itself() {
    let modes = [
        ("immediate", false, true),
        ("mailbox", true, false),
        ("fifo", false, false),
        ("fifo-relaxed", false, false),
        ("fifo-latest-ready", true, false),
        ("shared-demand", false, true),
        ("shared-continuous", false, true),
    ];
    for (mode, drops, tears) in modes {
        // The layer's synchronisation checks take any write to a shared image for a hazard.
        let checks_sync = (!mode.starts_with("shared")).to_string();
        let session = Bed::new(Driver::Lavapipe)
            .env("VK_KHRONOS_VALIDATION_VALIDATE_SYNC", checks_sync)
            .start()
            .unwrap();
        let [demo, sim] = run(&session, &[], &["--mode", mode]);
        assert!(
            demo["mode"] == mode && sim["modes_presented"] == serde_json::json!([mode]),
            "{demo} {sim}"
        );
        let often = |key: &str| sim[key].as_u64().unwrap() > FRAMES / 4;
        assert_eq!((often("frames_dropped"), often("frames_torn")), (drops, tears), "{sim}");
        session.assert_validation_silent();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn recovering_from_each_fault_is_valid() {
    for profile in ["everything", "fifo-only"] {
        for fault in [
            "out-of-date",
            "suboptimal",
            "surface-lost",
            "out-of-memory",
            "resize",
            "minimize",
            "image-withheld",
        ] {
            let session = Bed::new(Driver::Lavapipe).start().unwrap();
            let [_, sim] = run(
                &session,
                &["--profile", profile, "--fault", &format!("{fault}@10")],
                &["--pace"],
            );
            assert_eq!(sim["faults_fired"], 1);
            session
                .check_validation_silent()
                .unwrap_or_else(|error| panic!("{fault} on {profile}: {error}"));
        }
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_demo_takes_the_screen_again_after_a_loss() {
    // The layer's Linux build hides this extension's commands.
    let session = Bed::new(Driver::Lavapipe).validation(false).start().unwrap();
    let [demo, sim] =
        run(&session, &["--fault", "exclusive-lost@10"], &["--exclusive", "application"]);
    assert!(
        sim["exclusive_acquisitions"] == 2
            && demo["swapchains_created"] == 1
            && demo["exclusive"] == "held",
        "{demo} {sim}"
    );
}
