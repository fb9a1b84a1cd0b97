//! `cargo xtask wine`: the demo on a real Win32 surface, and exclusive full screen on the simulator.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use vblank_testbed::{
    Bed, Display, Driver, Purpose, Running, Session, cross_cargo, install, output_of, target_folder,
};

use crate::program::{self, Report};

/// The `pc` target's `std` needs a DLL that Wine 8 lacks.
const TARGET: &str = "x86_64-win7-windows-gnu";
const COLOR: [u8; 3] = [0x33, 0x66, 0xcc];
const WIDTH: usize = 640;
const HEIGHT: usize = 480;
/// FIFO does not throttle on a virtual X server, and the demo must outlast a few screenshots.
const FRAMES: u64 = 3000;
const PATIENCE: Duration = Duration::from_secs(300);

pub fn run() -> Result<()> {
    install(&[Purpose::Wine, Purpose::CrossCompiler, Purpose::Screen])?;
    let vblank = program::build(&mut cross_cargo("build", TARGET)?)?;
    let session = Bed::new(Driver::Lavapipe)
        .display(Display::X11)
        .env("WINEPREFIX", target_folder().join("testbed/wine"))
        .env("WINEDEBUG", "-all")
        // Else Wine offers to install Mono and Gecko, and adds entries to the user's menus.
        .env("WINEDLLOVERRIDES", "mscoree=;mshtml=;winemenubuilder.exe=")
        .start()?;
    let outcome = check_demo(&session, &vblank).and_then(|()| check_exclusive(&session));
    // This ends the server of our own prefix only, and fails if that has already gone.
    drop(output_of(session.command("wineserver").arg("-k")));
    outcome
}

/// Splits the screen into two monitors, which Wine sees through Xinerama once it has restarted.
fn split_screen(session: &Session) -> Result<()> {
    for monitor in
        [["left", "400/100x600/150+0+0", "screen"], ["right", "400/100x600/150+400+0", "none"]]
    {
        output_of(session.command("xrandr").arg("--setmonitor").args(monitor))?;
    }
    let setting =
        ["reg", "add", r"HKCU\Software\Wine\X11 Driver", "/v", "UseXRandR", "/d", "N", "/f"];
    output_of(session.command("wine").args(setting))?;
    output_of(session.command("wineserver").arg("-w")).map(drop)
}

fn check_exclusive(session: &Session) -> Result<()> {
    split_screen(session)?;
    let mut test = cross_cargo("test", TARGET)?;
    test.args(["--package", "vblank", "--test", "win32", "--config"])
        .arg(format!("target.{TARGET}.runner = 'wine'"));
    vblank_testbed::run(test.args(["--", "--ignored"]).envs(session.env()))
}

fn check_demo(session: &Session, vblank: &Path) -> Result<()> {
    let color = COLOR.map(|channel| format!("{channel:02x}")).concat();
    let log = session.folder().join("demo.log");
    let mut command = session.command("wine");
    command.arg(vblank).args(["demo", "--json", "--color", &color]);
    command.args(["--size", &format!("{WIDTH}x{HEIGHT}"), "--frames", &FRAMES.to_string()]);
    eprintln!("$ {}", vblank_testbed::shown(&command));
    let mut demo = Running::start(command.stdout(fs::File::create(&log)?))?;

    let start = Instant::now();
    let mut most = 0;
    while most < WIDTH * HEIGHT && start.elapsed() < PATIENCE {
        if demo.wait(Duration::from_millis(100))?.is_some() {
            break;
        }
        most = most.max(session.screen().capture().count(COLOR));
    }
    let status = demo.wait(PATIENCE.saturating_sub(start.elapsed()))?.context("the demo hangs")?;
    ensure!(status.success(), "the demo failed with {status}");

    let report = Report::read(&fs::read_to_string(log)?)?;
    print!("\n{}", report.table());
    ensure!(report.frames_presented() == FRAMES, "the demo was to present {FRAMES} frames");
    ensure!(most == WIDTH * HEIGHT, "{most} pixels were #{color}, not {WIDTH} by {HEIGHT}");
    session.check_validation_silent()?;
    println!("\nUnder Wine, all {most} pixels were #{color} and the validation layer was silent.");
    Ok(())
}
