//! Whether a device that claims a surface can really create a swapchain on it.

use crate::surface::Target;
use crate::{Config, Context, Error, Presenter, Result};

/// For surfaces that take their size from the swapchain.
const SIZE: [u32; 2] = [64, 64];

/// Fails only if the device is to blame. A trial that cannot be made, as on a window that is
/// minimised, in use or closing, passes.
pub fn create_swapchain(context: &Context, target: &Target) -> Result<()> {
    if target.is_claimed() {
        return Ok(());
    }
    let Ok(surface) = target.create_surface(context.instance()) else { return Ok(()) };
    // SAFETY: the surface is new, and is destroyed after its presenter.
    let outcome = unsafe {
        let outcome = Presenter::from_surface(context, surface, SIZE, Config::default()).map(drop);
        context.commands().surface.destroy_surface(surface, None);
        outcome
    };
    match outcome {
        Err(
            Error::Vulkan { .. }
            | Error::UnsupportedSurface
            | Error::OutOfMemory
            | Error::DeviceLost,
        ) => outcome,
        _ => Ok(()),
    }
}
