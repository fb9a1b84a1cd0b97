//! Making things go wrong.

use std::time::Duration;

use vblank_vk::vk;

use super::World;
use super::swapchain::Health;
use crate::faults::Trigger;
use crate::profile::LARGEST_SIDE;
use crate::random::Random;
use crate::{EventKind, Fault, PlannedFault};

const MINIMIZED_FOR: Duration = Duration::from_millis(250);

pub struct Faults {
    planned: Vec<PlannedFault>,
    /// Its own, so that the order of images does not move the faults.
    random: Random,
    /// Due, but with nothing to act on yet.
    waiting: Vec<Fault>,
    /// Struck, and lying in wait for the call that they fail.
    armed: Vec<Fault>,
    pub stale_monitor: Option<u64>,
}

impl Faults {
    pub fn new(planned: &[PlannedFault], seed: u64) -> Self {
        let (waiting, armed) = Default::default();
        Self {
            planned: planned.to_vec(),
            random: Random(!seed),
            waiting,
            armed,
            stale_monitor: None,
        }
    }

    /// Whether this fault was armed. It no longer is.
    pub fn spring(&mut self, fault: Fault) -> bool {
        self.armed
            .iter()
            .position(|&armed| armed == fault)
            .map(|at| self.armed.remove(at))
            .is_some()
    }
}

impl World {
    pub fn inject(&mut self, fault: Fault) {
        if self.strike(fault) {
            self.record(EventKind::Fault { fault, planned: None });
        } else if !self.faults.waiting.contains(&fault) {
            self.faults.waiting.push(fault);
        }
    }

    /// Strikes with all that is due by the current frame.
    pub(super) fn strike_planned(&mut self) {
        let Faults { planned, random, waiting, .. } = &mut self.faults;
        let mut due = std::mem::take(waiting);
        planned.retain(|plan| {
            let strikes = match plan.trigger {
                Trigger::Random { one_in: odds } => {
                    self.frames > 0 && random.below(odds.into()) == 0
                }
                Trigger::Present(frame) => frame <= self.frames,
                Trigger::Acquire(_) => false,
            };
            due.extend(strikes.then_some(plan.fault));
            matches!(plan.trigger, Trigger::Random { .. }) || !strikes
        });
        due.into_iter().for_each(|fault| self.inject(fault));
    }

    /// Returns whether there was anything to act on.
    fn strike(&mut self, fault: Fault) -> bool {
        let presenting = self.swapchains.values().any(|swapchain| !swapchain.retired);
        match fault {
            Fault::OutOfMemory => self.faults.armed.push(fault),
            Fault::CreationFailed => {
                self.faults.armed.push(fault);
                self.degrade(Health::OutOfDate);
            }
            Fault::ExclusiveRefused => {
                self.faults.armed.push(fault);
                self.lose_exclusivity();
            }
            Fault::ExclusiveLost => return self.lose_exclusivity(),
            _ if !presenting => return false,
            Fault::OutOfDate => self.degrade(Health::OutOfDate),
            Fault::Suboptimal => self.degrade(Health::Suboptimal),
            Fault::SurfaceLost => {
                self.lose_exclusivity();
                self.surfaces.values_mut().for_each(|surface| surface.lost = true);
                for (&handle, swapchain) in &self.swapchains {
                    self.devices
                        .entry(swapchain.request.device)
                        .and_modify(|it| it.supersede(handle));
                }
            }
            Fault::DeviceLost => {
                self.lose_exclusivity();
                self.devices.values_mut().for_each(|ledger| ledger.lose());
            }
            Fault::Resize => self.resize(),
            Fault::Minimize => {
                self.degrade(Health::OutOfDate);
                for surface in self.surfaces.values_mut() {
                    surface.minimized_until = self.now + MINIMIZED_FOR;
                    surface.changed_unseen = true;
                }
            }
            Fault::MonitorUnplugged => {
                self.lose_exclusivity();
                self.degrade(Health::OutOfDate);
                let mut newest_first = self.swapchains.values().rev();
                self.faults.stale_monitor = newest_first.find_map(|it| it.request.asked.monitor);
            }
            Fault::ImageWithheld => {
                // A shared image never comes back anyway.
                if self.swapchains.values().all(|it| it.retired || it.mode.is_shared()) {
                    return false;
                }
                self.faults.armed.push(fault);
            }
        }
        true
    }

    fn degrade(&mut self, health: Health) {
        self.swapchains.values_mut().for_each(|it| it.health = it.health.max(health));
    }

    fn resize(&mut self) {
        for swapchain in self.swapchains.values_mut() {
            let scales = !swapchain.request.scaling.is_empty();
            let health = if scales { Health::Suboptimal } else { Health::OutOfDate };
            swapchain.health = swapchain.health.max(health);
            let surface = self.surfaces.get_mut(&swapchain.request.asked.surface);
            let Some(surface) = surface.filter(|_| !swapchain.retired) else { continue };
            let mut other = |side: u32| {
                let step = 1 + self.faults.random.below(u64::from(side / 4)) as u32;
                let grows = self.faults.random.below(2) == 0 && side < LARGEST_SIDE / 2;
                if grows || side <= 16 { side + step } else { side - step }
            };
            let vk::Extent2D { width, height } = surface.extent.unwrap_or(swapchain.request.extent);
            surface.extent = Some(vk::Extent2D { width: other(width), height: other(height) });
            surface.changed_unseen = true;
        }
    }
}
