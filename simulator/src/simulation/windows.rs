//! The real windows behind surfaces.
//!
//! A window system may block, so these are outside the state's lock. A window's lock is taken first.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use vblank_vk::vk;

use crate::window::Window;

/// It is emptied when its surface is destroyed, after which the native window may be gone.
type Slot = Arc<Mutex<Option<Box<dyn Window>>>>;

#[derive(Default)]
pub struct Windows(Mutex<BTreeMap<vk::SurfaceKHR, Slot>>);

impl Windows {
    pub fn insert(&self, surface: vk::SurfaceKHR, window: Box<dyn Window>) {
        lock(&self.0).insert(surface, Arc::new(Mutex::new(Some(window))));
    }

    /// Returns once no thread uses the window.
    pub fn remove(&self, surface: vk::SurfaceKHR) {
        let slot = lock(&self.0).remove(&surface);
        slot.inspect(|slot| *lock(slot) = None);
    }

    /// The same for a surface that was leaked, whose connection may have been closed already.
    pub fn abandon(&self, surface: vk::SurfaceKHR) {
        let slot = lock(&self.0).remove(&surface);
        slot.inspect(|slot| std::mem::forget(lock(slot).take()));
    }

    pub fn is_empty(&self) -> bool {
        lock(&self.0).is_empty()
    }

    /// Uses the surface's window, if it has a real one.
    pub fn with<T>(
        &self,
        surface: vk::SurfaceKHR,
        action: impl FnOnce(&mut dyn Window) -> T,
    ) -> Option<T> {
        let slot = lock(&self.0).get(&surface).cloned()?;
        lock(&slot).as_mut().map(|window| action(window.as_mut()))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
