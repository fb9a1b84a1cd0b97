//! Keeps a window to one presenter. Vulkan forbids a second swapchain, but not every driver checks,
//! and a compositor may close the connection for it.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::{Error, Result};

/// A window or surface, after the connection or instance within which its number means something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WindowId(pub usize, pub u64);

fn claimed() -> MutexGuard<'static, Vec<WindowId>> {
    static CLAIMED: Mutex<Vec<WindowId>> = Mutex::new(Vec::new());
    CLAIMED.lock().unwrap_or_else(PoisonError::into_inner)
}

impl WindowId {
    pub fn is_claimed(self) -> bool {
        claimed().contains(&self)
    }

    pub fn claim(self) -> Result<Claim> {
        let mut claimed = claimed();
        if claimed.contains(&self) {
            return Err(Error::WindowInUse);
        }
        claimed.push(self);
        Ok(Claim(self))
    }
}

pub struct Claim(WindowId);

impl Drop for Claim {
    fn drop(&mut self) {
        claimed().retain(|id| *id != self.0);
    }
}
