//! One run, from its settings to its summary.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use vblank_sim::harness::{
    Cause, Ending, Evidence, Expectation, Finding, Limits, Observer, Verdict,
};
use vblank_sim::{Builder, Event, Misuse, Profile, Rule, Screen, Simulator, Summary};

use super::records::Records;
use super::relay::Relay;
use super::signals::Signals;
use super::{Args, launcher};
use crate::output;

/// With `--strict` and no `--timeout`, one Vulkan call that takes this long is a deadlock.
const DEADLOCK: Duration = Duration::from_secs(20);
/// How long a program has to obey a signal that was passed on to it.
const GRACE: Duration = Duration::from_secs(3);

pub fn run(args: &Args) -> Result<ExitCode> {
    let profile = profile(args)?;
    let settings = settings(args, &profile);
    let launch = launcher::prepare(&settings, args.driver.as_deref())?;
    let mut watcher = Watcher {
        records: records(args, &profile)?,
        evidence: Evidence::new(&settings),
        told: BTreeSet::new(),
        signals: Signals::catch(),
        signalled: OnceCell::new(),
    };
    let mut command = launcher::command(&args.command)?;
    let relay = args.json.then(|| Relay::attach(&mut command)).transpose()?;
    let run = launcher::start(&launch, command, limits(args))?;
    watcher.signals.pass_on_to(run.id());
    let (ending, _) = run.follow(&mut watcher)?;

    let Watcher { records, evidence, signals, .. } = watcher;
    let interruption = signals.exit_status();
    drop(signals);
    relay.into_iter().for_each(Relay::finish);
    let status = match ending {
        Ending::Exited { status, .. } => {
            status.signal().map(|signal| 128 + signal).or(status.code()).unwrap_or(1) as u8
        }
        Ending::Limit => 0,
        Ending::Stalled { .. } => 1,
        Ending::Interrupted => interruption.unwrap_or(1),
    };
    // Obeying the user's signal is no crash.
    let ending = if interruption == Some(status) { Ending::Interrupted } else { ending };
    let expected = Expectation { frames: args.frames, ..Expectation::default() };
    let (summary, verdict) = (evidence.summary(), Verdict::of(&evidence, ending, expected));
    let written = records.finish();
    tell(args, &summary, &verdict)?;
    written?;
    let is_condemned = !summary.misuse.is_empty() || status == 0 && !verdict.passes();
    Ok(ExitCode::from(if args.strict && is_condemned { 1 } else { status }))
}

struct Watcher {
    records: Records,
    evidence: Evidence,
    /// The rules whose first misuse has been shown.
    told: BTreeSet<Rule>,
    signals: Signals,
    signalled: OnceCell<Instant>,
}

impl Observer for Watcher {
    fn event(&mut self, event: &Event) {
        self.records.add(event);
        self.evidence.add(event);
        if let Some(misuse) = Misuse::of(&event.kind).filter(|it| self.told.insert(it.rule)) {
            say(&format!("vblank sim: misuse\n{}", Finding::from(&misuse)));
        }
    }

    fn frame(&mut self, process: u32, frame: u64, screen: &Screen) {
        self.records.add_frame(process, frame, screen);
    }

    fn is_interrupted(&self) -> bool {
        self.signals.exit_status().is_some()
            && !self.signals.is_from_keyboard()
            && self.signalled.get_or_init(Instant::now).elapsed() > GRACE
    }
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

fn settings(args: &Args, profile: &Profile) -> Builder {
    let settings = Simulator::builder()
        .profile(profile.clone())
        .clock(args.clock)
        .seed(args.seed)
        .faults(args.fault.iter().copied())
        .capture(args.capture.is_some());
    let settings = args.allow.iter().copied().fold(settings, Builder::allow);
    let settings = args.frames.into_iter().fold(settings, Builder::frame_limit);
    args.gpu_time.into_iter().fold(settings, Builder::gpu_time)
}

fn limits(args: &Args) -> Limits {
    let is_unattended = args.frames.is_some() || args.timeout.is_some();
    Limits {
        startup: args.timeout,
        stall: args.timeout,
        blocked: (args.strict && args.timeout.is_none()).then_some(DEADLOCK),
        background: args.frames.map_or(Duration::ZERO, |_| args.timeout.unwrap_or(GRACE)),
        expose: is_unattended,
        close_after: args.close_after,
        ..Limits::default()
    }
}

fn records(args: &Args, profile: &Profile) -> Result<Records> {
    let mut records = Records::default();
    args.trace.iter().try_for_each(|path| records.trace(path, profile))?;
    args.timeline.iter().try_for_each(|path| records.timeline(path, profile))?;
    args.capture.iter().try_for_each(|folder| records.frames(folder))?;
    Ok(records)
}

/// All but the JSON goes to standard error, which leaves standard output to the program.
fn tell(args: &Args, summary: &Summary, verdict: &Verdict) -> Result<()> {
    let word = if verdict.passes() { "pass" } else { "fail" };
    if args.json {
        for Misuse { rule, count, first, .. } in &summary.misuse {
            say(&format!("misuse: {rule} x{count}: {first}\n"));
        }
    } else {
        say(&format!("\n{summary}\nverdict     {word}\n"));
    }
    let untold = verdict.findings.iter().filter(|it| !matches!(it.cause, Cause::Misuse(_)));
    untold.for_each(|finding| say(&finding.to_string()));
    verdict.notes.iter().for_each(|note| say(&format!("note: {note}\n")));
    if !args.json {
        return Ok(());
    }
    let mut object = summary.to_value();
    object["verdict"] = word.into();
    object["findings"] = verdict.findings.iter().map(Finding::to_value).collect();
    object["notes"] = verdict.notes.clone().into();
    output::print(&format!("{object}\n"))
}

fn say(text: &str) {
    // With standard error gone there is nobody to tell.
    drop(std::io::stderr().write_all(output::printable(text).as_bytes()));
}
