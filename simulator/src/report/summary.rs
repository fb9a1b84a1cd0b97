//! A run in a few numbers.

use std::fmt;
use std::time::Duration;

use serde_json::{Map, Value, json};

use super::{Misuse, milliseconds};
use crate::{Fault, Mode};

const VERSION: u32 = 1;

/// The totals of a run. `Display` writes them for people.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The profile's name.
    pub profile: String,
    /// The time from one vertical blank to the next.
    pub refresh_period: Duration,
    /// Instances created. With none, the program never reached the simulator.
    pub instances_created: u64,
    /// Swapchains created.
    pub swapchains_created: u64,
    /// The modes of the presents that succeeded, in order of first use.
    pub modes_presented: Vec<Mode>,
    /// Presents that succeeded.
    pub presented: u64,
    /// Presents that returned an error.
    pub failed: u64,
    /// Frames that reached the screen.
    pub shown: u64,
    /// Frames that left the queue unseen.
    pub dropped: u64,
    /// Frames that reached the screen partway through a refresh.
    pub torn: u64,
    /// Refreshes with nothing new to show.
    pub repeated: u64,
    /// From present to screen, if any frame got there.
    pub latency: Option<Latency>,
    /// The faults that struck, in order.
    pub faults_fired: Vec<Fault>,
    /// How often the program asked for exclusivity and got it.
    pub exclusive_acquisitions: u64,
    /// The rules that were broken.
    pub misuse: Vec<Misuse>,
}

/// Times from present to screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Latency {
    /// The mean.
    pub mean: Duration,
    /// The median.
    pub median: Duration,
    /// The longest.
    pub max: Duration,
}

impl Summary {
    /// One JSON object, on one line.
    pub fn to_json(&self) -> String {
        self.to_value().to_string()
    }

    /// The same object, for `vblank` to add to.
    #[doc(hidden)]
    pub fn to_value(&self) -> Value {
        let by_rule = self.misuse.iter().map(|it| (it.rule.to_string(), it.count.into()));
        let latency = self.latency.map(|Latency { mean, median, max }| {
            let [mean, median, max] = [mean, median, max].map(milliseconds);
            json!({ "mean": mean, "median": median, "max": max })
        });
        json!({
            "version": VERSION,
            "profile": self.profile,
            "refresh_hz": self.hertz(),
            "instances_created": self.instances_created,
            "swapchains_created": self.swapchains_created,
            "modes_presented": Vec::from_iter(self.modes_presented.iter().map(|mode| mode.name())),
            "frames_presented": self.presented,
            "presents_failed": self.failed,
            "frames_shown": self.shown,
            "frames_dropped": self.dropped,
            "frames_torn": self.torn,
            "refreshes_repeated": self.repeated,
            "latency_ms": latency,
            "faults_fired": self.faults_fired.len(),
            "faults": Vec::from_iter(self.faults_fired.iter().map(|fault| fault.name())),
            "exclusive_acquisitions": self.exclusive_acquisitions,
            "misuse": self.misuse.iter().map(|it| it.count).sum::<u64>(),
            "misuse_by_rule": Map::from_iter(by_rule),
        })
    }

    fn hertz(&self) -> f64 {
        (100.0 / self.refresh_period.as_secs_f64()).round() / 100.0
    }
}

/// Each distinct item once, with its count if it is repeated.
fn listed<T: fmt::Display + PartialEq>(items: &[T]) -> String {
    let firsts = items.iter().enumerate().filter(|&(at, item)| !items[..at].contains(item));
    let parts = firsts.map(|(_, item)| match items.iter().filter(|&other| other == item).count() {
        1 => item.to_string(),
        count => format!("{item} ({count} times)"),
    });
    if items.is_empty() { "none".into() } else { parts.collect::<Vec<_>>().join(", ") }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { presented, failed, shown, dropped, torn, .. } = self;
        writeln!(
            f,
            "display     {} at {} Hz (simulated)",
            self.profile.escape_debug(),
            self.hertz()
        )?;
        writeln!(f, "modes       {}", listed(&self.modes_presented))?;
        writeln!(f, "swapchains  {}", self.swapchains_created)?;
        writeln!(f, "presents    {presented} queued, {failed} failed")?;
        writeln!(
            f,
            "frames      {shown} shown, {dropped} dropped, {torn} torn, {} repeated",
            self.repeated
        )?;
        if let Some(Latency { mean, median, max }) = self.latency {
            let [mean, median, max] = [mean, median, max].map(milliseconds);
            writeln!(
                f,
                "latency     {mean:.1} ms mean, {median:.1} median, {max:.1} longest, from present to screen"
            )?;
        }
        if self.exclusive_acquisitions > 0 {
            writeln!(f, "exclusive   {} acquired", self.exclusive_acquisitions)?;
        }
        writeln!(f, "faults      {}", listed(&self.faults_fired))?;
        match self.misuse.iter().map(|it| it.count).sum::<u64>() {
            0 => write!(f, "misuse      none")?,
            total => write!(f, "misuse      {total}")?,
        }
        self.misuse
            .iter()
            .try_for_each(|it| write!(f, "\n  {} x{}: {}", it.rule, it.count, it.first))
    }
}
