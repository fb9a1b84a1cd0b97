//! Whether a run passes. Where a correct program could have done the same, it does, with a note.

mod ending;
mod evidence;
mod finding;
mod remedy;

use std::process::ExitStatus;
use std::time::Duration;

pub use self::ending::{Activity, Ending};
pub use self::evidence::Evidence;
use self::evidence::Unrecovered;
pub use self::finding::{Cause, Finding, Place};
use crate::{Fault, Summary};

/// So many failed calls in a row, or frames not drawn, are no coincidence.
const SEVERAL: u64 = 3;

/// What is known of a program from elsewhere.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expectation {
    /// It presents at least this often before it exits.
    pub frames: Option<u64>,
    /// A run in which it presents nothing is worthless.
    pub must_present: bool,
    /// When it may stop presenting, and wait for events.
    pub may_idle: MayIdle,
    /// It runs on another display, so it may refuse this one for lack of something it needs.
    pub may_refuse: bool,
}

/// When waiting for events is no failure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MayIdle {
    /// It has to go on presenting.
    #[default]
    Never,
    /// Once it has presented after each fault, as an animation may end.
    Recovered,
    /// It is not known to draw unasked.
    Always,
}

/// The judgement of a run.
#[derive(Clone, Debug, Default)]
pub struct Verdict {
    /// Why it fails. It passes if there is nothing here.
    pub findings: Vec<Finding>,
    /// What was not tested, or is in doubt.
    pub notes: Vec<String>,
}

impl Verdict {
    /// Judges a run.
    pub fn of(evidence: &Evidence, ending: Ending, expected: Expectation) -> Self {
        let summary = evidence.summary();
        let mut findings: Vec<_> = summary.misuse.iter().map(Finding::from).collect();
        let mut notes = evidence.notes.clone();
        match (Case { evidence, summary: &summary, expected }).judge(ending) {
            Judgement::Sound => {}
            Judgement::Unsure(note) => notes.push(note),
            Judgement::Fails(finding) => findings.push(*finding),
        }
        let untriggered: Vec<_> = evidence.untriggered.iter().map(ToString::to_string).collect();
        // After a fault that ended the run, it goes without saying.
        let is_obvious = evidence.unrecovered.is_some() && !findings.is_empty();
        notes.extend((!untriggered.is_empty() && !is_obvious).then(|| {
            let faults = untriggered.join(", ");
            format!("{faults} never fired: the run was too short, or had nothing to act on")
        }));
        Self { findings, notes }
    }

    /// Whether the run passes.
    pub fn passes(&self) -> bool {
        self.findings.is_empty()
    }
}

enum Judgement {
    Sound,
    Unsure(String),
    Fails(Box<Finding>),
}

/// The way in which one run ended, to be judged.
struct Case<'a> {
    evidence: &'a Evidence,
    summary: &'a Summary,
    expected: Expectation,
}

