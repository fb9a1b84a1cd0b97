#![doc = include_str!("../README.md")]

#[macro_use]
mod chain;
mod config;
mod context;
mod error;
mod lifetimes;
mod mode;
mod plan;
mod presenter;
mod support;
mod surface;
mod timing;

pub use {raw_window_handle, vblank_vk as bindings, vblank_vk::vk};

pub use self::config::{Acquire, Color, Config, Exclusive};
pub use self::context::{
    Adapter, Adoption, Context, ContextBuilder, DeviceRequirements, Features, InstanceRequirements,
    Queue, QueueLock,
};
pub use self::error::{Error, Result};
pub use self::mode::{ParseModeError, PresentMode};
pub use self::plan::{Fallback, Granted};
pub use self::presenter::{
    Access, Acquired, ExclusiveState, Frame, Image, Paced, Presented, Presenter,
};
pub use self::support::{FormatSupport, ModeSupport, Support, SurfacelessSupport};
pub use self::timing::{Shown, Statistics, Timestamp};
