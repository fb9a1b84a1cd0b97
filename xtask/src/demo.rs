//! `cargo xtask demo`: from `vk.xml` to presented frames.

use std::env;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use vblank_testbed::{Bed, Display, Driver, Purpose, cargo, install, output_of, shown};

use crate::program::{self, Report};
use crate::regen;

/// Five seconds at 60 Hz.
const FRAMES: &str = "300";

#[derive(clap::Args)]
pub struct Args {
    /// Passed on to `vblank demo`, such as `-- --mode mailbox --frames 1000`
    #[arg(last = true)]
    demo_args: Vec<String>,
}

pub fn run(args: &Args) -> Result<()> {
    regen::run(&regen::Args::default())?;
    let vblank = program::build(cargo().arg("build"))?;
    let mut demo = Command::new(&vblank);
    let session;
    if !has_display() {
        // A GPU's driver cannot present to a virtual X server, so it is of no use here.
        println!("There is no display, so this runs on lavapipe and a virtual X server.");
        session = Bed::new(Driver::Lavapipe).display(Display::X11).validation(false).start()?;
        demo = session.command(&vblank);
    } else if !has_driver(&vblank) {
        println!("There is no Vulkan driver, so this runs on lavapipe.");
        if env::var_os("DISPLAY").is_some() {
            install(&[Purpose::X11])?;
        }
        demo.env("VK_ICD_FILENAMES", Driver::Lavapipe.install()?).env_remove("VK_DRIVER_FILES");
    }

    demo.args(arguments(&args.demo_args)).stderr(Stdio::inherit());
    eprintln!("$ {}", shown(&demo));
    let report = Report::read(&output_of(&mut demo)?)?;
    print!("\n{}", report.table());
    ensure!(report.frames_presented() > 0, "the demo presented no frame");
    Ok(())
}

fn has_display() -> bool {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos")) || is_set("DISPLAY") || is_set("WAYLAND_DISPLAY")
}

fn has_driver(vblank: &Path) -> bool {
    output_of(Command::new(vblank).args(["info", "--json"])).is_ok()
}

/// The user's arguments, with ours where they gave none.
fn arguments(given: &[String]) -> Vec<&str> {
    let lacks = |flag| !given.iter().any(|word| word.split('=').next() == Some(flag));
    let ours = [&["--frames", FRAMES][..], &["--json"]].into_iter().filter(|words| lacks(words[0]));
    ["demo"].iter().chain(ours.flatten()).copied().chain(given.iter().map(String::as_str)).collect()
}

#[test]
fn the_users_frame_count_replaces_ours() {
    assert_eq!(arguments(&[]), ["demo", "--frames", FRAMES, "--json"]);
    assert_eq!(arguments(&["--frames=5".into()]), ["demo", "--json", "--frames=5"]);
}
