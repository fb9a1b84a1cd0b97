//! One run, from its settings to its summary.

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use vblank_sim::{Profile, Report, Simulator, Summary};

use super::{Args, child};
use crate::output;

/// The simulator as a shared library, from `build.rs`.
const LIBRARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/driver.bin"));

pub fn run(args: &Args) -> Result<ExitCode> {
    let settings = Simulator::builder()
        .profile(profile(args)?)
        .clock(args.clock)
        .seed(args.seed)
        .faults(args.fault.iter().copied());
    // SAFETY: the driver is the user's choice, as it is for any Vulkan program.
    let launch = unsafe { settings.launch(LIBRARY, args.driver.as_deref()) }?;

    // Opened first, so that a wrong path does not cost a whole run.
    let mut outputs = Vec::new();
    let draw: [fn(&Report) -> String; 2] = [Report::chrome_trace, Report::timeline_svg];
    for (path, draw) in [&args.trace, &args.timeline].into_iter().zip(draw) {
        if let Some(path) = path {
            outputs.push((File::create(path).with_context(|| unwritable(path))?, path, draw));
        }
    }

    let (program, arguments) = args.command.split_first().context("name a program to run")?;
    let status = child::run(launch.apply(Command::new(program).args(arguments)))
        .with_context(|| format!("cannot run {program:?}"))?;

    let report = launch.report()?;
    let summary = report.summary();
    tell(args, &summary)?;
    for (mut file, path, draw) in outputs {
        file.write_all(draw(&report).as_bytes()).with_context(|| unwritable(path))?;
    }
    let condemned = args.strict && !summary.misuse.is_empty();
    Ok(ExitCode::from(if condemned { 1 } else { status }))
}

fn unwritable(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

fn profile(args: &Args) -> Result<Profile> {
    let path = &args.profile;
    let profile = match path.to_str().and_then(Profile::built_in) {
        Some(profile) => profile,
        None => {
            let names = Profile::NAMES.join(", ");
            ensure!(path.exists(), "the profile {path:?} is not a file, nor one of {names}");
            Profile::open(path)?
        }
    };
    Ok(match args.refresh {
        Some(hertz) => profile.with_refresh(hertz)?,
        None => profile,
    })
}

/// All but the JSON goes to standard error, which leaves standard output to the program.
fn tell(args: &Args, summary: &Summary) -> Result<()> {
    let mut lines = Vec::new();
    if args.json {
        let misuse = summary.misuse.iter();
        lines.extend(misuse.map(|it| format!("misuse: {} x{}: {}", it.rule, it.count, it.first)));
    } else {
        lines.push(format!("\n{summary}"));
    }
    if summary.instances_created == 0 {
        lines.push("note: the program created no Vulkan instance on the simulator".into());
    }
    for idle in args.fault.iter().filter(|it| !summary.faults_fired.contains(&it.fault())) {
        lines.push(format!("note: {idle} never struck: too few presents, or nothing to act on"));
    }
    for line in lines {
        // With standard error gone there is nobody to tell.
        drop(writeln!(std::io::stderr(), "{}", output::printable(&line)));
    }
    if args.json { output::print(&format!("{}\n", summary.to_json())) } else { Ok(()) }
}
