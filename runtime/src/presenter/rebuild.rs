//! Brings the surface and swapchain in line with the wishes.

use std::time::Duration;

use raw_window_handle::HandleError;
use vblank_vk::vk;

use super::{ExclusiveState, Need, Presenter};
use crate::error::ATTEMPTS;
use crate::lifetimes::Swapchain;
use crate::plan::{self, Plan, Situation};
use crate::surface::Screen;
use crate::{Acquire, Error, Exclusive, Fallback, Result, Support};

#[derive(Clone, Copy, PartialEq)]
pub enum Settled {
    Ready,
    NoArea,
    /// The window keeps changing under each attempt, or too many old swapchains are still in use.
    InFlux,
}

impl Presenter {
    /// Does what is needed, with a few attempts.
    #[inline]
    pub(super) fn settle(&mut self, policy: Acquire) -> Result<Settled> {
        if cfg!(windows) {
            self.follow_monitor();
        }
        if self.need == Need::Nothing {
            Ok(Settled::Ready)
        } else {
            self.settle_needs(if policy == Acquire::Poll {
                Duration::ZERO
            } else {
                self.config.timeout
            })
        }
    }

    fn settle_needs(&mut self, timeout: Duration) -> Result<Settled> {
        let mut attempts = 0;
        loop {
            attempts += 1;
            let error = match self.attempt(timeout) {
                // Android has no window while the application is suspended.
                Err(Error::Window(HandleError::Unavailable)) => return Ok(Settled::NoArea),
                Err(error) => self.note_fatal(error),
                settled => return settled,
            };
            log::warn!("could not make a swapchain: {error}");
            match error {
                Error::SurfaceLost => self.require(Need::Surface),
                Error::Vulkan { result: vk::Result::ERROR_OUT_OF_DATE_KHR, .. }
                    if attempts == ATTEMPTS =>
                {
                    return Ok(Settled::InFlux);
                }
                Error::Vulkan { result: vk::Result::TIMEOUT, .. } => return Ok(Settled::InFlux),
                Error::OutOfMemory | Error::WindowInUse | Error::Vulkan { .. } => {}
                _ => return Err(error),
            }
            if attempts == ATTEMPTS {
                return Err(error);
            }
        }
    }

    fn attempt(&mut self, timeout: Duration) -> Result<Settled> {
        if self.need == Need::Device {
            return Err(Error::DeviceLost);
        }
        if self.need == Need::Surface {
            self.discard_surface()?;
            self.need = Need::Swapchain;
        }
        if !self.lifetimes.make_room(timeout)? {
            return Ok(Settled::InFlux);
        }
        self.surface.ensure()?;
        if self.lifetimes.slots.len() != self.config.frames_in_flight as usize {
            self.give_up_held()?;
            self.lifetimes.slots.resize(self.config.frames_in_flight as usize)?;
        }
        // After a failure there is nothing to hand over from, and a retired swapchain may still
        // hold the window.
        if self.lifetimes.current.is_none() {
            self.lifetimes.drain_retired()?;
        }

        let (screen, support) = self.query()?;
        let situation = Situation {
            support: &support,
            screen,
            features: self.context.features(),
            window: self.window,
        };
        let Some(mut plan) = plan::plan(&situation, &self.config)? else {
            return Ok(Settled::NoArea);
        };
        if self.exclusive_refused {
            plan.fallbacks
                .iter_mut()
                .filter(|why| **why == Fallback::ExclusiveUnsupported)
                .for_each(|why| *why = Fallback::ExclusiveRefused);
        }
        match &mut self.lifetimes.current {
            Some(current) if self.need == Need::Plan && current.plan.serves(&plan) => {
                current.plan.device_mask = plan.device_mask;
                self.statistics.switches_in_place += u64::from(current.granted.mode != plan.mode);
                (current.granted.mode, current.granted.fallbacks) = (plan.mode, plan.fallbacks);
            }
            _ => self.replace_swapchain(plan)?,
        }
        self.health.planned_for =
            (support.capabilities.current_extent, support.capabilities.current_transform);
        self.send_hdr_metadata();
        self.read_refresh_duration();
        self.need = Need::Nothing;
        Ok(Settled::Ready)
    }

