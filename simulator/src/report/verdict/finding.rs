//! One reason why a run fails.

use std::fmt;

use serde_json::{Value, json};

use crate::{Misuse, Rule};

/// The outer frames say little, and the JSON has them.
const FRAMES_SHOWN: usize = 6;

/// The kind of a failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The program broke a rule.
    Misuse(Rule),
    /// It created no instance on the simulator.
    NoVulkan,
    /// It presented nothing.
    NoPresent,
    /// A signal ended it.
    Crash,
    /// It exited with a status other than 0.
    ExitStatus,
    /// It stopped presenting, and did not exit.
    Hang,
    /// It did not present again after a fault.
    NoRecovery,
}

impl Cause {
    /// Its name in tables and JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Misuse(rule) => rule.name(),
            Self::NoVulkan => "no-vulkan",
            Self::NoPresent => "no-present",
            Self::Crash => "crash",
            Self::ExitStatus => "exit-status",
            Self::Hang => "hang",
            Self::NoRecovery => "no-recovery",
        }
    }
}

/// Where in the program something happened.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// The Vulkan command, or the point in the run.
    pub call: String,
    /// The program's stack, innermost first.
    pub backtrace: Vec<String>,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.call)?;
        self.backtrace.first().map_or(Ok(()), |caller| write!(f, ", from {caller}"))
    }
}

/// What went wrong, where, and what to do. `Display` writes a labelled line for each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// The kind.
    pub cause: Cause,
    /// What happened.
    pub detail: String,
    /// The specification's name for the rule.
    pub vuid: Option<String>,
    /// The object's type, handle and debug name.
    pub object: Option<String>,
    /// Where.
    pub place: Place,
    /// What to do instead.
    pub remedy: String,
}

impl Finding {
    /// As `--json` gives it.
    pub fn to_value(&self) -> Value {
        json!({
            "cause": self.cause.name(),
            "detail": self.detail,
            "vuid": self.vuid,
            "object": self.object,
            "place": self.place.to_string(),
            "backtrace": self.place.backtrace,
            "remedy": self.remedy,
        })
    }
}

impl From<&Misuse> for Finding {
    fn from(misuse: &Misuse) -> Self {
        let Misuse { rule, first, vuid, call, object, backtrace, .. } = misuse.clone();
        let (place, remedy) = (Place { call, backtrace }, rule.remedy().to_owned());
        Self { cause: Cause::Misuse(rule), detail: first, vuid, object, place, remedy }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A debug name could otherwise forge a line.
        let mut line = |label: &str, text: &str| {
            writeln!(f, "  {label:8}{}", text.replace(char::is_control, "\u{fffd}"))
        };
        line("cause", &format!("{}: {}", self.cause.name(), self.detail))?;
        self.vuid.iter().try_for_each(|vuid| line("rule", vuid))?;
        self.object.iter().try_for_each(|object| line("object", object))?;
        line("place", &self.place.call)?;
        let mut frames = self.place.backtrace.iter().take(FRAMES_SHOWN);
        frames.try_for_each(|frame| line("", &format!("  {frame}")))?;
        line("remedy", &self.remedy)
    }
}
