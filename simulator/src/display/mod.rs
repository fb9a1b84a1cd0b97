//! The simulated hardware: a clock, a GPU, and for each window a compositor, an engine and a picture.
//!
//! Nothing here knows of Vulkan's objects or calls.

mod compositor;
pub mod engine;
mod gpu;
mod refresh;
mod screen;
mod time;

pub use self::compositor::{Compositor, Submitted};
pub use self::gpu::Gpu;
pub use self::screen::{Scanout, Screen};
pub use self::time::Time;
