//! `VK_KHR_surface_maintenance1`, whose structs are also those of `VK_EXT_surface_maintenance1`.

use crate::Mode;
use crate::driver::prelude::*;
use crate::simulation::State;
use crate::wsi::SurfaceInfo;

pub const KHR: Implementation =
    Implementation { read_surface_info, write_capabilities, ..Implementation::NONE };

/// # Safety
/// `chain` must be valid.
unsafe fn read_surface_info(chain: *const c_void, info: &mut SurfaceInfo) {
    info.mode =
        find::<vk::SurfacePresentModeKHR<'_>>(chain).and_then(|it| Mode::from_vk(it.present_mode));
}

/// # Safety
/// `chain` must be valid.
unsafe fn write_capabilities(chain: *mut c_void, state: &mut State, info: SurfaceInfo) {
    if let Some(out) = find_mut::<vk::SurfacePresentModeCompatibilityKHR<'_>>(chain) {
        rules::query::compatibility(&mut state.judge, info);
        let modes =
            info.mode.iter().flat_map(|&mode| state.wsi.profile.compatible(mode, info.policy));
        let modes: Vec<_> = modes.map(Mode::to_vk).collect();
        let _is_cut_short_silently =
            write_list(&modes, &mut out.present_mode_count, out.p_present_modes);
    }
    if let Some(out) = find_mut::<vk::SurfacePresentScalingCapabilitiesKHR<'_>>(chain) {
        rules::query::scaling(&mut state.judge, info);
        *out = vk::SurfacePresentScalingCapabilitiesKHR {
            p_next: out.p_next,
            ..state.wsi.offer(info, state.now()).scaling()
        };
    }
}
