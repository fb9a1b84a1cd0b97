//! Chrome's trace format, which Perfetto opens.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::io::{self, Write};
use std::time::Duration;

use serde_json::json;
use vblank_vk::vk;

use super::{is_bookkeeping, refresh_start};
use crate::clock::nanoseconds;
use crate::{Event, EventKind, Profile};

const VERSION: u32 = 1;

/// The display records a little behind the program. This many events wait to be put in order.
const REORDERED: usize = 4096;

/// A row of the trace.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Track {
    Program = 1,
    Display,
    Trouble,
}

impl Track {
    fn of(kind: &EventKind) -> Self {
        use EventKind::*;
        match kind {
            Shown { .. } | Dropped { .. } | Repeated { .. } | Rescanned { .. } => Self::Display,
            Fault { .. } | FaultReturned { .. } | Misuse { .. } | Note { .. } => Self::Trouble,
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

/// Writes a trace as its events come, in constant memory.
pub struct TraceWriter<W> {
    out: W,
    /// The first error, after which nothing is written.
    outcome: io::Result<()>,
    profile: String,
    period: Duration,
    /// By time, and then by arrival.
    waiting: BTreeMap<(Duration, u64), Event>,
    arrivals: u64,
    /// The start of the refresh in which the first event fell.
    origin: Option<Duration>,
    named_tracks: BTreeSet<(u32, Track)>,
    on_screen: BTreeMap<(u32, vk::SwapchainKHR), u64>,
    separator: &'static str,
}

impl<W: Write> TraceWriter<W> {
    /// Starts the trace of a run on this display.
    pub fn new(profile: &Profile, out: W) -> Self {
        Self {
            out,
            outcome: Ok(()),
            profile: profile.name().to_owned(),
            period: profile.refresh_period(),
            waiting: BTreeMap::new(),
            arrivals: 0,
            origin: None,
            named_tracks: BTreeSet::new(),
            on_screen: BTreeMap::new(),
            separator: "",
        }
    }

    /// Adds an event. An error in writing is kept for [`TraceWriter::finish`].
    pub fn add(&mut self, event: &Event) {
        if !is_bookkeeping(&event.kind) {
            self.arrivals += 1;
            self.waiting.insert((event.time, self.arrivals), event.clone());
            self.write_all_but(REORDERED);
        }
    }

    /// Completes the trace.
    ///
    /// # Errors
    /// If any of it could not be written.
    pub fn finish(mut self) -> io::Result<W> {
        self.write_all_but(0);
        self.begin(Duration::ZERO);
        self.write(format_args!("\n]}}\n"));
        self.outcome.and_then(|()| self.out.flush()).map(|()| self.out)
    }

    fn write_all_but(&mut self, kept: usize) {
        while self.waiting.len() > kept
            && let Some((_, event)) = self.waiting.pop_first()
        {
            self.write_event(&event);
        }
    }

    /// Writes the header, unless that is done, and returns the origin.
    fn begin(&mut self, first: Duration) -> Duration {
        self.origin.unwrap_or_else(|| {
            let origin = *self.origin.insert(refresh_start(first, self.period));
            let about = json!({
                "format": "vblank-sim trace",
                "version": VERSION,
                "profile": self.profile,
                "refresh_period_ns": nanoseconds(self.period),
                "origin_ns": nanoseconds(origin),
            });
            self.write(format_args!("{{\"otherData\":{about},\"traceEvents\":[\n"));
            origin
        })
    }

    fn write_event(&mut self, Event { time, process, kind }: &Event) {
        let origin = self.begin(*time);
        let (pid, track) = (process + 1, Track::of(kind));
        let row = format!(r#""pid":{pid},"tid":{}"#, track as u8);
        if self.named_tracks.insert((pid, track)) {
            let args = json!({ "name": track.name() });
            self.line(format_args!(r#"{{"ph":"M","name":"thread_name",{row},"args":{args}}}"#));
        }
        let microseconds = nanoseconds(time.saturating_sub(origin)) as f64 / 1e3;
        let at = format!(r#""ts":{microseconds:?},{row}"#);
        let (name, args) = (kind.name(), kind.fields());
        self.line(format_args!(r#"{{"ph":"i","s":"t","name":"{name}",{at},"args":{args}}}"#));

        let (begun, ended) = (|name, frame| ('b', name, frame), |name, frame| ('e', name, frame));
        let spans = match *kind {
            EventKind::Presented { frame, result, .. } if !result.is_error() => {
                [Some(begun("queued", frame)), None, None]
            }
            EventKind::Dropped { frame, .. } => [Some(ended("queued", frame)), None, None],
            EventKind::Shown { frame, swapchain, .. } => [
                Some(ended("queued", frame)),
                self.on_screen.insert((pid, swapchain), frame).map(|it| ended("on screen", it)),
                Some(begun("on screen", frame)),
            ],
            EventKind::SwapchainDestroyed { swapchain } => {
                let last = self.on_screen.remove(&(pid, swapchain));
                [last.map(|it| ended("on screen", it)), None, None]
            }
            _ => return,
        };
        for (phase, name, frame) in spans.into_iter().flatten() {
            self.line(format_args!(
                r#"{{"ph":"{phase}","cat":"{name}","name":"{name}","id2":{{"local":"{frame}"}},{at},"args":{{"frame":{frame}}}}}"#
            ));
        }
    }

    fn line(&mut self, line: fmt::Arguments<'_>) {
        let separator = std::mem::replace(&mut self.separator, ",\n");
        self.write(format_args!("{separator}{line}"));
    }

    fn write(&mut self, text: fmt::Arguments<'_>) {
        if self.outcome.is_ok() {
            self.outcome = self.out.write_fmt(text);
        }
    }
}
