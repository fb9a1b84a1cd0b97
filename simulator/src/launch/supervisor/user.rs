//! Standing in for the person at the program's X11 windows.

use std::time::{Duration, Instant};

use super::limits::{Limits, Progress};
use crate::window::X11Address;
use crate::window::x11::TopLevel;
use crate::{Event, EventKind};

/// A program that has not presented for this long is given a reason to.
const PAUSE: Duration = Duration::from_millis(40);
/// Each window takes a connection, of which an X server has few.
const MOST_WINDOWS: usize = 16;

pub struct User {
    limits: Limits,
    windows: Vec<(X11Address, TopLevel)>,
    last_expose: Instant,
    has_closed: bool,
}

impl User {
    pub fn new(limits: Limits) -> Self {
        Self { limits, windows: Vec::new(), last_expose: Instant::now(), has_closed: false }
    }

    pub fn add(&mut self, event: &Event) {
        let EventKind::WindowOpened { display, window } = &event.kind else { return };
        let address = X11Address { display: display.clone(), window: *window };
        let is_wanted = self.limits.expose || self.limits.close_after.is_some();
        if is_wanted && self.windows.iter().all(|(known, _)| *known != address) {
            self.windows.extend(TopLevel::around(&address).map(|window| (address, window)));
            self.windows.drain(..self.windows.len().saturating_sub(MOST_WINDOWS));
        }
    }

    pub fn act(&mut self, progress: &Progress) {
        let windows = || self.windows.iter().map(|(_, window)| window);
        if self.limits.close_after.is_some_and(|frames| progress.pace.presents >= frames) {
            self.limits.close_after = None;
            self.has_closed = windows().filter(|window| window.close()).count() > 0;
        }
        if self.limits.expose && progress.quiet().min(self.last_expose.elapsed()) > PAUSE {
            windows().for_each(TopLevel::expose);
            self.last_expose = Instant::now();
        }
    }

    /// Whether a window was asked to close.
    pub fn has_closed(&self) -> bool {
        self.has_closed
    }
}
