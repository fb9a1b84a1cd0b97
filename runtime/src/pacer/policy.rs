//! What the pacer is asked to do, and what it has to work with.

use std::time::Duration;

/// When [`Presenter::wait_for_frame`](crate::Presenter::wait_for_frame) starts a frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pacing {
    /// At once, unless the [frame rate is capped](crate::Config::max_frame_rate).
    #[default]
    Off,
    /// A refresh earlier than it must, so that one slow frame goes unseen. If the work does not
    /// fit the refresh rate, the frame rate drops to a whole divisor of it.
    Smooth,
    /// As late as is safe. If the work does not fit the refresh rate, frames run as fast as the CPU
    /// and GPU allow, with no queue between them.
    LowLatency,
}

/// How the present mode treats a finished frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Queueing {
    /// It waits for a vertical blank, behind earlier frames.
    #[default]
    Fifo,
    /// The same, but it is shown at once if a blank has passed since the last frame was.
    Relaxed,
    /// The same, but a blank takes the newest frame that is ready and due.
    LatestReady,
    /// It waits for a vertical blank, and replaces an earlier frame.
    Mailbox,
    /// It is shown at once.
    Immediate,
}

impl Queueing {
    pub fn is_fifo(self) -> bool {
        matches!(self, Self::Fifo | Self::Relaxed | Self::LatestReady)
    }

    /// Whether a frame that comes early takes the place of the one before.
    pub fn replaces(self) -> bool {
        matches!(self, Self::LatestReady | Self::Mailbox)
    }
}

/// How display times are learnt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Feedback {
    #[default]
    None,
    /// Only by being in a present wait at the time.
    Waiting,
    Timestamps,
}

/// The application's settings for pacing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Policy {
    pub pacing: Pacing,
    /// The inverse of the highest frame rate; zero for no limit.
    pub min_period: Duration,
    /// The fewest refreshes to a frame. Zero and one set no limit.
    pub swap_interval: u32,
    /// The refresh duration to assume while it is neither reported nor measured.
    pub assumed_refresh: Option<Duration>,
    /// The refresh rate is variable, whatever the driver says.
    pub variable_refresh: bool,
}

impl Policy {
    pub fn is_capped(&self) -> bool {
        !self.min_period.is_zero() || self.swap_interval > 1
    }

    /// Whether a frame may have to wait.
    pub fn is_paced(&self) -> bool {
        self.pacing != Pacing::Off || self.is_capped()
    }
}
