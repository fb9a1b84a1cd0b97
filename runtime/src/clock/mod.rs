//! Reading the time, and sleeping.

mod sleep;
mod system;
mod timebase;
mod timestamp;

pub(crate) use self::timebase::Timebase;
pub use self::timestamp::Timestamp;

/// What a presenter reads the time from and sleeps on, for pacing and for timeouts.
///
/// The default is the system's clock. [Replace it](crate::ContextBuilder::clock) to run on a
/// simulator's virtual clock, or to sleep in your own way. It must be the clock that the driver
/// reports as `CLOCK_MONOTONIC`.
pub trait Clock: Send + Sync {
    /// The current time, which never decreases.
    fn now(&self) -> Timestamp;

    /// Returns at `deadline` or soon after, and at once if it has passed.
    fn sleep_until(&self, deadline: Timestamp);
}
