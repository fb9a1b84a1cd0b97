//! A window's surface and swapchain, kept in line with the config and with the driver's results.

use std::mem::ManuallyDrop;
use std::time::Duration;

use raw_window_handle::HandleError;
use vblank_vk::vk;

use crate::deadline::{Deadline, REST};
use crate::error::ATTEMPTS;
use crate::exclusive::Exclusivity;
use crate::lifetimes::{Lifetimes, Swapchain};
use crate::plan::{self, Plan, Situation, SurfaceState};
use crate::recovery::{Call, Failure, Pending, Recovery, Step, SuboptimalStep};
use crate::surface::{FullScreen, Surface};
use crate::{Config, Context, Error, Exclusive, ExclusiveState, Result, Support};

#[derive(Clone, Copy, PartialEq)]
pub enum Updated {
    Ready,
    NoArea,
    /// The window keeps changing under each attempt, or old swapchains are still in use.
    NotYet,
}

/// Setters and errors only make something [`Pending`]. [`update`](Self::update) carries it out.
pub struct ManagedSwapchain {
    pub context: Context,
    /// It is leaked if its swapchains have to be.
    pub surface: ManuallyDrop<Surface>,
    pub lifetimes: Lifetimes,
    pub recovery: Recovery,
    pub exclusivity: Exclusivity,
    pub config: Config,
    window: vk::Extent2D,
    /// What the creation that is under way was planned for.
    planned_for: Option<(FullScreen, SurfaceState)>,
    pub swapchains_created: u64,
    pub switches_in_place: u64,
    /// Set whenever a plan has been applied, for the presenter to clear.
    pub is_replanned: bool,
}

impl ManagedSwapchain {
    pub fn new(context: &Context, surface: Surface, window: vk::Extent2D, config: Config) -> Self {
        Self {
            context: context.clone(),
            surface: ManuallyDrop::new(surface),
            lifetimes: Lifetimes::new(context),
            recovery: Recovery::default(),
            exclusivity: Exclusivity::default(),
            config,
            window,
            planned_for: None,
            swapchains_created: 0,
            switches_in_place: 0,
            is_replanned: false,
        }
    }

    #[inline]
    pub fn current(&self) -> Option<&Swapchain> {
        self.lifetimes.current.as_ref()
    }

    #[inline]
    pub fn resize(&mut self, window: vk::Extent2D) {
        if std::mem::replace(&mut self.window, window) != window {
            self.replan();
        }
    }

    pub fn set_config(&mut self, config: Config) {
        // Vulkan has no way to take metadata back.
        let has_metadata =
            self.current().is_some_and(|current| current.plan.hdr_metadata.is_some());
        if has_metadata && config.hdr_metadata.is_none() {
            self.recovery.require(Pending::Swapchain);
        }
        self.config = config;
        self.replan();
    }

    fn replan(&mut self) {
        self.exclusivity.forget_refusal();
        self.recovery.require(Pending::Plan);
    }

    /// The policy for exclusive full screen that can be had, and what the surface offers under it.
    pub fn query(&self) -> Result<(FullScreen, Support)> {
        if self.surface.handle() == vk::SurfaceKHR::null() {
            return Err(Error::SurfaceLost);
        }
        self.exclusivity.negotiate(&self.surface, self.requested_full_screen())
    }

    #[inline]
    fn requested_full_screen(&self) -> FullScreen {
        Exclusivity::requested(&self.context, &self.surface, &self.config)
    }

    /// Deals with a command's error. It is `Ok` if the next update will recover from it.
    #[cold]
    pub fn recover(&mut self, call: Call, error: Error) -> Result<()> {
        let surface_changed = !matches!(error, Error::DeviceLost | Error::SurfaceLost)
            && self
                .planned_for
                .take()
                .is_some_and(|planned| self.has_changed(planned) == Some(true));
        let failure = Failure {
            call,
            controls_exclusive: self.exclusivity.state() != ExclusiveState::Unavailable,
            owns_surface: self.surface.is_owned(),
            surface_changed: surface_changed && call == Call::Creation,
        };
        let step = self.recovery.after_error(&error, failure);
        log::info!("{error}; next step: {step:?}");
        match step {
            Step::GiveUp => return Err(error),
            Step::AwaitExclusive => self.exclusivity.lose(),
            Step::RecreateSwapchain | Step::RecreateSurface => {}
        }
        Ok(())
    }

