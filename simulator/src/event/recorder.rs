//! Turns what happens into events, and keeps them or passes them on.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::time::Duration;

use vblank_vk::vk;

use super::{Event, EventKind, call, stack};
use crate::rules::{Violation, vuid_in};
use crate::wsi::Update;
use crate::{Builder, Rule, Screen};

/// How many returned faults get a backtrace, which is slow to make.
const FAULT_BACKTRACES: u32 = 8;

/// Where the events of a launched process go.
pub trait Sink: Send {
    fn write(&mut self, event: &Event) -> io::Result<()>;

    fn write_capture(&self, frame: u64, screen: &Screen) -> io::Result<()>;
}

enum Destination {
    Memory(Vec<Event>),
    Sink(Box<dyn Sink>),
    /// The sink has failed.
    Nowhere,
}

pub struct Recorder {
    destination: Destination,
    allowed: Vec<Rule>,
    captures: bool,
    broken_rules: BTreeSet<Rule>,
    fault_is_unreturned: bool,
    faults_returned: u32,
    last_failed_acquire: Option<(vk::SwapchainKHR, vk::Result)>,
}

impl Recorder {
    /// Without a sink, the events are kept in memory.
    pub fn new(settings: &Builder, sink: Option<Box<dyn Sink>>) -> Self {
        Self {
            captures: settings.capture && sink.is_some(),
            destination: sink.map_or(Destination::Memory(Vec::new()), Destination::Sink),
            allowed: settings.allowed.clone(),
            broken_rules: BTreeSet::new(),
            fault_is_unreturned: false,
            faults_returned: 0,
            last_failed_acquire: None,
        }
    }

    pub fn is_launched(&self) -> bool {
        !matches!(self.destination, Destination::Memory(_))
    }

    pub fn captures(&self) -> bool {
        self.captures
    }

    pub fn events(&self) -> &[Event] {
        if let Destination::Memory(events) = &self.destination { events } else { &[] }
    }

    pub fn record(&mut self, time: Duration, kind: EventKind) {
        match kind {
            EventKind::Fault { .. } => self.fault_is_unreturned = self.is_launched(),
            EventKind::Acquired { .. } => self.last_failed_acquire = None,
            // A program that polls would fill the journal.
            EventKind::AcquireFailed { swapchain, result }
                if self.last_failed_acquire == Some((swapchain, result)) =>
            {
                return;
            }
            EventKind::AcquireFailed { swapchain, result } => {
                self.last_failed_acquire = Some((swapchain, result))
            }
            _ => {}
        }
        let event = Event { time, process: 0, kind };
        match &mut self.destination {
            Destination::Memory(events) => events.push(event),
            Destination::Sink(sink) => {
                if let Err(error) = sink.write(&event) {
                    let _nobody_to_tell = writeln!(
                        io::stderr(),
                        "vblank-sim: the report ends here, as it cannot be written: {error}"
                    );
                    self.destination = Destination::Nowhere;
                }
            }
            Destination::Nowhere => {}
        }
    }

    pub fn record_update(&mut self, time: Duration, update: Update) {
        match update {
            Update::Shown { frame, swapchain, mode, latency, tear, pixels } => {
                self.record(time, EventKind::Shown { frame, swapchain, mode, latency, tear });
                pixels.into_iter().for_each(|pixels| self.capture(time, frame, &pixels));
            }
            Update::Dropped { frame, swapchain } => {
                self.record(time, EventKind::Dropped { frame, swapchain })
            }
            Update::Repeated { surface, count } => {
                self.record(time, EventKind::Repeated { surface, count })
            }
            Update::Rescanned { surface, count } => {
                self.record(time, EventKind::Rescanned { surface, count })
            }
        }
    }

    /// This must be called on the thread that broke the rule, as must the next two.
    pub fn record_misuse(&mut self, time: Duration, violation: Violation) {
        let Violation { rule, vuid, object, detail } = violation;
        let backtrace = if self.broken_rules.insert(rule) { stack::capture() } else { Vec::new() };
        let (call, allowed) = (call::current(), self.allowed.contains(&rule));
        let vuid = vuid.map(|vuid| vuid_in(&call, vuid).to_owned());
        self.record(
            time,
            EventKind::Misuse { rule, detail, vuid, call, object, backtrace, allowed },
        );
    }

    pub fn record_blocked(&mut self, time: Duration, detail: String) {
        let (thread, call, backtrace) = (call::thread(), call::current(), stack::capture());
        self.record(time, EventKind::Blocked { thread, call, detail, backtrace });
    }

    /// Notes what a command returns, in case that is how the program learns of a fault.
    pub fn record_result(&mut self, time: Duration, result: vk::Result) {
        if (result.is_error() || result == vk::Result::SUBOPTIMAL_KHR)
            && std::mem::take(&mut self.fault_is_unreturned)
        {
            self.faults_returned = self.faults_returned.saturating_add(1);
            let backtrace = if self.faults_returned <= FAULT_BACKTRACES {
                stack::capture()
            } else {
                Vec::new()
            };
            self.record(
                time,
                EventKind::FaultReturned { call: call::current(), result, backtrace },
            );
        }
    }

    fn capture(&mut self, time: Duration, frame: u64, pixels: &Screen) {
        let (Destination::Sink(sink), true) = (&self.destination, self.captures) else { return };
        let kind = match sink.write_capture(frame, pixels) {
            Ok(()) => EventKind::Captured { frame },
            Err(error) => {
                self.captures = false;
                EventKind::Note {
                    detail: format!(
                        "capturing ends at frame {frame}, which cannot be written: {error}"
                    ),
                }
            }
        };
        self.record(time, kind);
    }
}
