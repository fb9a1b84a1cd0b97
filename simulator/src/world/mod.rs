//! The simulator's state and rules, in safe code. The driver translates Vulkan's calls into these.

mod acquire;
mod create;
mod exclusive;
mod faults;
mod ledger;
mod outcomes;
mod present;
mod shared;
mod surface;
mod swapchain;
mod sync;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Write;
use std::time::Duration;

use vblank_vk::vk;

pub use self::acquire::Acquire;
pub use self::create::{Backing, SwapchainRequest};
use self::faults::Faults;
use self::ledger::Ledger;
pub use self::present::{Present, Source};
pub use self::shared::Shared;
use self::surface::Surface;
pub use self::surface::{Asked, Window};
use self::swapchain::Swapchain;
pub use self::swapchain::WaitVersion;
pub use self::sync::FenceStatus;
use crate::clock::monotonic;
use crate::random::Random;
use crate::screen::Scanout;
use crate::{Builder, Clock, Event, EventKind, Object, Profile, Rule, Screen};

/// A success code, or an error.
pub type Status = Result<vk::Result, vk::Result>;
pub const SUCCESS: Status = Ok(vk::Result::SUCCESS);

pub enum Journal {
    Memory(Vec<Event>),
    /// Written event by event, so that it survives a crash.
    File(File),
}

impl Journal {
    pub fn events(&self) -> &[Event] {
        match self {
            Self::Memory(events) => events,
            Self::File(_) => &[],
        }
    }
}

pub struct World {
    pub profile: Profile,
    pub now: Duration,
    pub journal: Journal,
    clock: Clock,
    frame_time: Duration,
    keeps_pixels: bool,
    /// Fruitless polls since the last present.
    polls: u32,
    random: Random,
    faults: Faults,
    frames: u64,
    handles: u64,
    surfaces: BTreeMap<vk::SurfaceKHR, Surface>,
    swapchains: BTreeMap<vk::SwapchainKHR, Swapchain>,
    devices: BTreeMap<vk::Device, Ledger>,
    scanout: Option<(vk::SurfaceKHR, Scanout)>,
}

impl World {
    pub fn new(settings: &Builder, journal: Journal) -> Self {
        let now = match settings.clock {
            Clock::Real => monotonic(),
            // On a vertical blank, and clear of zero, which to Vulkan means no time at all.
            Clock::Virtual => settings.profile.period * 60,
        };
        let mut world = Self {
            profile: settings.profile.clone(),
            now,
            journal,
            clock: settings.clock,
            frame_time: settings.frame_time,
            keeps_pixels: settings.pixels,
            polls: 0,
            random: Random(settings.seed),
            faults: Faults::new(&settings.faults, settings.seed),
            frames: 0,
            handles: 0,
            surfaces: BTreeMap::new(),
            swapchains: BTreeMap::new(),
            devices: BTreeMap::new(),
            scanout: None,
        };
        world.strike_planned();
        world
    }

    pub fn is_virtual(&self) -> bool {
        self.clock == Clock::Virtual
    }

    /// Runs the displays up to `time`. They have no thread: each call catches up first.
    fn advance(&mut self, time: Duration) {
        // Centuries, which still leaves room to add any timeout.
        self.now = self.now.max(time.min(Duration::from_nanos(u64::MAX / 2)));
        let now = self.now;
        let surfaces = self.surfaces.iter_mut();
        let outcomes: Vec<_> = surfaces.map(|(&id, it)| (id, it.engine.advance(now))).collect();
        for (surface, outcomes) in outcomes {
            self.apply(surface, outcomes);
        }
    }

    /// Lets virtual time pass. Real time does so by itself.
    pub fn pass(&mut self, time: Duration) {
        if self.is_virtual() {
            self.advance(self.now.saturating_add(time));
        }
    }

    /// Charges for a poll that found nothing: next to nothing for the odd one, and enough for a
    /// loop of them to reach the next vertical blank soon.
    pub fn poll(&mut self) {
        self.pass(Duration::from_micros(1 << self.polls.min(10)));
        self.polls = self.polls.saturating_add(1);
    }

    /// When something will next change without the program's doing.
    fn next_change(&self) -> Option<Duration> {
        let updates = self.surfaces.values().filter_map(|surface| surface.engine.next_update());
        let watchdogs = self.swapchains.values().filter_map(|swapchain| swapchain.watchdog);
        updates.chain(watchdogs).filter(|&time| time > self.now).min()
    }

    pub fn screen(&self) -> Option<Screen> {
        self.scanout.as_ref().map(|(_, scanout)| scanout.at(self.now).clone())
    }

    fn record(&mut self, kind: EventKind) {
        self.record_at(self.now, kind);
    }

    fn record_at(&mut self, time: Duration, kind: EventKind) {
        let event = Event { time, process: 0, kind };
        match &mut self.journal {
            Journal::Memory(events) => events.push(event),
            Journal::File(file) => {
                let mut bytes = serde_json::to_vec(&event).unwrap_or_default();
                bytes.push(b'\n');
                if let Err(error) = file.write_all(&bytes) {
                    eprintln!("vblank-sim: the report ends here, as it cannot be written: {error}");
                    self.journal = Journal::Memory(Vec::new());
                }
            }
        }
    }

    pub fn misuse(&mut self, rule: Rule, detail: impl Into<String>) {
        self.record(EventKind::Misuse {
            rule,
            detail: detail.into(),
            vuid: None,
            call: String::new(),
            object: None,
            backtrace: Vec::new(),
            allowed: false,
        });
    }

    /// Records misuse unless the rule holds.
    pub fn check(&mut self, holds: bool, rule: Rule, detail: std::fmt::Arguments<'_>) {
        if !holds {
            self.misuse(rule, detail.to_string());
        }
    }

    pub fn count(&mut self, object: Object, change: i32) {
        self.record(EventKind::Counted { object, change });
    }

    fn new_handle<H: vk::Handle>(&mut self) -> H {
        self.handles += 1;
        H::from_raw(self.handles)
    }
}