    /// For the errors of commands that no swapchain mends. It remembers a lost device.
    #[cold]
    pub fn pass_on(&mut self, error: Error) -> Error {
        if matches!(error, Error::DeviceLost) {
            self.recovery.require(Pending::DeviceLost);
        }
        error
    }

    #[cold]
    pub fn note_suboptimal(&mut self) {
        let Some(Swapchain { plan, .. }) = &self.lifetimes.current else { return };
        let planned = (plan.fixed.full_screen, plan.surface_state);
        if self.recovery.after_suboptimal(plan.expects_suboptimal()) == SuboptimalStep::QuerySurface
            && self.has_changed(planned) != Some(false)
        {
            self.recovery.require(Pending::Plan);
        }
    }

    /// None if the query fails.
    fn has_changed(&self, (full_screen, state): (FullScreen, SurfaceState)) -> Option<bool> {
        Some(plan::surface_state(&self.surface.capabilities(full_screen).ok()?) != state)
    }

    /// Does what is pending, with a few attempts.
    #[inline]
    pub fn update(&mut self, deadline: Deadline) -> Result<Updated> {
        let is_on_other_monitor = |current: &Swapchain| {
            current.plan.fixed.full_screen.monitor != self.requested_full_screen().monitor
        };
        if cfg!(windows) && self.current().is_some_and(is_on_other_monitor) {
            self.replan();
        }
        if self.lifetimes.is_spoiled() {
            self.recovery.require(Pending::Swapchain);
        }
        if self.recovery.pending() == Pending::Nothing {
            Ok(Updated::Ready)
        } else {
            self.do_pending(deadline)
        }
    }

    fn do_pending(&mut self, deadline: Deadline) -> Result<Updated> {
        let mut attempts = 0;
        while attempts < ATTEMPTS {
            match self.attempt(deadline) {
                // Android has no window while the application is suspended.
                Err(Error::Window(HandleError::Unavailable)) => return Ok(Updated::NoArea),
                Err(
                    error @ (Error::ExtentTooLarge { .. } | Error::InvalidSurfaceReport { .. }),
                ) => {
                    let now = self.context.now();
                    if !self.recovery.after_unusable_surface(now, self.config.timeout) {
                        return Err(error);
                    }
                    match deadline.next_wait(now) {
                        Duration::ZERO => break,
                        left => self.context.sleep(left.min(REST)),
                    }
                }
                Err(error) => {
                    self.recover(Call::Creation, error)?;
                    attempts += 1;
                }
                updated => return updated,
            }
        }
        Ok(Updated::NotYet)
    }

    fn attempt(&mut self, deadline: Deadline) -> Result<Updated> {
        self.planned_for = None;
        if self.recovery.pending() == Pending::DeviceLost {
            return Err(Error::DeviceLost);
        }
        if !self.lifetimes.make_room(deadline)? {
            return Ok(Updated::NotYet);
        }
        if self.recovery.pending() == Pending::Surface {
            self.lifetimes.retire()?;
            self.exclusivity.lose();
        }
        // Without an `oldSwapchain` to take over from, a retired swapchain may still hold the window.
        let is_window_free =
            self.current().is_some() || self.lifetimes.destroy_retired(deadline)?;
        if !is_window_free || !self.resize_slots(deadline)? {
            return Ok(Updated::NotYet);
        }
        if self.recovery.pending() == Pending::Surface {
            // SAFETY: its swapchains have just been destroyed.
            unsafe { self.surface.discard() };
            self.recovery.after_surface_destroyed();
        }
        self.surface.ensure()?;

        let (full_screen, support) = self.query()?;
        let situation = Situation {
            support: &support,
            full_screen,
            features: self.context.features(),
            window: self.window,
            max_image_dimension: self.context.adapter().max_image_dimension,
        };
        let plan = plan::plan(&situation, &self.config)?;
        self.recovery.after_usable_surface();
        let Some(mut plan) = plan else { return Ok(Updated::NoArea) };
        self.exclusivity.explain(&mut plan.fallbacks);
        self.apply(plan).map(|()| Updated::Ready)
    }

