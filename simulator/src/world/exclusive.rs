//! Exclusive full screen.

use vblank_vk::vk;

use super::swapchain::Swapchain;
use super::{Asked, SUCCESS, Status, SwapchainRequest, Window, World};
use crate::extension::Extension;
use crate::{EventKind, Exclusivity, Fault, Policy, Rule};

/// Whether a swapchain holds exclusivity.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hold {
    No,
    Yes,
    /// It was taken away, and no command has said so yet.
    LostUntold,
}

impl Swapchain {
    fn is_controlled(&self) -> bool {
        self.request.asked.policy == Some(Policy::Application)
    }

    pub fn lacks_exclusivity(&self) -> bool {
        self.is_controlled() && self.hold != Hold::Yes
    }
}

impl World {
    pub fn acquire_exclusivity(&mut self, handle: vk::SwapchainKHR) -> Status {
        let refused = vk::Result::ERROR_INITIALIZATION_FAILED;
        if self.controlled(handle, "exclusivity was acquired")?.hold == Hold::Yes {
            let detail = format!(
                "swapchain {handle:?} already holds exclusivity; a successor inherits it, too"
            );
            self.misuse(Rule::ExclusiveAcquiredTwice, detail);
            return SUCCESS;
        }
        let surface = self.swapchain(handle)?.request.asked.surface;
        let taken = self.swapchains.values().any(|other| other.hold == Hold::Yes);
        let possible = self.profile.exclusive && !taken && !self.is_minimized(surface);
        if self.faults.spring(Fault::ExclusiveRefused) || !possible {
            self.change_hold(handle, Hold::No, Exclusivity::Refused);
            self.poll();
            return Err(refused);
        }
        self.change_hold(handle, Hold::Yes, Exclusivity::Acquired);
        SUCCESS
    }

    pub fn release_exclusivity(&mut self, handle: vk::SwapchainKHR) -> Status {
        let swapchain = self.controlled(handle, "exclusivity was released")?;
        if std::mem::replace(&mut swapchain.hold, Hold::No) == Hold::Yes {
            self.change_hold(handle, Hold::No, Exclusivity::Released);
        }
        SUCCESS
    }

    /// Fails only with the codes that the two commands have.
    fn controlled(
        &mut self,
        handle: vk::SwapchainKHR,
        action: &str,
    ) -> Result<&mut Swapchain, vk::Result> {
        let refused = vk::Result::ERROR_INITIALIZATION_FAILED;
        let swapchain = self.current(handle, action).map_err(|_| refused)?;
        let surface = swapchain.request.asked.surface;
        if !swapchain.is_controlled() {
            let detail = format!("{action} on {handle:?}, which is not application-controlled");
            self.misuse(Rule::ExclusiveNotControlled, detail);
            return Err(refused);
        }
        self.usable(surface)?;
        self.swapchain(handle)
    }

    pub(super) fn inherit_exclusivity(&mut self, handle: vk::SwapchainKHR) {
        if self.swapchains.get(&handle).is_some_and(Swapchain::is_controlled) {
            self.change_hold(handle, Hold::Yes, Exclusivity::Inherited);
        }
    }

    /// Returns whether any swapchain held it.
    pub(super) fn lose_exclusivity(&mut self) -> bool {
        let holder = self.swapchains.iter().find(|(_, it)| it.hold == Hold::Yes).map(|it| *it.0);
        holder.map(|it| self.change_hold(it, Hold::LostUntold, Exclusivity::Lost)).is_some()
    }

    fn change_hold(&mut self, swapchain: vk::SwapchainKHR, hold: Hold, change: Exclusivity) {
        self.swapchains.entry(swapchain).and_modify(|swapchain| swapchain.hold = hold);
        self.record(EventKind::Exclusivity { swapchain, change });
    }

    pub(super) fn check_policy(&mut self, request: &SwapchainRequest) {
        if request.asked.policy.is_some() {
            self.need_extension(request.device, Extension::Exclusive, "an exclusive policy");
        }
        if request.asked.policy == Some(Policy::Application) {
            let detail = format_args!("application control needs fullScreenExclusiveSupported");
            self.check(self.profile.exclusive, Rule::ExclusiveUnsupported, detail);
            self.check_monitor(request.asked, "a swapchain under application control");
        }
    }

    pub fn check_monitor(&mut self, asked: Asked, what: &str) {
        let window = self.surfaces.get(&asked.surface).map(|surface| surface.window);
        let holds =
            !matches!(window, Some(Window::Win32(_))) || asked.monitor.is_some_and(is_monitor);
        let detail = format_args!(
            "{what} needs a VkSurfaceFullScreenExclusiveWin32InfoEXT with a valid monitor"
        );
        self.check(holds, Rule::ExclusiveMonitor, detail);
    }
}

#[cfg(windows)]
fn is_monitor(handle: u64) -> bool {
    #[link(name = "user32")]
    unsafe extern "system" {
        fn GetMonitorInfoW(monitor: usize, info: *mut [u32; 10]) -> i32;
    }
    let mut info = [0; 10];
    info[0] = size_of_val(&info) as u32;
    // SAFETY: the array is a `MONITORINFO` that starts with its size, and any handle may be tried.
    unsafe { GetMonitorInfoW(handle as usize, &mut info) != 0 }
}

#[cfg(not(windows))]
fn is_monitor(handle: u64) -> bool {
    handle != 0
}
