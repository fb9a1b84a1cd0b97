//! How a run ended.

use std::process::ExitStatus;
use std::time::Duration;

/// Why a run is over. `was_closed` says that a window had been asked to close.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Ending {
    /// The program ended by itself, or by a signal.
    Exited { status: ExitStatus, was_closed: bool },
    /// It was ended while presenting, as it had done enough.
    Limit,
    /// It was ended after it had not presented for `quiet`.
    Stalled { quiet: Duration, activity: Activity, was_closed: bool },
    /// The user ended the run.
    Interrupted,
}

/// What a program was doing instead of presenting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    /// Using the processor.
    Running,
    /// Waiting on a socket or a file, as an event loop does.
    WaitingForEvents,
    /// Waiting on a lock, a timer or a signal.
    Asleep,
}
