//! What frames cost.

use std::time::Duration;

use super::history::History;

/// Anything longer is a pause, as in a debugger, and says nothing about the next frame.
const PAUSE: Duration = Duration::from_millis(250);

/// The cost of one frame.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    /// From the time to wake until the submission, so it includes any oversleep.
    pub cpu: Duration,
    /// The GPU's time is known only between bounds, unless the driver reports it or it ended
    /// during a wait.
    pub gpu_at_least: Duration,
    pub gpu_at_most: Duration,
}

/// Deadlines are set by the upper bound of the GPU's time, so that they are safe. Throughput is
/// judged by the lower bound, so that the GPU is never starved by a guess.
#[derive(Clone, Debug, Default)]
pub struct Work {
    cpu: History,
    gpu: History,
    total: History,
    busy: History,
}

impl Work {
    pub fn learn(&mut self, cost: Cost) {
        let total = cost.cpu + cost.gpu_at_most;
        if total < PAUSE {
            self.cpu.push(cost.cpu);
            self.gpu.push(cost.gpu_at_least);
            self.total.push(total);
        }
    }

    /// Learns how long the waiting thread worked between two waits.
    pub fn learn_busy(&mut self, busy: Duration) {
        if busy < PAUSE {
            self.busy.push(busy);
        }
    }

    pub fn cpu(&self) -> Duration {
        self.cpu.typical()
    }

    pub fn peak_cpu(&self) -> Duration {
        self.cpu.peak()
    }

    pub fn gpu(&self) -> Duration {
        self.gpu.typical()
    }

    /// The time to allow from waking until rendering ends. Uneven work gets a wider margin.
    pub fn budget(&self) -> Duration {
        self.total.peak() + (self.total.peak() - self.total.typical()) / 8
    }

    /// The shortest frame period that can be kept up, with CPU and GPU overlapped.
    pub fn load(&self) -> Duration {
        self.busy.typical().max(self.gpu.typical())
    }

    pub fn peak_load(&self) -> Duration {
        self.busy.peak().max(self.gpu.peak())
    }

    /// How long before the GPU falls idle to start a frame. It errs early, by a thirty-second of
    /// the GPU's time.
    pub fn head_start(&self) -> Duration {
        self.cpu() + self.gpu() / 32
    }
}
