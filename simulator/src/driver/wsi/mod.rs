//! The extensions that the simulator implements, a module each. Twins share one.

mod calibrated_timestamps;
mod display_timing;
mod full_screen_exclusive;
mod hdr_metadata;
mod incremental_present;
mod mutable_format;
mod platforms;
mod present_id;
mod present_timing;
mod present_wait;
mod shared_presentable_image;
mod surface;
mod surface_capabilities2;
mod surface_maintenance1;
mod swapchain;
mod swapchain_maintenance1;

use super::implementation::Implementation;
use crate::extension::Extension;

pub fn implementation(extension: Extension) -> Implementation {
    match extension {
        Extension::Surface => surface::KHR,
        Extension::Headless => platforms::HEADLESS,
        Extension::Xcb => platforms::XCB,
        Extension::Xlib => platforms::XLIB,
        Extension::Wayland => platforms::WAYLAND,
        Extension::Win32 => platforms::WIN32,
        Extension::Capabilities2 => surface_capabilities2::KHR,
        Extension::SurfaceMaintenanceKhr => surface_maintenance1::KHR,
        Extension::Swapchain => swapchain::KHR,
        Extension::MaintenanceExt => swapchain_maintenance1::EXT,
        Extension::MaintenanceKhr => swapchain_maintenance1::KHR,
        Extension::Exclusive => full_screen_exclusive::EXT,
        Extension::SharedImage => shared_presentable_image::KHR,
        Extension::PresentId => present_id::VERSION_1,
        Extension::PresentId2 => present_id::VERSION_2,
        Extension::PresentWait => present_wait::VERSION_1,
        Extension::PresentWait2 => present_wait::VERSION_2,
        Extension::DisplayTiming => display_timing::GOOGLE,
        Extension::HdrMetadata => hdr_metadata::EXT,
        Extension::Incremental => incremental_present::KHR,
        Extension::MutableFormat => mutable_format::KHR,
        Extension::CalibratedKhr => calibrated_timestamps::KHR,
        Extension::CalibratedExt => calibrated_timestamps::EXT,
        Extension::PresentTiming => present_timing::EXT,
        Extension::SurfaceMaintenanceExt
        | Extension::ColorSpace
        | Extension::Surfaceless
        | Extension::LatestReadyExt
        | Extension::LatestReadyKhr => Implementation::NONE,
    }
}