impl Case<'_> {
    fn judge(&self, ending: Ending) -> Judgement {
        match ending {
            _ if self.summary.instances_created == 0 => {
                let detail = format!(
                    "the program created no Vulkan instance, so nothing was tested; it {}",
                    described(ending)
                );
                self.fails(Cause::NoVulkan, detail, remedy::NO_VULKAN)
            }
            Ending::Limit => Judgement::Sound,
            Ending::Interrupted => self.blocked().unwrap_or(Judgement::Sound),
            Ending::Exited { status, .. } if status.success() => self.left(),
            Ending::Exited { status, was_closed } => self.failed(status, was_closed),
            Ending::Stalled { quiet, activity, was_closed } => {
                self.blocked().unwrap_or_else(|| self.stalled(quiet, activity, was_closed))
            }
        }
    }

    /// It exited with status 0.
    fn left(&self) -> Judgement {
        let Some(since) = &self.evidence.unrecovered else {
            return match self.summary.presented {
                0 if self.may_have_refused() => self.refused("exited"),
                0 if self.expected.must_present => {
                    let detail = "the program exited without presenting, so nothing was tested";
                    self.fails(Cause::NoPresent, detail.into(), remedy::NO_PRESENT)
                }
                _ => Judgement::Sound,
            };
        };
        let attempts = self.summary.presented + self.summary.failed;
        let is_early = self.expected.frames.is_some_and(|frames| attempts + SEVERAL <= frames);
        let fault = since.fault;
        if (is_early || self.evidence.failures.0 >= SEVERAL) && !waited_while_minimized(since) {
            let detail = format!("the program exited without presenting again{}", self.context());
            return self.fails(Cause::NoRecovery, detail, remedy::ENDED);
        }
        Judgement::Unsure(format!("the program ended too soon after {fault} to show a recovery"))
    }

    /// It exited with another status, or by a signal.
    fn failed(&self, status: ExitStatus, was_closed: bool) -> Judgement {
        let how = described(Ending::Exited { status, was_closed });
        let detail = format!("the program {how}{}", self.context());
        // A shell reports its child's signal as a status.
        if status.code().is_none_or(|code| (129..160).contains(&code)) {
            return self
                .blocked()
                .unwrap_or_else(|| self.fails(Cause::Crash, detail, remedy::ENDED));
        }
        match self.summary.presented {
            _ if was_closed => Judgement::Unsure(format!("{detail} when its window was closed")),
            0 if self.may_have_refused() => self.refused(&how),
            0 => self.fails(Cause::NoPresent, detail + " before presenting", remedy::NO_PRESENT),
            _ => self.fails(Cause::ExitStatus, detail, remedy::ENDED),
        }
    }

    /// Once a program has its swapchain, the display has given it what it asked for.
    fn may_have_refused(&self) -> bool {
        self.expected.may_refuse && self.summary.swapchains_created == 0
    }

    fn refused(&self, how: &str) -> Judgement {
        Judgement::Unsure(format!(
            "the program {how} before presenting: it seems to need what this display lacks"
        ))
    }

    fn stalled(&self, quiet: Duration, activity: Activity, was_closed: bool) -> Judgement {
        let is_retrying = self.evidence.failures.0 >= SEVERAL;
        let is_idle = activity == Activity::WaitingForEvents && !is_retrying;
        let presented = self.summary.presented;
        let has_drawn = presented > 0 || self.evidence.unrecovered.is_some();
        let may_idle = match self.expected.may_idle {
            MayIdle::Never => was_closed,
            MayIdle::Recovered => self.evidence.unrecovered.is_none(),
            MayIdle::Always => true,
        };
        if is_idle && has_drawn && may_idle {
            let waits = format!("the program waits for events after {presented} frames");
            return Judgement::Unsure(match &self.evidence.unrecovered {
                Some(since) => {
                    format!("{waits}, so it may or may not recover from {}", since.fault)
                }
                None => format!("{waits}; it seems to draw only on demand"),
            });
        }
        let doing = match activity {
            _ if is_retrying => "kept trying",
            Activity::Running => "was busy",
            Activity::WaitingForEvents => "waited for events",
            Activity::Asleep => "was asleep",
        };
        let detail = format!(
            "the program {doing}, and presented nothing for {:.1} s{}",
            quiet.as_secs_f64(),
            self.context()
        );
        match self.evidence.unrecovered {
            Some(_) if activity != Activity::Asleep || is_retrying => {
                self.fails(Cause::NoRecovery, detail, remedy::HANG)
            }
            None if presented == 0 => self.fails(Cause::Hang, detail, remedy::NO_PRESENT),
            _ => self.fails(Cause::Hang, detail, remedy::HANG),
        }
    }

    fn blocked(&self) -> Option<Judgement> {
        let (detail, place) = self.evidence.blocked.values().next()?.clone();
        let after = self.evidence.unrecovered.as_ref().map(|it| format!(" after {}", it.fault));
        let (call, after) = (&place.call, after.unwrap_or_default());
        let detail = format!("the program is blocked in {call}{after}: {detail}");
        let (cause, remedy) = (Cause::Hang, remedy::BLOCKED.into());
        let finding = Finding { cause, detail, vuid: None, object: None, place, remedy };
        Some(Judgement::Fails(finding.into()))
    }

    /// A failure after a fault takes its place and remedy from that.
    fn fails(&self, cause: Cause, detail: String, otherwise: &str) -> Judgement {
        let returned = self.evidence.last_returned.as_ref();
        let remedy = match (&self.evidence.unrecovered, self.summary.faults_fired.last()) {
            (Some(since), _) => remedy::after(since.fault, returned.map(|it| it.0)).to_owned(),
            (None, Some(&fault)) => {
                format!("{} {otherwise}", remedy::after(fault, returned.map(|it| it.0)))
            }
            (None, None) => otherwise.to_owned(),
        };
        let place = match (returned, self.summary.presented) {
            (Some((result, Place { call, backtrace })), _) => Place {
                call: format!("after {call} returned VK_{result:?}"),
                backtrace: backtrace.clone(),
            },
            (None, 0) => Place { call: "before the first present".into(), backtrace: Vec::new() },
            (None, last) => Place { call: format!("after present {last}"), backtrace: Vec::new() },
        };
        Judgement::Fails(Finding { cause, detail, vuid: None, object: None, place, remedy }.into())
    }

    /// The end of a sentence: which fault came before, and what the program met since.
    fn context(&self) -> String {
        let fault = self.evidence.unrecovered.as_ref().map(|since| &since.fault);
        let after = fault.or(self.summary.faults_fired.last()).map(|it| format!(" after {it}"));
        let (count, result) = self.evidence.failures;
        let failures = (count >= SEVERAL)
            .then(|| format!("; {count} calls in a row failed, the last with VK_{result:?}"));
        after.into_iter().chain(failures).collect()
    }
}

/// A program that counts its loops or its time may rightly run out of them while it is minimised.
fn waited_while_minimized(since: &Unrecovered) -> bool {
    const A_WHILE: Duration = Duration::from_millis(100);
    since.fault == Fault::Minimize
        && (since.capability_queries >= SEVERAL
            || since.capability_queries > 0 && since.survived > A_WHILE)
}

fn described(ending: Ending) -> String {
    match ending {
        Ending::Exited { status, .. } => match status.code() {
            Some(code) => format!("exited with status {code}"),
            None => format!("was ended by {}", status.to_string().replace(':', "")),
        },
        Ending::Stalled { quiet, .. } => format!("ran for {:.0} s", quiet.as_secs_f64()),
        Ending::Limit | Ending::Interrupted => "was ended".into(),
    }
}
