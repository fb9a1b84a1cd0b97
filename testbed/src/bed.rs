//! The description of a machine to test on.

use std::ffi::OsString;
use std::time::Duration;

use anyhow::Result;

use crate::{Display, Driver, Screen, Session, isolate};

/// A driver, a display and an environment.
#[derive(Clone, Debug)]
#[must_use]
pub struct Bed {
    pub(crate) driver: Driver,
    pub(crate) display: Display,
    pub(crate) validation: bool,
    pub(crate) env: Vec<(OsString, OsString)>,
    pub(crate) timeout: Duration,
}

impl Bed {
    /// This driver alone, under the validation layer, with no display.
    pub fn new(driver: Driver) -> Self {
        let timeout = Duration::from_secs(300);
        Self { driver, display: Display::None, validation: true, env: Vec::new(), timeout }
    }

    /// Gives it a display of its own.
    pub fn display(self, display: Display) -> Self {
        Self { display, ..self }
    }

    /// Whether the validation layer is loaded, with its synchronisation checks.
    pub fn validation(self, validation: bool) -> Self {
        Self { validation, ..self }
    }

    /// Sets an environment variable, over any that the test bed sets.
    pub fn env(mut self, name: impl Into<OsString>, value: impl Into<OsString>) -> Self {
        self.env.push((name.into(), value.into()));
        self
    }

    /// How long [`Bed::run`] waits. The default is five minutes.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Installs what is missing and starts the display.
    ///
    /// # Errors
    /// If either fails.
    pub fn start(&self) -> Result<Session> {
        Session::start(self)
    }

    /// Runs `test` on this bed.
    ///
    /// The loader reads the environment, which a test cannot safely change. So the current test is
    /// run again in a child process, as far as this call, and `test` runs only there. Call this on
    /// the test's own thread, and in the same order each time.
    ///
    /// # Panics
    /// If `test` panics, crashes, overruns or never runs, and as for
    /// [`Session::assert_validation_silent`] unless validation is off.
    pub fn run(self, test: impl FnOnce(&Screen)) {
        let messages = self.run_expecting_messages(test);
        assert!(messages.is_empty(), "the validation layer reported:\n{messages}");
    }

    /// Like [`Bed::run`], but returns the validation layer's messages.
    ///
    /// # Panics
    /// As for [`Bed::run`], but not for a message.
    pub fn run_expecting_messages(self, test: impl FnOnce(&Screen)) -> String {
        isolate::run(&self, test).unwrap_or_else(|error| {
            panic!("on {} with display {}: {error:#}", self.driver, self.display)
        })
    }
}
