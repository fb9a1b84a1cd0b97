//! The options of `vblank sim` on which a check and its replay rest.

use std::fs::{self, File};
use std::io::BufReader;

use serde_json::{Value, json};
use vblank_testbed::Display;

use crate::rig::{Rig, causes};

/// The JSON that ends the output, once the status is as expected.
#[track_caller]
fn sim(rig: &Rig, arguments: &str, status: i32) -> Value {
    let output = rig.shell(&format!("vblank sim --json {arguments}"));
    assert_eq!(output.status.code(), Some(status), "{output:?}");
    let text = String::from_utf8(output.stdout).unwrap();
    serde_json::from_str(text.lines().last().unwrap()).expect(&text)
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn strict_fails_what_tests_nothing_or_never_recovers() {
    let rig = Rig::new(Display::None).with_loop("headless");
    assert_eq!(causes(&sim(&rig, "--strict -- printf unended", 1)), ["no-vulkan"]);
    assert_eq!(sim(&rig, "-- true", 0)["verdict"], "fail");
    let ignored =
        sim(&rig, "--strict --fault out-of-date@5 -- ./loop frames=60 ignore-out-of-date", 1);
    assert_eq!(ignored["frames_presented"], 4);
    let deadlock = sim(&rig, "--timeout 4 --fault resize@acquire:3 -- ./loop reset-fence-early", 1);
    assert!(
        deadlock["findings"].to_string().contains("blocked in vkWaitForFences"),
        "{deadlock:#}"
    );
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_run_ends_at_its_frames_and_notes_each_fault_that_never_fired() {
    let rig = Rig::new(Display::None).with_loop("headless");
    let report = sim(&rig, "--strict --frames 9 --fault resize@5 --fault resize@1000 -- ./loop", 0);
    assert_eq!((&report["frames_presented"], &report["faults"]), (&json!(9), &json!(["resize"])));
    assert!(report["notes"][0].as_str().unwrap().starts_with("resize@1000 never"), "{report}");
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn each_frame_is_captured_and_gpu_time_slows_the_program() {
    let rig = Rig::new(Display::None).with_loop("headless");
    let slow = sim(&rig, "--clock virtual --gpu-time 40 --frames 4 --capture shots -- ./loop", 0);
    assert!(slow["refreshes_repeated"].as_u64() >= Some(4), "{slow}");
    assert_eq!(fs::read_dir(rig.path("shots")).unwrap().count(), 4);
    let file = BufReader::new(File::open(rig.path("shots/frame-000004.png")).unwrap());
    let mut pixels = vec![0; 64 * 64 * 3];
    png::Decoder::new(file).read_info().unwrap().next_frame(&mut pixels).unwrap();
    assert_eq!(pixels, [255, 0, 0].repeat(64 * 64));
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_long_timeline_shows_a_late_fault_and_each_misuse_once() {
    let rig = Rig::new(Display::None).with_loop("headless");
    let options = "--clock virtual --frames 9000 --fault resize@1500 --timeline t.svg";
    sim(&rig, &format!("{options} -- ./loop semaphore-per-frame"), 0);
    let picture = fs::read_to_string(rig.path("t.svg")).unwrap();
    for once in ["resize", "semaphore-reused", ">1501<"] {
        assert_eq!(picture.matches(once).count(), 1, "{once}");
    }
}
