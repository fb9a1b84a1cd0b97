//! What passes between the pacer and the timing sources.

use std::time::Duration;

use crate::clock::Timestamp;

/// When a frame appeared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Displayed {
    At(Timestamp),
    /// At some time before this, while nothing was waiting for it.
    By(Timestamp),
    /// It was dropped or hidden.
    Never,
}

impl Displayed {
    pub fn time(self) -> Option<Timestamp> {
        match self {
            Self::At(time) | Self::By(time) => Some(time),
            Self::Never => None,
        }
    }
}

/// What the driver says of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Report {
    pub frame: u64,
    pub rendered: Option<Timestamp>,
    pub displayed: Displayed,
}

/// The ways to keep a frame from appearing too soon. Any one of them is enough.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub time: Timestamp,
    /// Whether `time` is a vertical blank, so that the nearest refresh is the right one.
    pub is_blank: bool,
    /// The same, counted from when the previous frame appears, if that can be relied on.
    pub after_previous: Option<Duration>,
    /// When to present, if the driver takes no target.
    pub hold_until: Timestamp,
}
