//! What happened, in sum and in detail.
//!
//! Each form of report takes events one at a time, so a launch need not keep them.

mod compare;
mod misuse;
mod summary;
mod tally;
mod timeline;
mod trace;
#[cfg(target_os = "linux")]
pub mod verdict;

use std::collections::BTreeMap;
use std::time::Duration;

pub use self::misuse::Misuse;
pub use self::summary::{Latency, Summary};
pub use self::tally::Tally;
pub use self::timeline::Timeline;
pub use self::trace::TraceWriter;
use crate::{Event, EventKind, Object, Profile};

/// The record of a run.
#[derive(Clone, Debug)]
pub struct Report {
    profile: Profile,
    events: Vec<Event>,
    tally: Tally,
}

impl Report {
    pub(crate) fn new(profile: &Profile, mut events: Vec<Event>) -> Self {
        let mut tally = Tally::new(profile);
        events.sort_by_key(|event| event.time);
        events.iter().for_each(|event| tally.add(event));
        events.retain(|event| !is_bookkeeping(&event.kind));
        Self { profile: profile.clone(), events, tally }
    }

    /// Every event, in order of time.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// The totals.
    pub fn summary(&self) -> Summary {
        self.tally.summary()
    }

    /// Each rule that was broken. A correct program has none.
    pub fn misuse(&self) -> Vec<Misuse> {
        self.tally.misuse()
    }

    /// How many objects of each kind have not been destroyed. It is empty once all have been.
    pub fn live_objects(&self) -> &BTreeMap<Object, u64> {
        self.tally.live_objects()
    }

    /// The events as Chrome trace JSON, one to a line.
    ///
    /// Each is an instant with its fields as arguments. Each frame is also two spans: `queued`
    /// from its present until it is shown or dropped, and `on screen` until the next is shown.
    pub fn chrome_trace(&self) -> String {
        let mut trace = TraceWriter::new(&self.profile, Vec::new());
        self.events.iter().for_each(|event| trace.add(event));
        // Writing to memory cannot fail.
        String::from_utf8_lossy(&trace.finish().unwrap_or_default()).into_owned()
    }

    /// A picture of when each frame was presented, and when and how it reached the screen.
    ///
    /// Each stretch of presents in one mode has lanes of its own. Of a long run it shows the start
    /// and the times of faults and misuse, and says so.
    pub fn timeline_svg(&self) -> String {
        let mut timeline = Timeline::new(&self.profile);
        self.events.iter().for_each(|event| timeline.add(event));
        timeline.svg()
    }
}

/// Whether the event is only a message from the driver to these tools.
fn is_bookkeeping(kind: &EventKind) -> bool {
    use EventKind::{Captured, Counted, WindowOpened};
    matches!(kind, Counted { .. } | Captured { .. } | WindowOpened { .. })
}

fn refresh_start(time: Duration, period: Duration) -> Duration {
    crate::clock::refresh_end(time, period) - period
}

fn milliseconds(time: Duration) -> f64 {
    time.as_nanos() as f64 / 1e6
}
