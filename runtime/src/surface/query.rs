//! Asks the driver what a surface offers.

use std::num::NonZeroIsize;

use vblank_vk::{khr, vk};

use super::Surface;
use crate::error::During;
use crate::{Context, Exclusive, FormatSupport, ModeSupport, PresentMode, Result, Support};

/// More than there are present modes.
const COMPATIBLE_ROOM: usize = 32;

/// The policy and monitor, which can change every answer, so each query and the creation get both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Screen {
    pub policy: Exclusive,
    pub monitor: Option<NonZeroIsize>,
}

impl Screen {
    /// The structs to chain; none without the extension.
    pub fn links(
        self,
        context: &Context,
    ) -> (
        Option<vk::SurfaceFullScreenExclusiveInfoEXT<'static>>,
        Option<vk::SurfaceFullScreenExclusiveWin32InfoEXT<'static>>,
    ) {
        if !context.features().full_screen_exclusive {
            return (None, None);
        }
        let monitor = self.monitor.filter(|_| has_win32(context));
        (
            Some(
                vk::SurfaceFullScreenExclusiveInfoEXT::default()
                    .full_screen_exclusive(self.policy.to_vk()),
            ),
            monitor.map(|monitor| {
                vk::SurfaceFullScreenExclusiveWin32InfoEXT::default()
                    .hmonitor(monitor.get() as vk::HMONITOR)
            }),
        )
    }

    /// Whether it is legal even to ask about application control: Win32 wants the monitor.
    pub fn can_ask(self, context: &Context) -> bool {
        context.features().full_screen_exclusive && (self.monitor.is_some() || !has_win32(context))
    }
}

fn has_win32(context: &Context) -> bool {
    context.instance().has_extension(khr::win32_surface::NAME)
}

impl Surface {
    /// The plain capabilities. This allocates nothing.
    pub fn capabilities(&self, screen: Screen) -> Result<vk::SurfaceCapabilitiesKHR> {
        self.capabilities_with(screen, None, vk::SurfaceCapabilities2KHR::default())
    }

    pub fn support(&self, screen: Screen) -> Result<Support> {
        let features = self.context.features();
        let mut shared = vk::SharedPresentSurfaceCapabilitiesKHR::default();
        let mut exclusive = vk::SurfaceCapabilitiesFullScreenExclusiveEXT::default();
        let (mut id2, mut wait2) = (
            vk::SurfaceCapabilitiesPresentId2KHR::default(),
            vk::SurfaceCapabilitiesPresentWait2KHR::default(),
        );
        let mut output = vk::SurfaceCapabilities2KHR::default();
        if features.shared_image {
            output = output.push_next(&mut shared);
        }
        if screen.can_ask(&self.context) {
            output = output.push_next(&mut exclusive);
        }
        if features.present_wait2 {
            output = output.push_next(&mut id2).push_next(&mut wait2);
        }
        let capabilities = self.capabilities_with(screen, None, output)?;

        let modes = usable_modes(&self.context, &self.modes(screen)?);
        let present_wait2 = id2.present_id2_supported != 0 && wait2.present_wait2_supported != 0;
        let (device_group_modes, device_group_masks) = self.device_group(screen)?;
        Ok(Support {
            capabilities,
            modes: modes
                .iter()
                .map(|&mode| self.mode_support(screen, mode, &modes, &capabilities))
                .collect::<Result<_>>()?,
            formats: self
                .formats(screen)?
                .into_iter()
                .map(|format| FormatSupport {
                    format,
                    usage: usage_of(&self.context, format.format),
                })
                .collect(),
            shared_usage: shared.shared_present_supported_usage_flags,
            exclusive: exclusive.full_screen_exclusive_supported != 0,
            present_wait: present_wait2 || features.present_wait,
            device_group_modes,
            device_group_masks,
            present_wait2,
        })
    }

