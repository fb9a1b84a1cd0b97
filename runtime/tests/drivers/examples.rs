//! Each example draws what it says.

use std::time::{Duration, Instant};

use vblank_testbed::{Bed, Display, Driver, Picture};

fn run(name: &str, is_right: fn(&Picture) -> bool) {
    // Cargo builds the examples beside the folder of the tests.
    let program =
        std::env::current_exe().unwrap().parent().unwrap().with_file_name("examples").join(name);
    for driver in [Driver::Lavapipe, Driver::SwiftShader] {
        let session = Bed::new(driver).display(Display::X11Managed).start().unwrap();
        let (mut example, start) = (session.command(&program).spawn().unwrap(), Instant::now());
        let mut was_right = false;
        while example.try_wait().unwrap().is_none() && start.elapsed() < Duration::from_secs(60) {
            was_right = was_right || is_right(&session.screen().capture());
            if was_right {
                session.screen().xdotool(&["key", "alt+F4"]);
            }
            std::thread::sleep(Duration::from_millis(100));
        }
        example.kill().unwrap();
        assert!(
            example.wait().unwrap().success() && was_right,
            "{name} on {driver:?}: the picture was right: {was_right}"
        );
        session.assert_validation_silent();
    }
}

#[test]
fn the_first_example_stays_under_60_lines() {
    assert!(include_str!("../../examples/clear.rs").lines().count() < 60);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn clear() {
    run("clear", |picture| picture.count([51, 102, 204]) == 800 * 600);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn triangle() {
    run("triangle", |picture| {
        let pixels = || {
            (0..picture.height).flat_map(|y| (0..picture.width).map(move |x| picture.pixel(x, y)))
        };
        (0..3).all(|corner| {
            pixels().any(|rgb| {
                (0..3).all(
                    |channel| {
                        if channel == corner { rgb[channel] > 240 } else { rgb[channel] < 80 }
                    },
                )
            })
        })
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn ash_renderer() {
    run("ash_renderer", |picture| picture.count([204, 102, 51]) == 400 * 300);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn two_windows() {
    run("two_windows", |picture| {
        picture.count([204, 51, 51]) == 400 * 300 && picture.count([51, 204, 51]) == 400 * 300
    });
}
