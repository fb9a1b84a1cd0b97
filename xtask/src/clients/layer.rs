//! The validation layer's second opinion on a misuse.

use std::fmt;

use anyhow::Result;
use serde_json::Value;

use super::findings;
use super::programs::Client;
use super::runner::Runner;

/// A program with threads does not make the same mistake in every run.
const ATTEMPTS: usize = 4;

/// Other names under which the layer reports a rule.
const OTHER_NAMES: &[(&str, &str)] = &[
    ("image-not-held", "non-acquired-swapchain-image-used"),
    ("image-not-held", "SYNC-HAZARD-WRITE-AFTER-PRESENT"),
    ("image-not-waited", "non-acquired-swapchain-image-used"),
    ("present-not-synchronized", "SYNC-HAZARD-PRESENT-AFTER-WRITE"),
    // Of two unsupported parameters, each judge names only the first that it looks at.
    ("swapchain-parameter", "VUID-VkSwapchainCreateInfoKHR-compositeAlpha"),
];

pub enum Opinion {
    Agrees,
    Disagrees {
        replay: String,
    },
    /// It is no invalid call, such as a crash or an error that is ignored.
    NotItsBusiness,
    NotReproduced,
}

impl fmt::Display for Opinion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Agrees => "agrees",
            Self::Disagrees { .. } => "DISAGREES",
            Self::NotItsBusiness => "",
            Self::NotReproduced => "did not recur beneath it",
        })
    }
}

/// Replays the scenarios that failed for this cause, until the simulator reports it again.
pub fn opinion(
    runner: &Runner<'_>,
    client: &Client,
    cause: &str,
    failed: &[&Value],
) -> Result<Opinion> {
    if failed.iter().all(|scenario| signs(scenario, cause).is_empty()) {
        return Ok(Opinion::NotItsBusiness);
    }
    for replay in failed.iter().cycle().take(ATTEMPTS).filter_map(|it| it["replay"].as_str()) {
        let (report, messages) = runner.replay(client, replay)?;
        match signs(&report, cause) {
            none if none.is_empty() => {}
            signs if signs.iter().any(|sign| messages.contains(sign)) => {
                return Ok(Opinion::Agrees);
            }
            _ => return Ok(Opinion::Disagrees { replay: replay.into() }),
        }
    }
    Ok(Opinion::NotReproduced)
}

/// The names under which the layer might report what the simulator found.
fn signs<'a>(report: &'a Value, cause: &str) -> Vec<&'a str> {
    let Some(finding) = findings(report).find(|it| it["cause"] == cause) else { return Vec::new() };
    let others = OTHER_NAMES.iter().filter(|row| row.0 == cause).map(|row| row.1);
    finding["vuid"].as_str().into_iter().chain(others).collect()
}
