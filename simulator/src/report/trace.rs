//! Chrome's trace format, which Perfetto opens.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use serde_json::{Value, json};

use super::Report;
use crate::clock::nanoseconds;
use crate::{Event, EventKind};

const VERSION: u32 = 1;

/// A row of the trace.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Track {
    Program = 1,
    Display,
    Trouble,
}

impl Track {
    fn of(kind: &EventKind) -> Self {
        use EventKind::{Dropped, Fault, Misuse, Repeated, Rescanned, Shown};
        match kind {
            Shown { .. } | Dropped { .. } | Repeated { .. } | Rescanned { .. } => Self::Display,
            Fault { .. } | Misuse { .. } => Self::Trouble,
            _ => Self::Program,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Program => "program",
            Self::Display => "display",
            Self::Trouble => "faults and misuse",
        }
    }
}

impl Report {
    /// The events as Chrome trace JSON, one to a line.
    ///
    /// Each is an instant with its fields as arguments. Each frame is also two spans: `queued`
    /// from its present until it is shown or dropped, and `on screen` until the next is shown.
    pub fn chrome_trace(&self) -> String {
        let origin = self.origin();
        let at = |time: Duration| nanoseconds(time - origin) as f64 / 1e3;
        let mut lines = Vec::new();
        let mut tracks = BTreeSet::new();
        let mut on_screen = BTreeMap::new();
        for Event { time, process, kind } in &self.events {
            let (pid, track, ts) = (process + 1, Track::of(kind), at(*time));
            if tracks.insert((pid, track)) {
                let args = json!({ "name": track.name() });
                lines.push(json!({ "ph": "M", "name": "thread_name", "pid": pid, "tid": track as u8, "args": args }));
            }
            let (name, args) = (kind.name(), kind.fields());
            lines.push(json!({ "ph": "i", "s": "t", "name": name, "ts": ts, "pid": pid, "tid": track as u8, "args": args }));
            let mut span = |phase: &str, name: &str, frame: u64| {
                let id = json!({ "local": frame.to_string() });
                let args = json!({ "frame": frame });
                lines.push(json!({ "ph": phase, "cat": name, "name": name, "id2": id, "ts": ts, "pid": pid, "tid": track as u8, "args": args }));
            };
            match *kind {
                EventKind::Presented { frame, result, .. } if !result.is_error() => {
                    span("b", "queued", frame)
                }
                EventKind::Dropped { frame, .. } => span("e", "queued", frame),
                EventKind::Shown { frame, swapchain, .. } => {
                    span("e", "queued", frame);
                    if let Some(before) = on_screen.insert((pid, swapchain), frame) {
                        span("e", "on screen", before);
                    }
                    span("b", "on screen", frame);
                }
                EventKind::SwapchainDestroyed { swapchain } => {
                    if let Some(last) = on_screen.remove(&(pid, swapchain)) {
                        span("e", "on screen", last);
                    }
                }
                _ => {}
            }
        }
        let about = json!({
            "format": "vblank-sim trace",
            "version": VERSION,
            "profile": self.profile,
            "refresh_period_ns": nanoseconds(self.period),
            "origin_ns": nanoseconds(origin),
        });
        let events = lines.iter().map(Value::to_string).collect::<Vec<_>>().join(",\n");
        format!("{{\"otherData\":{about},\"traceEvents\":[\n{events}\n]}}\n")
    }
}
