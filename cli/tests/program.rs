//! `vblank demo` and `vblank info`, as a user runs them.

#![cfg(target_os = "linux")]

use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;
use vblank_testbed::{Bed, Display, Driver, Session};

const VBLANK: &str = env!("CARGO_BIN_EXE_vblank");

fn report(output: &Output) -> Value {
    assert!(output.status.success(), "{output:?}");
    serde_json::from_str(String::from_utf8_lossy(&output.stdout).lines().last().unwrap()).unwrap()
}

fn assert_refused(command: &mut Command, code: i32, words: &[&str]) {
    let output = command.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(code)
            && words.iter().all(|word| message.contains(word))
            && !message.contains("panicked"),
        "{output:?}"
    );
}

/// Starts the demo, and waits until the screen has this colour on enough pixels.
fn start_demo(
    session: &Session,
    arguments: &[&str],
    rgb: [u8; 3],
    is_enough: fn(usize) -> bool,
) -> Child {
    let mut demo = session
        .command(VBLANK)
        .args(["demo", "--json", "--size", "320x200"])
        .args(arguments)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let start = Instant::now();
    while !is_enough(session.screen().capture().count(rgb)) {
        if start.elapsed() > Duration::from_secs(60) || demo.try_wait().unwrap().is_some() {
            demo.kill().unwrap();
            panic!("the colour never showed: {:?}", demo.wait_with_output());
        }
    }
    demo
}

