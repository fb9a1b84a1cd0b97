//! The ways to a [`Context`]: building one, or adopting the application's device.

mod adoption;
mod builder;
mod queues;
mod raw;
mod requirements;
mod trial;

pub use self::adoption::Adoption;
pub use self::builder::ContextBuilder;
pub use self::raw::{RawDevice, RawInstance};
pub use self::requirements::{DeviceRequirements, InstanceRequirements};
