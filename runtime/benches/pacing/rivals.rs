//! The loops that the pacer is compared with. Each gives the time at which a frame starts.

use std::time::Duration;

use crate::workload::Cost;

/// Starts frames at even intervals, and knows nothing of the display's phase.
pub struct Timer {
    period: Duration,
    next: Duration,
}

impl Timer {
    /// Without a cap it aims half a frame a second below the refresh rate, so that no queue builds.
    pub fn new(cap: Option<f64>, refresh_rate: f64) -> Self {
        let period = Duration::from_secs_f64(cap.unwrap_or(refresh_rate - 0.5).recip());
        Self { period, next: Duration::ZERO }
    }

    pub fn start(&mut self, now: Duration) -> Duration {
        let start = self.next.max(now);
        self.next = start + self.period;
        start
    }
}

/// Knows each frame's cost beforehand, the compositor's lead and the times of the blanks.
pub struct Oracle {
    /// `None` for a variable refresh rate.
    refresh: Option<Duration>,
    lead: Duration,
    refreshes_per_frame: f64,
    /// The blank that the last frame was due at, with the fraction that a cadence carries.
    blank: f64,
    gpu_free: Duration,
}

impl Oracle {
    /// For the calls of a frame, each of which costs a microsecond of virtual time.
    const MARGIN: Duration = Duration::from_micros(50);

    pub fn new(refresh: Option<Duration>, lead: Duration, cap: Option<f64>) -> Self {
        let ratio = refresh.zip(cap).map(|(refresh, cap)| (refresh.as_secs_f64() * cap).recip());
        let refreshes_per_frame = (ratio.unwrap_or(1.0) * 1e3).round() / 1e3;
        Self { refresh, lead, refreshes_per_frame, blank: 0.0, gpu_free: Duration::ZERO }
    }

    pub fn start(&mut self, now: Duration, Cost { cpu, gpu }: Cost) -> Duration {
        let mut start = self.gpu_free.saturating_sub(cpu).max(now);
        if let Some(refresh) = self.refresh {
            let needed = cpu + gpu + self.lead + Self::MARGIN;
            let reachable = (start + needed).div_duration_f64(refresh).ceil() + 0.01;
            self.blank = reachable.max(self.blank + self.refreshes_per_frame);
            // If the work does not fit a refresh, waiting for a blank would cost frames.
            if cpu.max(gpu) < refresh {
                start = refresh * self.blank as u32 - needed;
            }
        }
        self.gpu_free = start + cpu + gpu;
        start
    }
}
