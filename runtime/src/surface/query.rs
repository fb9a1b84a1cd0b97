//! Asks the driver what a surface offers.

use vblank_vk::vk;

use super::{FullScreen, Surface, formats};
use crate::error::During;
use crate::quirks::Workaround;
use crate::support::PresentTimingSupport;
use crate::{Context, ModeSupport, PresentMode, Result, Support};

/// More than there are present modes.
const COMPATIBLE_ROOM: usize = 32;

impl Surface {
    /// The plain capabilities. This allocates nothing.
    pub fn capabilities(&self, full_screen: FullScreen) -> Result<vk::SurfaceCapabilitiesKHR> {
        self.capabilities_with(full_screen, None, vk::SurfaceCapabilities2KHR::default())
    }

    pub fn support(&self, full_screen: FullScreen) -> Result<Support> {
        let features = self.context.features();
        let mut shared = vk::SharedPresentSurfaceCapabilitiesKHR::default();
        let mut exclusive = vk::SurfaceCapabilitiesFullScreenExclusiveEXT::default();
        let (mut id2, mut wait2) = (
            vk::SurfaceCapabilitiesPresentId2KHR::default(),
            vk::SurfaceCapabilitiesPresentWait2KHR::default(),
        );
        let mut timing = vk::PresentTimingSurfaceCapabilitiesEXT::default();
        let mut output = vk::SurfaceCapabilities2KHR::default();
        if features.shared_image {
            output = output.push_next(&mut shared);
        }
        if full_screen.can_ask(&self.context) {
            output = output.push_next(&mut exclusive);
        }
        if features.present_wait2 || features.present_timing {
            output = output.push_next(&mut id2);
        }
        if features.present_wait2 {
            output = output.push_next(&mut wait2);
        }
        if features.present_timing {
            output = output.push_next(&mut timing);
        }
        let capabilities = self.capabilities_with(full_screen, None, output)?;

        let modes = usable_modes(&self.context, &self.modes(full_screen)?);
        let offered_usage =
            capabilities.supported_usage_flags | shared.shared_present_supported_usage_flags;
        let can_wait = !self.quirks.need(Workaround::NoPresentWait);
        let present_wait2 =
            can_wait && id2.present_id2_supported != 0 && wait2.present_wait2_supported != 0;
        let (device_group_modes, device_group_masks) = self.device_group(full_screen)?;
        Ok(Support {
            capabilities,
            modes: modes
                .iter()
                .map(|&mode| self.mode_support(full_screen, mode, &modes, &capabilities))
                .collect::<Result<_>>()?,
            formats: formats::describe(&self.context, self.formats(full_screen)?, offered_usage),
            shared_usage: shared.shared_present_supported_usage_flags,
            exclusive: exclusive.full_screen_exclusive_supported != 0,
            present_wait: present_wait2 || (can_wait && features.present_wait),
            device_group_modes,
            device_group_masks,
            present_wait2,
            present_timing: PresentTimingSupport::new(&timing, features)
                .filter(|_| id2.present_id2_supported != 0)
                .filter(|_| !self.quirks.need(Workaround::NoPresentTiming)),
            quirks: self.quirks.clone(),
        })
    }

    fn with_info<R>(
        &self,
        full_screen: FullScreen,
        mode: Option<PresentMode>,
        query: impl FnOnce(vk::PhysicalDevice, &vk::PhysicalDeviceSurfaceInfo2KHR<'_>) -> R,
    ) -> R {
        let (mut policy, mut monitor) = full_screen.links(&self.context);
        let mut mode =
            mode.map(|mode| vk::SurfacePresentModeKHR::default().present_mode(mode.to_vk()));
        let mut info = vk::PhysicalDeviceSurfaceInfo2KHR::default().surface(self.handle);
        push_some!(info, policy, monitor, mode);
        query(self.context.adapter().handle, &info)
    }

    /// Every feature that adds to `output` or needs `mode` comes with the second form of the query.
    fn capabilities_with(
        &self,
        full_screen: FullScreen,
        mode: Option<PresentMode>,
        mut output: vk::SurfaceCapabilities2KHR<'_>,
    ) -> Result<vk::SurfaceCapabilitiesKHR> {
        let commands = self.context.commands();
        // SAFETY: the surface is supported, the mode is one that it reported, and both chains hold
        // only structs of enabled extensions.
        self.with_info(full_screen, mode, |device, info| unsafe {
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

    fn modes(&self, full_screen: FullScreen) -> Result<Vec<vk::PresentModeKHR>> {
        let commands = self.context.commands();
        // SAFETY: the surface is supported, and the chain's extensions are enabled.
        self.with_info(full_screen, None, |device, info| unsafe {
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

    fn formats(&self, full_screen: FullScreen) -> Result<Vec<vk::SurfaceFormatKHR>> {
        let commands = self.context.commands();
        // SAFETY: the surface is supported, and the chain's extensions are enabled.
        self.with_info(full_screen, None, |device, info| unsafe {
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
        full_screen: FullScreen,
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
                full_screen,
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
        full_screen: FullScreen,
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
        let modes = self.with_info(full_screen, None, |_, info| unsafe {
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