    pub(super) fn discard_surface(&mut self) -> Result<()> {
        self.retire()?;
        self.lose_exclusive();
        self.lifetimes.drain_retired()?;
        // SAFETY: its swapchains have just been destroyed.
        unsafe { self.surface.discard() };
        Ok(())
    }

    /// The policy that can be had, and what the surface offers under it.
    pub(super) fn query(&self) -> Result<(Screen, Support)> {
        if self.surface.handle() == vk::SurfaceKHR::null() {
            return Err(Error::SurfaceLost);
        }
        let wished = Screen { policy: self.config.exclusive, monitor: self.monitor() };
        let plain = Screen { policy: Exclusive::Default, ..wished };
        if !self.context.features().full_screen_exclusive {
            return Ok((plain, self.surface.support(plain)?));
        }
        if wished.policy != Exclusive::Application {
            return Ok((wished, self.surface.support(wished)?));
        }
        // Application control must not be asked for before it is known to be supported.
        let uncontrolled = self.surface.support(plain)?;
        if uncontrolled.exclusive && !self.exclusive_refused {
            let controlled = self.surface.support(wished)?;
            if controlled.exclusive {
                return Ok((wished, controlled));
            }
        }
        Ok((plain, uncontrolled))
    }

    fn replace_swapchain(&mut self, plan: Plan) -> Result<()> {
        let is_controlled = plan.fixed.screen.policy == Exclusive::Application;
        if !is_controlled {
            self.release_exclusive()?;
        }
        let old = self.swapchain().unwrap_or_default();
        let replaces_suboptimal = self.need == Need::Improvement;
        // Creation retires the old swapchain even if it fails.
        self.retire()?;
        self.require(Need::Swapchain);
        let generation = self.statistics.swapchains_created + 1;
        // SAFETY: the plan is for this surface, and `old` was its live swapchain.
        let created = unsafe {
            Swapchain::create(&self.context, self.surface.handle(), old, plan, generation)
        };
        let swapchain = created.inspect_err(|error| {
            self.lose_exclusive();
            self.exclusive_refused |= is_controlled
                && matches!(
                    error,
                    Error::Vulkan { result: vk::Result::ERROR_INITIALIZATION_FAILED, .. }
                );
        })?;

        log::info!("new swapchain: {:?}", swapchain.granted);
        // A successor inherits the screen.
        self.exclusive = match self.exclusive {
            _ if !is_controlled => ExclusiveState::Unavailable,
            ExclusiveState::Unavailable => ExclusiveState::Released,
            state => state,
        };
        // A shared image never comes back, so without fences nothing would ever free its forerunners.
        let leaves_no_proof =
            swapchain.granted.mode.is_shared() && !self.context.features().maintenance1;
        self.statistics.swapchains_created = generation;
        self.lifetimes.current = Some(swapchain);
        self.health = self.health.succeeded(replaces_suboptimal);
        self.feedback.pause();
        if leaves_no_proof { self.lifetimes.drain_retired() } else { self.lifetimes.collect() }
    }

    fn retire(&mut self) -> Result<()> {
        self.abandon_held()?;
        self.lifetimes.retire();
        Ok(())
    }

    fn send_hdr_metadata(&self) {
        if let (Some(commands), Some(metadata), Some(current)) = (
            &self.context.commands().hdr_metadata,
            self.config.hdr_metadata,
            &self.lifetimes.current,
        ) {
            // SAFETY: the swapchain is live and ours, and the config has dropped the metadata's chain.
            let sent = unsafe { commands.set_hdr_metadata(&[current.handle], &[metadata]) };
            debug_assert!(sent.is_ok());
        }
    }

    fn read_refresh_duration(&mut self) {
        let (Some(commands), Some(current)) =
            (&self.context.commands().display_timing, &self.lifetimes.current)
        else {
            return;
        };
        // SAFETY: the swapchain is live and ours.
        let cycle = unsafe { commands.get_refresh_cycle_duration(current.handle) };
        // Any fault will show again in the next acquire.
        self.statistics.refresh_duration = cycle
            .ok()
            .map(|cycle| Duration::from_nanos(cycle.refresh_duration))
            .filter(|duration| !duration.is_zero());
    }
}
