//! Adding events up.

use std::collections::BTreeMap;
use std::time::Duration;

use super::{Latency, Misuse, Summary};
use crate::clock::nanoseconds;
use crate::{Event, EventKind, Exclusivity, Object, Profile, Rule};

/// The totals so far. It keeps eight bytes for each frame, for the median.
#[derive(Clone, Debug)]
pub struct Tally {
    counts: Summary,
    latencies: Vec<u64>,
    misuse: BTreeMap<Rule, Misuse>,
    live: BTreeMap<Object, u64>,
}

impl Tally {
    /// Nothing yet, on this display.
    pub fn new(profile: &Profile) -> Self {
        let (profile, refresh_period) = (profile.name().to_owned(), profile.refresh_period());
        let (latencies, misuse, live) = Default::default();
        let counts = Summary { profile, refresh_period, ..Summary::default() };
        Self { counts, latencies, misuse, live }
    }

    /// Counts an event.
    pub fn add(&mut self, event: &Event) {
        let counts = &mut self.counts;
        match event.kind {
            EventKind::SwapchainCreated { .. } => counts.swapchains_created += 1,
            EventKind::Presented { result, .. } if result.is_error() => counts.failed += 1,
            EventKind::Presented { mode, .. } => {
                counts.presented += 1;
                if !counts.modes_presented.contains(&mode) {
                    counts.modes_presented.push(mode);
                }
            }
            EventKind::Shown { latency, tear, .. } => {
                counts.shown += 1;
                counts.torn += u64::from(tear.is_some());
                self.latencies.push(nanoseconds(latency));
            }
            EventKind::Dropped { .. } => counts.dropped += 1,
            EventKind::Repeated { count, .. } => counts.repeated += count,
            EventKind::Fault { fault, .. } => counts.faults_fired.push(fault),
            EventKind::Exclusivity { change: Exclusivity::Acquired, .. } => {
                counts.exclusive_acquisitions += 1;
            }
            EventKind::Counted { object, change } => {
                counts.instances_created += u64::from(object == Object::Instance && change > 0);
                let before = self.live.remove(&object).unwrap_or(0);
                let after = before.saturating_add_signed(change.into());
                self.live.extend((after > 0).then_some((object, after)));
            }
            ref other => {
                if let Some(misuse) = Misuse::of(other) {
                    self.misuse.entry(misuse.rule).and_modify(|it| it.count += 1).or_insert(misuse);
                }
            }
        }
    }

    /// The totals.
    pub fn summary(&self) -> Summary {
        Summary { latency: self.latency(), misuse: self.misuse(), ..self.counts.clone() }
    }

    pub(super) fn misuse(&self) -> Vec<Misuse> {
        self.misuse.values().cloned().collect()
    }

    pub(super) fn live_objects(&self) -> &BTreeMap<Object, u64> {
        &self.live
    }

    fn latency(&self) -> Option<Latency> {
        let mut all = self.latencies.clone();
        let (max, count) = (*all.iter().max()?, all.len());
        let mean = all.iter().map(|&it| u128::from(it)).sum::<u128>() / count as u128;
        let median = *all.select_nth_unstable(count / 2).1;
        let [mean, median, max] = [mean as u64, median, max].map(Duration::from_nanos);
        Some(Latency { mean, median, max })
    }
}