fn press(session: &Session, key: &str) {
    session.screen().xdotool(&["search", "--name", "^vblank$", "windowactivate", "--sync"]);
    session.screen().xdotool(&["key", key]);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_window_has_exactly_the_colour_asked_for() {
    for (driver, space) in
        [(Driver::Lavapipe, "srgb"), (Driver::SwiftShader, "srgb"), (Driver::Lavapipe, "linear")]
    {
        let session = Bed::new(driver).display(Display::X11Managed).start().unwrap();
        let demo = start_demo(
            &session,
            &["--color", "3366cc", "--color-space", space],
            [0x33, 0x66, 0xcc],
            |count| count == 320 * 200,
        );
        press(&session, "q");
        assert_eq!(report(&demo.wait_with_output().unwrap())["mode"], "fifo");
        session.assert_validation_silent();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn keys_switch_the_mode_and_full_screen() {
    let session = Bed::new(Driver::Lavapipe).display(Display::X11Managed).start().unwrap();
    let background = [0x14, 0x18, 0x21];
    let demo = start_demo(&session, &[], background, |count| count > 1000);
    press(&session, "2");
    press(&session, "f");
    let grew = (0..600).any(|_| session.screen().capture().count(background) > 320 * 200);
    press(&session, "q");
    let report = report(&demo.wait_with_output().unwrap());
    assert!(
        grew && report["mode"] == "mailbox" && report["swapchains_created"].as_u64() >= Some(2),
        "{report}"
    );
    session.assert_validation_silent();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_mode_that_is_not_offered_falls_back_and_says_so() {
    for (driver, display, surface) in [
        (Driver::Lavapipe, Display::Wayland, "wayland"),
        (Driver::SwiftShader, Display::None, "headless"),
    ] {
        let session = Bed::new(driver).display(display).start().unwrap();
        let output = session
            .command(VBLANK)
            .args(["demo", "--surface", surface, "--mode", "immediate", "--frames", "12", "--json"])
            .output()
            .unwrap();
        let report = report(&output);
        assert!(
            report["requested_mode"] == "immediate"
                && report["mode"] == "fifo"
                && report["frames_presented"] == 12,
            "{report}"
        );
        assert!(
            String::from_utf8_lossy(&output.stderr)
                .contains("immediate is not offered here; falling back to fifo")
        );
        session.assert_validation_silent();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn info_lists_the_modes_of_the_surface() {
    let session = Bed::new(Driver::Lavapipe).display(Display::X11).start().unwrap();
    let report = report(&session.command(VBLANK).args(["info", "--json"]).output().unwrap());
    let modes: Vec<_> = report["devices"][0]["modes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|mode| mode["mode"].as_str().unwrap())
        .collect();
    assert_eq!(modes, ["immediate", "mailbox", "fifo", "fifo-relaxed"]);
    let text =
        String::from_utf8(session.command(VBLANK).arg("info").output().unwrap().stdout).unwrap();
    assert!(text.lines().any(|line| line.split_whitespace().eq(["shared-demand", "no"])), "{text}");
    session.assert_validation_silent();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn info_lists_the_quirks_in_force() {
    for (display, is_listed) in [(Display::Wayland, true), (Display::X11, false)] {
        let session = Bed::new(Driver::Lavapipe).display(display).start().unwrap();
        let info = |arguments: &[&str]| session.command(VBLANK).args(arguments).output().unwrap();
        let quirks = report(&info(&["info", "--json"]))["devices"][0]["quirks"].to_string();
        for text in [quirks, String::from_utf8(info(&["info"]).stdout).unwrap()] {
            assert_eq!(text.contains("wayland-blocking-present"), is_listed, "{text}");
        }
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_missing_loader_or_driver_is_named() {
    let session = Bed::new(Driver::Lavapipe).validation(false).start().unwrap();
    // The system's loader cannot be taken away, but a broken one can be put in front of it.
    std::fs::write(session.folder().join("libvulkan.so.1"), "").unwrap();
    for arguments in [&["info"][..], &["demo", "--surface", "headless"]] {
        let no_driver =
            ["VK_ICD_FILENAMES", "VK_DRIVER_FILES"].map(|name| (name, "/nonexistent.json"));
        assert_refused(
            session.command(VBLANK).args(arguments).envs(no_driver),
            1,
            &["no driver", "install"],
        );
        assert_refused(
            session.command(VBLANK).args(arguments).env("LD_LIBRARY_PATH", session.folder()),
            1,
            &["Vulkan loader", "install"],
        );
    }
}

#[test]
fn a_missing_display_is_named() {
    let demo = || {
        let mut command = Command::new(VBLANK);
        command
            .arg("demo")
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("WAYLAND_SOCKET");
        command
    };
    assert_refused(&mut demo(), 1, &["no display", "xvfb-run"]);
    assert_refused(demo().args(["--surface", "wayland"]), 1, &["WAYLAND_DISPLAY"]);
    assert_refused(
        demo().env("WAYLAND_DISPLAY", "/nonexistent/socket"),
        1,
        &["cannot open the Wayland display"],
    );
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn without_a_display_only_what_works_is_advised() {
    for (driver, has_headless) in [(Driver::Lavapipe, false), (Driver::SwiftShader, true)] {
        let session = Bed::new(driver).validation(false).start().unwrap();
        let vblank = |arguments: &[&str]| session.command(VBLANK).args(arguments).output().unwrap();
        let advice = String::from_utf8(vblank(&["demo"]).stderr).unwrap();
        assert_eq!(advice.contains("--surface headless"), has_headless, "{advice}");
        assert_eq!(vblank(&["info"]).status.success(), has_headless);

        let headless = ["demo", "--surface", "headless", "--frames", "1"];
        assert_eq!(vblank(&headless).status.success(), has_headless);
        if !has_headless {
            let advice = String::from_utf8(vblank(&headless).stderr).unwrap();
            assert!(advice.contains("vblank sim --") && !advice.contains("install"), "{advice}");
            report(&vblank(&[&["sim", "--json", "--", VBLANK], &headless[..]].concat()));
        }
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_window_keeps_its_size_where_exclusive_full_screen_is_not_offered() {
    let session = Bed::new(Driver::Lavapipe).display(Display::X11Managed).start().unwrap();
    let demo = start_demo(&session, &["--color", "3366cc"], [0x33, 0x66, 0xcc], |count| count > 0);
    press(&session, "e");
    press(&session, "q");
    let output = demo.wait_with_output().unwrap();
    assert_eq!(report(&output)["size"], serde_json::json!([320, 200]));
    assert!(String::from_utf8_lossy(&output.stderr).contains("not offered here"), "{output:?}");
}

#[test]
fn wrong_usage_exits_with_2_and_says_what_is_expected() {
    for (flag, value, hint) in [
        ("--mode", "fast", "fifo-relaxed"),
        ("--size", "0x10", "1280x720"),
        ("--color", "blue", "3366cc"),
    ] {
        assert_refused(Command::new(VBLANK).args(["demo", flag, value]), 2, &[hint]);
    }
}