    fn with_info<R>(
        &self,
        screen: Screen,
        mode: Option<PresentMode>,
        query: impl FnOnce(vk::PhysicalDevice, &vk::PhysicalDeviceSurfaceInfo2KHR<'_>) -> R,
    ) -> R {
        let (mut policy, mut monitor) = screen.links(&self.context);
        let mut mode =
            mode.map(|mode| vk::SurfacePresentModeKHR::default().present_mode(mode.to_vk()));
        let mut info = vk::PhysicalDeviceSurfaceInfo2KHR::default().surface(self.handle);
        push_some!(info, policy, monitor, mode);
        query(self.context.adapter().handle, &info)
    }

    /// Every feature that adds to `output` or needs `mode` comes with the second form of the query.
    fn capabilities_with(
        &self,
        screen: Screen,
        mode: Option<PresentMode>,
        mut output: vk::SurfaceCapabilities2KHR<'_>,
    ) -> Result<vk::SurfaceCapabilitiesKHR> {
        let commands = self.context.commands();
        // SAFETY: the surface is supported, the mode is one that it reported, and both chains hold
        // only structs of enabled extensions.
        self.with_info(screen, mode, |device, info| unsafe {
            match &commands.capabilities2 {
                Some(commands) => commands
                    .get_physical_device_surface_capabilities2(device, info, &mut output)
                    .map(|()| output.surface_capabilities),
                None => {
                    commands.surface.get_physical_device_surface_capabilities(device, info.surface)
                }
            }
        })
        .during("vkGetPhysicalDeviceSurfaceCapabilitiesKHR")
    }

    fn modes(&self, screen: Screen) -> Result<Vec<vk::PresentModeKHR>> {
        let commands = self.context.commands();
        // SAFETY: the surface is supported, and the chain's extensions are enabled.
        self.with_info(screen, None, |device, info| unsafe {
            match &commands.exclusive {
                Some((commands, _)) => {
                    commands.get_physical_device_surface_present_modes2(device, info)
                }
                None => {
                    commands.surface.get_physical_device_surface_present_modes(device, info.surface)
                }
            }
        })
        .during("vkGetPhysicalDeviceSurfacePresentModesKHR")
    }

    fn formats(&self, screen: Screen) -> Result<Vec<vk::SurfaceFormatKHR>> {
        let commands = self.context.commands();
        // SAFETY: the surface is supported, and the chain's extensions are enabled.
        self.with_info(screen, None, |device, info| unsafe {
            match commands.capabilities2.as_ref().filter(|_| commands.exclusive.is_some()) {
                Some(commands) => commands
                    .get_physical_device_surface_formats2(device, info)
                    .map(|all| all.iter().map(|one| one.surface_format).collect()),
                None => commands.surface.get_physical_device_surface_formats(device, info.surface),
            }
        })
        .during("vkGetPhysicalDeviceSurfaceFormatsKHR")
    }

    fn mode_support(
        &self,
        screen: Screen,
        mode: PresentMode,
        usable: &[PresentMode],
        plain: &vk::SurfaceCapabilitiesKHR,
    ) -> Result<ModeSupport> {
        let mut room = [mode.to_vk(); COMPATIBLE_ROOM];
        let mut compatibility =
            vk::SurfacePresentModeCompatibilityKHR::default().present_modes(&mut room);
        let mut scaling = vk::SurfacePresentScalingCapabilitiesKHR::default();
        let mut own = *plain;
        if self.context.features().maintenance1 {
            own = self.capabilities_with(
                screen,
                Some(mode),
                vk::SurfaceCapabilities2KHR::default()
                    .push_next(&mut compatibility)
                    .push_next(&mut scaling),
            )?;
        }
        let count = (compatibility.present_mode_count as usize).min(COMPATIBLE_ROOM);
        let is_compatible =
            |other: &PresentMode| *other != mode && room[..count].contains(&other.to_vk());
        Ok(ModeSupport {
            mode,
            min_images: if mode.is_shared() { 1 } else { own.min_image_count },
            max_images: if mode.is_shared() {
                Some(1)
            } else {
                Some(own.max_image_count).filter(|&most| most != 0)
            },
            compatible: usable.iter().copied().filter(is_compatible).collect(),
            scaling: scaling.supported_present_scaling,
            gravity: [scaling.supported_present_gravity_x, scaling.supported_present_gravity_y],
            min_scaled_extent: scaling.min_scaled_image_extent,
            max_scaled_extent: scaling.max_scaled_image_extent,
        })
    }

    fn device_group(
        &self,
        screen: Screen,
    ) -> Result<(vk::DeviceGroupPresentModeFlagsKHR, Vec<u32>)> {
        let (commands, local) =
            (self.context.commands(), vk::DeviceGroupPresentModeFlagsKHR::LOCAL);
        let mut group = vk::DeviceGroupPresentCapabilitiesKHR::default();
        // SAFETY: the device is live.
        let Ok(answer) =
            (unsafe { commands.swapchain.get_device_group_present_capabilities(&mut group) })
        else {
            return Ok((local, vec![1]));
        };
        answer.during("vkGetDeviceGroupPresentCapabilitiesKHR")?;
        let devices =
            group.present_mask.iter().rposition(|&mask| mask != 0).map_or(0, |last| last + 1);
        let masks = group.present_mask[..devices].to_vec();
        // Every surface has local, and some validation layers crash on the needless question.
        if local.contains(group.modes) {
            return Ok((local, masks));
        }
        let _guard = self.group_query.lock();
        // SAFETY: the surface is supported, and the lock keeps it to one thread.
        let modes = self.with_info(screen, None, |_, info| unsafe {
            match &commands.exclusive {
                Some((_, commands)) => commands.get_device_group_surface_present_modes2(info),
                None => commands.swapchain.get_device_group_surface_present_modes(info.surface),
            }
        });
        let modes = modes.unwrap_or(Ok(local)).during("vkGetDeviceGroupSurfacePresentModesKHR")?;
        Ok(((modes & group.modes) | local, masks))
    }
}

/// A surface lists a mode whether or not the device has that mode's extension enabled.
pub(super) fn usable_modes(context: &Context, listed: &[vk::PresentModeKHR]) -> Vec<PresentMode> {
    let features = context.features();
    let is_enabled = |mode: PresentMode| {
        if mode.is_shared() {
            features.shared_image
        } else {
            mode != PresentMode::FifoLatestReady || features.fifo_latest_ready
        }
    };
    PresentMode::ALL
        .iter()
        .copied()
        .filter(|&mode| listed.contains(&mode.to_vk()) && is_enabled(mode))
        .collect()
}

/// A surface's usage flags do not hold for each of its formats: sRGB is rarely storable.
fn usage_of(context: &Context, format: vk::Format) -> vk::ImageUsageFlags {
    use vk::{FormatFeatureFlags as Feature, ImageUsageFlags as Usage};
    // SAFETY: the physical device is the context's, and it reported the format.
    let features = unsafe {
        context.instance().get_physical_device_format_properties(context.adapter().handle, format)
    }
    .optimal_tiling_features;
    let needs = [
        (Usage::TRANSFER_SRC, Feature::TRANSFER_SRC),
        (Usage::TRANSFER_DST, Feature::TRANSFER_DST),
        (Usage::SAMPLED, Feature::SAMPLED_IMAGE),
        (Usage::STORAGE, Feature::STORAGE_IMAGE),
        (Usage::COLOR_ATTACHMENT | Usage::INPUT_ATTACHMENT, Feature::COLOR_ATTACHMENT),
    ];
    // The rest belong to extensions that the runtime cannot see to be enabled, or to depth images.
    needs
        .into_iter()
        .filter(|(_, feature)| features.contains(*feature))
        .fold(Usage::empty(), |all, (usage, _)| all | usage)
}
