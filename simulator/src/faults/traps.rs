//! Faults that have been triggered, and lie in wait for the calls that they spoil.

use std::time::Duration;

use vblank_vk::vk;

use super::kind::Fault;

const SPURIOUS_TIMEOUT_EVERY: u32 = 10;

#[derive(Default)]
pub struct Traps {
    /// Each spoils one call.
    armed: Vec<Fault>,
    pub unplugged_monitor: Option<u64>,
    pub acquires_starve_until: Duration,
    pub present_waits_stuck_until: Duration,
    /// How many acquires will pass before the next spurious timeout.
    pub acquires_before_timeout: Option<u32>,
    pub gpu_that_cannot_present: Option<vk::PhysicalDevice>,
}

impl Traps {
    pub fn arm(&mut self, fault: Fault) {
        self.armed.push(fault);
    }

    /// Whether this fault was armed. It no longer is.
    pub fn spring(&mut self, fault: Fault) -> bool {
        let place = self.armed.iter().position(|&armed| armed == fault);
        place.map(|place| self.armed.remove(place)).is_some()
    }

    /// Counts an acquire, and says whether it times out at once.
    pub fn spoils_acquire(&mut self) -> bool {
        let Some(left) = &mut self.acquires_before_timeout else { return false };
        let is_spoiled = *left == 0;
        *left = left.checked_sub(1).unwrap_or(SPURIOUS_TIMEOUT_EVERY - 1);
        is_spoiled
    }

    /// Whether a creation on this GPU fails.
    pub fn spoils_creation(&mut self, gpu: vk::PhysicalDevice, is_only_gpu: bool) -> bool {
        let is_sprung = self.spring(Fault::GpuCannotPresent);
        if is_sprung && !is_only_gpu {
            self.gpu_that_cannot_present.get_or_insert(gpu);
        }
        is_sprung || self.gpu_that_cannot_present == Some(gpu) || self.spring(Fault::CreationFailed)
    }

    /// When a fault that lasts will next end.
    pub fn next_change(&self, now: Duration) -> Option<Duration> {
        [self.acquires_starve_until, self.present_waits_stuck_until]
            .into_iter()
            .filter(|&it| it > now)
            .min()
    }
}
