//! What a verdict needs to know of a run's events.

use std::collections::BTreeMap;
use std::time::Duration;

use vblank_vk::vk;

use super::Place;
use crate::report::Tally;
use crate::{Builder, Event, EventKind, Fault, PlannedFault, Query, Summary};

const MOST_NOTES: usize = 20;

/// Gathers a run's events for [`Verdict::of`](super::Verdict::of).
pub struct Evidence {
    tally: Tally,
    pub(super) untriggered: Vec<PlannedFault>,
    pub(super) unrecovered: Option<Unrecovered>,
    /// The last fault that the program was told of, recovered from or not.
    pub(super) last_returned: Option<(vk::Result, Place)>,
    /// Acquires and presents that have failed since the last that presented, and the last result.
    pub(super) failures: (u64, vk::Result),
    /// By process and thread: what it waits for, and where.
    pub(super) blocked: BTreeMap<(u32, u64), (String, Place)>,
    pub(super) notes: Vec<String>,
}

/// A fault since which the program has not presented.
pub(super) struct Unrecovered {
    pub fault: Fault,
    /// How long the program went on after it, on the display's clock.
    pub survived: Duration,
    pub capability_queries: u64,
    struck: Duration,
    /// One suboptimal present may be the very one that the fault struck.
    has_presented_suboptimal: bool,
}

impl Evidence {
    /// Nothing yet, of a run with these settings.
    pub fn new(settings: &Builder) -> Self {
        Self {
            tally: Tally::new(&settings.profile),
            untriggered: settings.faults.clone(),
            unrecovered: None,
            last_returned: None,
            failures: (0, vk::Result::SUCCESS),
            blocked: BTreeMap::new(),
            notes: Vec::new(),
        }
    }

    /// The totals.
    pub fn summary(&self) -> Summary {
        self.tally.summary()
    }

    /// Takes note of an event.
    pub fn add(&mut self, event: &Event) {
        self.tally.add(event);
        if let Some(since) = &mut self.unrecovered {
            since.survived = since.survived.max(event.time.saturating_sub(since.struck));
            let asked = matches!(event.kind, EventKind::Queried { query: Query::Capabilities, .. });
            since.capability_queries += u64::from(asked);
        }
        let place = |call: &String, backtrace: &Vec<_>| Place {
            call: call.clone(),
            backtrace: backtrace.clone(),
        };
        match &event.kind {
            &EventKind::Fault { fault, planned } => self.strike(fault, planned, event.time),
            &EventKind::Presented { result, .. } if !result.is_error() => self.present(result),
            &EventKind::Presented { result, .. } | &EventKind::AcquireFailed { result, .. } => {
                self.failures = (self.failures.0 + u64::from(result.is_error()), result);
            }
            EventKind::FaultReturned { call, result, backtrace } => {
                self.last_returned = Some((*result, place(call, backtrace)));
            }
            EventKind::Blocked { thread, call, detail, backtrace } => {
                let wait = (detail.clone(), place(call, backtrace));
                self.blocked.insert((event.process, *thread), wait);
            }
            EventKind::Unblocked { thread } => drop(self.blocked.remove(&(event.process, *thread))),
            EventKind::Note { detail }
                if self.notes.len() < MOST_NOTES && !self.notes.contains(detail) =>
            {
                self.notes.push(detail.clone());
            }
            _ => {}
        }
    }

    fn strike(&mut self, fault: Fault, planned: Option<PlannedFault>, struck: Duration) {
        if let Some(place) = self.untriggered.iter().position(|&it| Some(it) == planned) {
            self.untriggered.remove(place);
        }
        self.unrecovered.get_or_insert(Unrecovered {
            fault,
            survived: Duration::ZERO,
            capability_queries: 0,
            struck,
            has_presented_suboptimal: false,
        });
    }

    fn present(&mut self, result: vk::Result) {
        self.failures = (0, vk::Result::SUCCESS);
        self.unrecovered.take_if(|since| {
            result == vk::Result::SUCCESS
                || std::mem::replace(&mut since.has_presented_suboptimal, true)
        });
    }
}
