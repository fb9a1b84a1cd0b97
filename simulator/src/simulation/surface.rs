//! Creating, querying and destroying surfaces.

use std::sync::Arc;

use vblank_vk::VkResult;
use vblank_vk::vk::{self, Handle};

use super::mirror;
use super::shared::{Locked, Shared};
use super::state::State;
use crate::faults::Due;
use crate::window::Window;
use crate::wsi::{Query, Surface, SurfaceInfo, WindowId};
use crate::{EventKind, Fault, Object, rules};

pub fn create(
    shared: &Arc<Shared>,
    instance: vk::Instance,
    id: WindowId,
    window: Option<Box<dyn Window>>,
) -> vk::SurfaceKHR {
    let mut state = shared.lock();
    let surface = Surface::new(instance, id, &state.wsi.profile, state.now());
    let (handle, fixed_extent) = (state.wsi.new_handle(), surface.extent);
    state.wsi.surfaces.insert(handle, Surface { is_real: window.is_some(), ..surface });
    state.count(Object::Surface, 1);
    drop(state);

    let Some(mut window) = window else { return handle };
    if let Some(extent) = fixed_extent {
        // If the window system refuses, the window's own size stands.
        window.resize(extent);
    }
    if let Some(address) = window.address() {
        shared
            .lock()
            .record(EventKind::WindowOpened { display: address.display, window: address.window });
    }
    let needs_thread = !window.shows_only_in_present();
    shared.windows.insert(handle, window);
    if needs_thread && let Err(error) = mirror::start(shared, handle) {
        shared.lock().record(EventKind::Note {
            detail: format!("the window stays blank, for want of a thread: {error}"),
        });
    }
    handle
}

pub fn destroy(shared: &Shared, surface: vk::SurfaceKHR) {
    if surface.is_null() {
        return;
    }
    shared.windows.remove(surface);
    shared.change(|state| {
        rules::lifetime::destroy_surface(&mut state.judge, &state.wsi, surface);
        if state.wsi.remove_surface(surface) {
            state.count(Object::Surface, -1);
        }
    });
}

/// Records and checks a query, and leaves the state locked for its answer. `surfaceless` is whether
/// it may have a null surface.
pub fn query(
    shared: &Shared,
    query: Query,
    info: SurfaceInfo,
    surfaceless: bool,
) -> VkResult<Locked<'_>> {
    let SurfaceInfo { surface, policy, monitor, mode } = info;
    if query == Query::Capabilities {
        mirror::follow(shared, surface);
    }
    let mut locked = shared.lock();
    let state = &mut *locked;
    state.record(EventKind::Queried { query, surface, policy, monitor, mode });
    rules::query::check(&mut state.judge, &state.wsi, query, info, surfaceless);
    if surface.is_null() {
        return Ok(locked);
    }
    let now = state.now();
    let surface = live(state, surface)?;
    if query == Query::Capabilities {
        surface.changed_unseen = false;
    }
    let is_asked_again = if query == Query::Formats {
        now < surface.without_formats_until
    } else {
        query == Query::Capabilities
    };
    if is_asked_again && surface.is_unusable(now) {
        // A program that waits for its window does so by asking again.
        state.pass(state.wsi.profile.period);
    }
    Ok(locked)
}

/// Fails unless the surface can be asked about.
pub fn check_support(state: &mut State, surface: vk::SurfaceKHR) -> VkResult<()> {
    rules::query::surface_exists(&mut state.judge, &state.wsi, surface);
    live(state, surface).map(drop)
}

/// The whole window: its own size, or else that of its swapchain.
pub fn rectangle(shared: &Shared, surface: vk::SurfaceKHR) -> vk::Rect2D {
    mirror::follow(shared, surface);
    let state = shared.lock();
    let fixed = state.wsi.offer(SurfaceInfo::plain(surface), state.now()).fixed_extent();
    let newest = state.wsi.swapchains.values().rfind(|it| it.surface() == surface);
    vk::Rect2D {
        extent: fixed.or(newest.map(|it| it.request.extent)).unwrap_or_default(),
        ..Default::default()
    }
}

/// Triggers a fault from outside any command.
pub fn inject(shared: &Shared, fault: Fault) {
    shared.change(|state| state.trigger([Due { fault, planned: None }]));
    mirror::apply_faults(shared);
}

fn live(state: &mut State, surface: vk::SurfaceKHR) -> VkResult<&mut Surface> {
    if let Err(error) = state.wsi.live_surface(surface) {
        state.record_result(error);
    }
    state.wsi.live_surface(surface)
}
