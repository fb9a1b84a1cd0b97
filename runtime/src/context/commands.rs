//! The extension commands that the runtime calls.

use vblank_vk::{Device, Instance, LoadError, VkResult, ext, google, khr, vk};

use super::Features;

/// A table is there exactly when its feature is in use.
pub struct Commands {
    pub surface: khr::surface::Instance,
    pub capabilities2: Option<khr::get_surface_capabilities2::Instance>,
    pub swapchain: khr::swapchain::Device,
    pub maintenance1: Option<Maintenance1>,
    pub exclusive:
        Option<(ext::full_screen_exclusive::Instance, ext::full_screen_exclusive::Device)>,
    pub shared_image: Option<khr::shared_presentable_image::Device>,
    pub present_wait: Option<khr::present_wait::Device>,
    pub present_wait2: Option<khr::present_wait2::Device>,
    pub present_timing: Option<PresentTiming>,
    pub display_timing: Option<google::display_timing::Device>,
    pub hdr_metadata: Option<ext::hdr_metadata::Device>,
}

/// `VK_EXT_present_timing`, with what reads its clocks.
pub struct PresentTiming {
    pub timing: ext::present_timing::Device,
    pub calibration: khr::calibrated_timestamps::Device,
    pub calibrateable: Vec<vk::TimeDomainKHR>,
}

/// The structs are shared, but the command has the suffix of the extension that is enabled.
pub enum Maintenance1 {
    Khr(khr::swapchain_maintenance1::Device),
    Ext(ext::swapchain_maintenance1::Device),
}

impl Maintenance1 {
    /// # Safety
    /// As for `vkReleaseSwapchainImagesKHR`.
    pub unsafe fn release(&self, info: &vk::ReleaseSwapchainImagesInfoKHR<'_>) -> VkResult<()> {
        // SAFETY: the caller's promise is the same.
        unsafe {
            match self {
                Self::Khr(commands) => commands.release_swapchain_images(info),
                Self::Ext(commands) => commands.release_swapchain_images(info),
            }
        }
    }
}

impl Commands {
    /// Turns off any feature whose commands the driver turns out to lack.
    ///
    /// # Safety
    /// `device` must have been created on this physical device of `instance`.
    pub unsafe fn load(
        instance: &Instance,
        physical_device: vk::PhysicalDevice,
        device: &Device,
        features: &mut Features,
    ) -> Result<Self, LoadError> {
        let maintenance1 = || {
            let khr = khr::swapchain_maintenance1::Device::new(device).map(Maintenance1::Khr);
            khr.or_else(|_| ext::swapchain_maintenance1::Device::new(device).map(Maintenance1::Ext))
        };
        // SAFETY: the caller vouches for the physical device.
        let exclusive_queries =
            || unsafe { ext::full_screen_exclusive::Instance::new(instance, physical_device) };
        let present_timing = optional(&mut features.present_timing, || {
            // SAFETY: the caller vouches for the physical device, which has the extension.
            let calibrateable = unsafe {
                khr::calibrated_timestamps::Instance::new(instance, physical_device)?
                    .get_physical_device_calibrateable_time_domains(physical_device)
            };
            Ok(PresentTiming {
                timing: ext::present_timing::Device::new(device)?,
                calibration: khr::calibrated_timestamps::Device::new(device)?,
                calibrateable: calibrateable.unwrap_or_default(),
            })
        });
        features.present_at_absolute_time &= features.present_timing;
        features.present_at_relative_time &= features.present_timing;
        Ok(Self {
            present_timing,
            surface: khr::surface::Instance::new(instance)?,
            capabilities2: khr::get_surface_capabilities2::Instance::new(instance).ok(),
            swapchain: khr::swapchain::Device::new(device)?,
            maintenance1: optional(&mut features.maintenance1, maintenance1),
            exclusive: optional(&mut features.full_screen_exclusive, || {
                Ok((exclusive_queries()?, ext::full_screen_exclusive::Device::new(device)?))
            }),
            shared_image: optional(&mut features.shared_image, || {
                khr::shared_presentable_image::Device::new(device)
            }),
            present_wait: optional(&mut features.present_wait, || {
                khr::present_wait::Device::new(device)
            }),
            present_wait2: optional(&mut features.present_wait2, || {
                khr::present_wait2::Device::new(device)
            }),
            display_timing: optional(&mut features.display_timing, || {
                google::display_timing::Device::new(device)
            }),
            hdr_metadata: optional(&mut features.hdr_metadata, || {
                ext::hdr_metadata::Device::new(device)
            }),
        })
    }
}

fn optional<T>(feature: &mut bool, load: impl FnOnce() -> Result<T, LoadError>) -> Option<T> {
    let table = feature
        .then(load)?
        .inspect_err(|why| log::warn!("an optional feature is turned off: {why}"))
        .ok();
    *feature = table.is_some();
    table
}