    fn resize_slots(&mut self, deadline: Deadline) -> Result<bool> {
        let count = self.config.frames_in_flight as usize;
        if self.lifetimes.slots.len() == count {
            return Ok(true);
        }
        // The held image is tied to its slot, and letting go of it takes a new swapchain.
        if self.lifetimes.is_spoiled()
            || self.lifetimes.held.is_some_and(|held| held.awaits_semaphore)
        {
            self.recovery.require(Pending::Swapchain);
            self.lifetimes.abandon_held()?;
        }
        self.lifetimes.slots.resize(count, deadline)
    }

    fn apply(&mut self, plan: Plan) -> Result<()> {
        let pending = self.recovery.pending();
        let may_keep = pending == Pending::Plan
            || (pending == Pending::Suboptimal && plan.expects_suboptimal());
        let kept = self
            .lifetimes
            .current
            .as_mut()
            .filter(|current| may_keep && current.plan.serves(&plan));
        let is_new = kept.is_none();
        match kept {
            Some(current) => self.switches_in_place += u64::from(current.switch_to(plan)),
            None => self.recreate(plan)?,
        }
        if let Some(current) = self.current() {
            current.send_hdr_metadata(&self.context);
        }
        self.recovery.after_plan_applied(is_new, pending);
        self.is_replanned = true;
        self.lifetimes.collect()
    }

    fn recreate(&mut self, plan: Plan) -> Result<()> {
        let full_screen = plan.fixed.full_screen;
        if full_screen.policy != Exclusive::Application {
            self.release_exclusive()?;
        }
        let old = self.current().map(|current| current.handle).unwrap_or_default();
        // Creation retires the old swapchain even if it fails.
        self.lifetimes.retire()?;
        self.recovery.require(Pending::Swapchain);
        self.planned_for = Some((full_screen, plan.surface_state));
        let (generation, has_fences) =
            (self.swapchains_created + 1, self.lifetimes.trusts_present_fences);
        // SAFETY: the plan is for this surface, and `old` was its live swapchain.
        let created = unsafe {
            Swapchain::create(
                &self.context,
                self.surface.handle(),
                old,
                plan,
                generation,
                has_fences,
            )
        };
        self.exclusivity.after_creation(full_screen.policy, created.as_ref().err());
        let swapchain = self.lifetimes.current.insert(created?);
        log::info!("new swapchain: {:?}", swapchain.granted);
        (self.swapchains_created, self.planned_for) = (generation, None);
        if let Some(throttle) = &mut self.surface.throttle {
            throttle.forget();
        }
        Ok(())
    }

    pub fn acquire_exclusive(&mut self, deadline: Deadline) -> Result<()> {
        if self.exclusivity.forget_refusal() {
            self.recovery.require(Pending::Plan);
        }
        for _ in 0..ATTEMPTS {
            let (Updated::Ready, Some(current)) = (self.update(deadline)?, &self.lifetimes.current)
            else {
                break;
            };
            // SAFETY: it is the live swapchain.
            match unsafe { self.exclusivity.acquire(&self.context, current.handle) } {
                Ok(()) => break,
                Err(error) => self.recover(Call::Swapchain, error)?,
            }
        }
        Ok(())
    }

    pub fn release_exclusive(&mut self) -> Result<()> {
        let Some(current) = &self.lifetimes.current else { return Ok(()) };
        // SAFETY: it is the live swapchain.
        unsafe { self.exclusivity.release(&self.context, current.handle) }
            .or_else(|error| self.recover(Call::Swapchain, error))
    }

    /// Destroys the swapchains and the surface now.
    pub fn suspend(&mut self) -> Result<()> {
        self.recovery.require(Pending::Surface);
        self.exclusivity.lose();
        let destroyed = self.lifetimes.destroy_all();
        if matches!(destroyed, Ok(()) | Err(Error::DeviceLost)) {
            // SAFETY: its swapchains are gone.
            unsafe { self.surface.discard() };
        }
        destroyed.map_err(|error| self.pass_on(error))
    }
}

impl Drop for ManagedSwapchain {
    fn drop(&mut self) {
        match self.lifetimes.destroy_all() {
            // SAFETY: its swapchains are gone, and the field is not used again.
            Ok(()) | Err(Error::DeviceLost) => unsafe { ManuallyDrop::drop(&mut self.surface) },
            Err(error) => log::error!("leaking a swapchain that may still be in use: {error}"),
        }
    }
}
