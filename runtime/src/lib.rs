#![doc = include_str!("../README.md")]

#[macro_use]
mod chain;
mod clock;
mod config;
mod context;
mod deadline;
mod error;
mod exclusive;
mod lifetimes;
mod managed;
mod measures;
mod mode;
mod pacer;
mod plan;
mod presenter;
mod quirks;
mod recovery;
mod schedule;
mod setup;
mod support;
mod surface;
mod timing;

pub use {raw_window_handle, vblank_vk as bindings, vblank_vk::vk};

pub use self::clock::{Clock, Timestamp};
pub use self::config::{Acquire, Color, Config, Exclusive};
pub use self::context::{Adapter, Context, Features, Queue, QueueLock};
pub use self::error::{Error, Result};
pub use self::exclusive::ExclusiveState;
pub use self::measures::{FrameMeasures, Shown, Statistics};
pub use self::mode::{ParseModeError, PresentMode};
pub use self::pacer::Pacing;
pub use self::plan::{Fallback, Granted};
pub use self::presenter::{Access, Acquired, Frame, Image, Paced, Presented, Presenter};
pub use self::quirks::Quirk;
pub use self::schedule::{FrameStart, FrameWaiter};
pub use self::setup::{
    Adoption, ContextBuilder, DeviceRequirements, InstanceRequirements, RawDevice, RawInstance,
};
pub use self::support::{FormatSupport, ModeSupport, Support, SurfacelessSupport};
pub use self::timing::TimingSource;
