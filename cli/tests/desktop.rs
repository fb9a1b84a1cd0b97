//! `vblank demo` and `vblank info` on today's drivers and compositors.

#![cfg(target_os = "linux")]

use std::fs::{self, File};
use std::time::{Duration, Instant};

use serde_json::Value;
use vblank_testbed::{Bed, Display, Driver, Running, Session};

const VBLANK: &str = env!("CARGO_BIN_EXE_vblank");
const PATIENCE: Duration = Duration::from_secs(90);

fn start(session: &Session, arguments: &str) -> Running {
    let mut command = session.command(VBLANK);
    command.args(arguments.split(' ')).arg("--json");
    Running::start(command.stdout(File::create(session.folder().join("out")).unwrap())).unwrap()
}

/// Runs `vblank` to a successful end, under a silent validation layer, and returns its report.
fn report(session: &Session, arguments: &str) -> Value {
    let status = start(session, arguments).wait(PATIENCE).unwrap();
    assert!(status.is_some_and(|status| status.success()), "`{arguments}` ended with {status:?}");
    session.assert_validation_silent();
    let output = fs::read_to_string(session.folder().join("out")).unwrap();
    serde_json::from_str(output.lines().rfind(|line| line.starts_with('{')).unwrap()).unwrap()
}

#[test]
#[ignore = "needs the desktop stack: cargo xtask desktop"]
fn desktop_weston_shows_hdr10_and_scrgb() {
    for (space, granted) in [("hdr10", "HDR10_ST2084_EXT"), ("scrgb", "EXTENDED_SRGB_LINEAR_EXT")] {
        let session = Bed::new(Driver::Lavapipe26).display(Display::WestonHdr).start().unwrap();
        let demo = format!("demo --mode mailbox --size 320x200 --color-space {space}");
        let report = report(&session, &format!("{demo} --frames 30"));
        assert!(report["color_space"] == granted && report["frames_presented"] == 30, "{report}");

        let _demo = start(&session, &format!("{demo} --color ffffff"));
        let begin = Instant::now();
        let white = loop {
            let picture = session.screen().capture();
            let mut pixels = (0..picture.height)
                .step_by(100)
                .flat_map(|y| (0..picture.width).step_by(100).map(move |x| (x, y)))
                .map(|(x, y)| picture.pixel(x, y));
            if let Some(lit) = pixels.find(|&rgb| rgb[0] > 100 && picture.count(rgb) >= 320 * 200) {
                break lit;
            }
            assert!(begin.elapsed() < PATIENCE, "no window showed in {space}");
        };
        // The output is PQ, in which the demo's white of 203 nits is 58 per cent.
        assert!(white.iter().all(|&value| value.abs_diff(148) <= 3), "{space}: {white:?}");
    }
}

#[test]
#[ignore = "needs the desktop stack: cargo xtask desktop"]
fn desktop_pacing_goes_on_where_present_wait_never_completes() {
    let session = Bed::new(Driver::Nvk).display(Display::X11).start().unwrap();
    // If each of these waited for its timeout, they would outlast our patience several times over.
    let report = report(&session, "demo --surface x11 --pace --frames 400");
    assert_eq!(report["frames_presented"], 400, "{report}");
}

#[test]
#[ignore = "needs the desktop stack: cargo xtask desktop"]
fn desktop_info_finds_what_each_driver_adds() {
    for (driver, display, feature) in [
        (Driver::Lavapipe25, Display::None, "maintenance1"),
        (Driver::Lavapipe26, Display::WestonHdr, "hdr_metadata"),
        (Driver::Nvk, Display::Kwin, "present_wait2"),
    ] {
        let report = report(&Bed::new(driver).display(display).start().unwrap(), "info");
        assert_eq!(report["devices"][0]["features"][feature], true, "{report}");
    }
}
