//! What the simulator records.

pub mod call;
mod kind;
mod recorder;
mod stack;

use std::time::Duration;

use serde::{Deserialize, Serialize};

pub use self::kind::EventKind;
pub use self::recorder::{Recorder, Sink};
use crate::encoding;

/// Something that happened.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Event {
    /// When, on the display's clock, which is also that of `VK_GOOGLE_display_timing`.
    #[serde(with = "encoding")]
    pub time: Duration,
    /// Which process of a launch, counting from 0. Each numbers its own frames and handles.
    pub process: u32,
    /// What.
    pub kind: EventKind,
}
