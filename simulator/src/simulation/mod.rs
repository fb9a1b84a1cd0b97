//! What each command does, in safe code: trigger the faults that are due, judge the call, change the
//! state, and record what happened. The driver reads C's structs and calls these.

pub mod acquire;
pub mod device;
pub mod exclusive;
mod mirror;
#[cfg(feature = "tools")]
pub mod model;
pub mod present;
mod shared;
mod state;
pub mod surface;
pub mod swapchain;
pub mod sync;
pub mod timing;
mod windows;

pub use self::shared::{BlockWatch, Shared};
pub use self::state::State;
