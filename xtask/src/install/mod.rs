//! `cargo xtask install-check`: what a user gets from the packages, and from a git URL.
//!
//! Everything is built outside the checkout, from a copy of the working tree, without optimisation.

mod contents;
mod source;

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use vblank_testbed::{Bed, Driver, Session, cargo, output_of};

use self::source::Source;
pub use self::source::commit_working_tree;
use crate::packages::{dependent, published};
use crate::program::Report;

const FRAMES: u64 = 5;

const PRESENT: &str = r#"
use vblank::{Acquired, Config, Context, Presenter};

fn main() -> vblank::Result<()> {
    let context = Context::builder().build_headless()?;
    let mut presenter = Presenter::headless(&context, [64, 64], Config::default())?;
    if let Acquired::Frame(frame) = presenter.acquire()? {
        frame.present_with(|_, _| {})?;
    }
    assert_eq!(presenter.statistics().frames_presented, 1);
    Ok(())
}"#;

/// An extension from beyond the preset, and code that compiles only if it was generated.
const EXTENSION: (&str, &str) =
    ("VK_EXT_memory_budget", "const _: &std::ffi::CStr = vblank_vk::ext::memory_budget::NAME;");

pub fn run() -> Result<()> {
    let scratch = tempfile::Builder::new().prefix("vblank-install-").tempdir()?;
    let scratch = scratch.path();
    let repository = commit_working_tree(scratch)?;
    let packages = published()?;
    let unpacked = source::package(cargo_in(scratch, cargo()), &repository, &packages, scratch)?;
    let faults = packages.iter().flat_map(|it| contents::faults(it, &unpacked[&it.name]));
    let faults = Vec::from_iter(faults);
    ensure!(faults.is_empty(), "the packages are incomplete:\n{}", faults.join("\n"));
    println!("{} packages build, and have their metadata and licences.", packages.len());

    for source in [Source::Packages(unpacked), Source::Git(repository.clone())] {
        let folder = scratch.join(source.name());
        for package in ["vblank-gen", "vblank-cli"] {
            let mut install = cargo_in(scratch, cargo());
            install
                .current_dir(scratch)
                .args(["install", "--quiet", "--debug", "--root"])
                .arg(&folder);
            vblank_testbed::run(source.install(package, &mut install))?;
        }
        check_generator(&folder.join("bin/vblank-gen"), &repository)?;
        check_simulator(&folder.join("bin/vblank"))?;
        for generate in [false, true] {
            check_dependent(&source, generate, scratch)?;
        }
        println!(
            "From {}: both programs work, and a dependent presents, with and without `generate`.",
            source.name()
        );
    }
    Ok(())
}

/// Gives every build one target folder and one profile, so that other crates are compiled once.
fn cargo_in(scratch: &Path, mut cargo: Command) -> Command {
    cargo.env("CARGO_TARGET_DIR", scratch.join("target")).env("CARGO_INCREMENTAL", "0");
    cargo.env("CARGO_PROFILE_DEV_DEBUG", "false");
    cargo
}

/// The installed generator must reproduce the committed bindings.
fn check_generator(program: &Path, repository: &Path) -> Result<()> {
    let mut generate = Command::new(program);
    generate.args(["generate", "--out", "generated", "--check"]).current_dir(repository);
    vblank_testbed::run(&mut generate)
}

/// Lavapipe's own surfaces need a display, so these frames can only have gone to the simulator.
fn check_simulator(program: &Path) -> Result<()> {
    on(Driver::Lavapipe, |session| {
        let mut sim = session.command(program);
        sim.current_dir(session.folder()).args(["sim", "--strict", "--json", "--"]).arg(program);
        sim.args(["demo", "--surface", "headless", "--frames", &FRAMES.to_string()]);
        let frames = Report::read(&output_of(&mut sim)?)?.frames_presented();
        ensure!(frames == FRAMES, "the simulator saw {frames} frames of {FRAMES}");
        Ok(())
    })
}

fn check_dependent(source: &Source, generate: bool, scratch: &Path) -> Result<()> {
    let (features, proof) = if generate { ("['generate']", EXTENSION.1) } else { ("[]", "") };
    let place = source.dependency();
    let dependencies =
        format!("vblank = {{ {place} }}\nvblank-vk = {{ {place}, features = {features} }}");
    let folder = scratch.join(source.name()).join("dependent");
    let mut build =
        cargo_in(scratch, dependent(&folder, &dependencies, &format!("{proof}{PRESENT}"))?);
    build.args(["build", "--quiet"]).args(source.patches()).env("VBLANK_EXTENSIONS", EXTENSION.0);
    vblank_testbed::run(&mut build)?;
    let program = scratch.join("target/debug/dependent");
    on(Driver::SwiftShader, |session| vblank_testbed::run(&mut session.command(program)))
}

fn on(driver: Driver, check: impl FnOnce(&Session) -> Result<()>) -> Result<()> {
    let session = Bed::new(driver).start()?;
    check(&session)?;
    session.check_validation_silent()
}
