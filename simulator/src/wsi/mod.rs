//! Surfaces, swapchains and devices: their state, and how it changes. Nothing here judges a call.

mod device;
mod exclusive;
mod ids;
mod metadata;
mod objects;
mod offer;
mod present;
mod query;
mod queue;
mod surface;
mod swapchain;
mod timing;

pub use self::device::{Batch, Device, FenceSignal, FenceStatus};
pub use self::exclusive::{Exclusivity, Hold};
pub use self::ids::WaitVersion;
pub use self::metadata::HdrMetadata;
pub use self::objects::{SUCCESS, Status, Wsi};
pub use self::offer::{Offer, is_sideways};
pub use self::present::{Acquire, Present, PresentCall};
pub use self::query::{Query, SurfaceInfo};
pub use self::queue::{Update, advance, discard, enqueue, set_rendered};
pub use self::surface::{Surface, WindowId};
pub use self::swapchain::{Backing, Health, Owner, Renderer, Source, Swapchain, SwapchainRequest};
pub use self::timing::{SwapchainClock, TimeDomain, TimestampRequest, TimingRequest, TimingResult};
