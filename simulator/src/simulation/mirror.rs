//! Keeping a simulated surface and its real window in step.

use std::sync::Arc;

use vblank_vk::vk;

use super::shared::Shared;
use crate::faults::{MINIMIZED_FOR, WindowChange};
use crate::window::WindowLost;
use crate::{EventKind, Screen};

/// Carries out what faults have asked of real windows, and takes in this surface's real size.
pub fn follow(shared: &Shared, surface: vk::SurfaceKHR) {
    if !shared.windows.is_empty() {
        apply_faults(shared);
        measure(shared, surface, Cause::User);
    }
}

/// The same for a swapchain's surface.
pub fn follow_swapchain(shared: &Shared, swapchain: vk::SwapchainKHR) {
    if !shared.windows.is_empty() {
        let surface = shared.lock().wsi.swapchains.get(&swapchain).map(|it| it.surface());
        follow(shared, surface.unwrap_or_default());
    }
}

pub fn apply_faults(shared: &Shared) {
    let changes = std::mem::take(&mut shared.lock().window_changes);
    for (surface, change) in changes {
        let (is_done, action) = match change {
            WindowChange::Resize(extent) => {
                (shared.windows.with(surface, |it| it.resize(extent)), "resize")
            }
            WindowChange::Minimize => {
                (shared.windows.with(surface, |it| it.minimize(MINIMIZED_FOR)), "minimize")
            }
        };
        if is_done == Some(false) {
            let detail = format!(
                "the window system would not {action} the window, so its swapchain only went out of date"
            );
            shared.lock().record(EventKind::Note { detail });
        } else if matches!(change, WindowChange::Minimize) {
            let detail = "a window keeps its size while minimized, so no zero extent was tested";
            shared.lock().record(EventKind::Note { detail: detail.into() });
        }
        measure(shared, surface, Cause::Simulator);
    }
}

/// Makes the round trip that a window system expects when a swapchain is created.
pub fn prepare(shared: &Shared, surface: vk::SurfaceKHR) {
    if let Some(Err(WindowLost)) = shared.windows.with(surface, |window| window.prepare()) {
        lose(shared, surface);
    }
}

pub fn shows_only_in_present(shared: &Shared, surface: vk::SurfaceKHR) -> bool {
    shared.windows.with(surface, |window| window.shows_only_in_present()) == Some(true)
}

pub fn show(shared: &Shared, surface: vk::SurfaceKHR, screen: &Screen) {
    if let Some(Err(WindowLost)) = shared.windows.with(surface, |window| window.show(screen)) {
        lose(shared, surface);
    }
}

/// Starts a thread that draws the simulated screen in the real window, until the surface is gone.
pub fn start(shared: &Arc<Shared>, handle: vk::SurfaceKHR) -> std::io::Result<()> {
    let shared = Arc::clone(shared);
    let mut drawn = None;
    let mut draw_next = move || {
        let screen = shared.observe(|state| {
            let Some(surface) = state.wsi.surfaces.get(&handle).filter(|it| !it.lost) else {
                return Some(None);
            };
            let scanout = surface.scanout.as_ref()?;
            let picture = Some((surface.pictures, scanout.next_change(state.now())));
            (std::mem::replace(&mut drawn, picture) != picture)
                .then(|| Some(scanout.at(state.now()).clone()))
        });
        screen.map(|screen| show(&shared, handle, &screen))
    };
    std::thread::Builder::new()
        .name("vblank-sim window".into())
        .spawn(move || while draw_next().is_some() {})
        .map(drop)
}

/// Who has resized a window, if it turns out to have a new size.
#[derive(PartialEq, Eq)]
enum Cause {
    User,
    Simulator,
}

fn measure(shared: &Shared, surface: vk::SurfaceKHR, cause: Cause) {
    // The window stays locked until its size is entered, so that an older one cannot follow.
    shared.windows.with(surface, |window| match window.size() {
        Ok(Some(extent)) => shared.change(|state| {
            if let Some(own) = state.wsi.surfaces.get_mut(&surface) {
                own.resized_by_user |=
                    cause == Cause::User && own.extent.is_some_and(|old| old != extent);
            }
            state.wsi.resize(surface, extent);
        }),
        Ok(None) => {}
        Err(WindowLost) => lose(shared, surface),
    });
}

fn lose(shared: &Shared, handle: vk::SurfaceKHR) {
    shared.change(|state| {
        let Ok(surface) = state.wsi.live_surface(handle) else { return };
        surface.lost = true;
        state.judge.note_losses(&state.wsi);
        let detail = format!(
            "the window of surface {handle:?}, or the connection to its window system, is gone"
        );
        state.record(EventKind::Note { detail });
    });
}
