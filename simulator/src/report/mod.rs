//! What happened, in sum and in detail.

mod compare;
mod summary;
mod timeline;
mod trace;

use std::collections::BTreeMap;
use std::time::Duration;

pub use self::summary::{Latency, Summary};
use crate::{Event, EventKind, Object, Profile, Rule};

/// The record of a run.
#[derive(Clone, Debug)]
pub struct Report {
    profile: String,
    period: Duration,
    events: Vec<Event>,
    live: BTreeMap<Object, u64>,
    instances: u64,
}

/// One rule, and how it was broken.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Misuse {
    /// The rule.
    pub rule: Rule,
    /// How often.
    pub count: u64,
    /// What happened the first time.
    pub first: String,
}

impl Report {
    pub(crate) fn new(profile: &Profile, mut events: Vec<Event>) -> Self {
        let (mut live, mut instances) = (BTreeMap::<_, u64>::new(), 0);
        events.retain(|event| {
            let EventKind::Counted { object, change } = event.kind else { return true };
            let count = live.entry(object).or_default();
            *count = count.saturating_add_signed(change.into());
            instances += u64::from(object == Object::Instance && change > 0);
            false
        });
        live.retain(|_, count| *count > 0);
        events.sort_by_key(|event| event.time);
        Self { profile: profile.name.clone(), period: profile.period, events, live, instances }
    }

    /// Every event, in order of time.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// Each rule that was broken. A correct program has none.
    pub fn misuse(&self) -> Vec<Misuse> {
        let mut by_rule = BTreeMap::new();
        for event in &self.events {
            if let EventKind::Misuse { rule, ref detail, .. } = event.kind {
                let first = || Misuse { rule, count: 0, first: detail.clone() };
                by_rule.entry(rule).or_insert_with(first).count += 1;
            }
        }
        by_rule.into_values().collect()
    }

    /// How many objects of each kind have not been destroyed. It is empty once all have been.
    pub fn live_objects(&self) -> &BTreeMap<Object, u64> {
        &self.live
    }

    /// The start of the refresh in which the first event fell.
    fn origin(&self) -> Duration {
        self.events.first().map_or(Duration::ZERO, |event| refresh_start(event.time, self.period))
    }
}

fn refresh_start(time: Duration, period: Duration) -> Duration {
    crate::clock::refresh_end(time, period) - period
}

fn milliseconds(time: Duration) -> f64 {
    time.as_nanos() as f64 / 1e6
}
