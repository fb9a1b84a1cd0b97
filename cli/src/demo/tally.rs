//! What the demo keeps of its frames' measures.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use vblank::FrameMeasures;

pub const RECENT_FRAMES: usize = 120;
/// Latencies are counted in steps of this many microseconds, so memory does not grow with the run.
const STEP_MICROS: u64 = 10;

#[derive(Default)]
pub struct Tally {
    /// The latest frames that were shown, oldest first.
    pub recent: VecDeque<FrameMeasures>,
    latencies: BTreeMap<u64, u64>,
}

impl Tally {
    pub fn add(&mut self, frame: FrameMeasures) {
        let Some(latency) = frame.display_latency() else { return };
        *self.latencies.entry(latency.as_micros() as u64 / STEP_MICROS).or_default() += 1;
        if self.recent.len() == RECENT_FRAMES {
            self.recent.pop_front();
        }
        self.recent.push_back(frame);
    }

    /// The display latency that this percentage of all frames stayed within.
    pub fn latency(&self, percent: u64) -> Option<Duration> {
        let (rank, mut seen) = ((self.latencies.values().sum::<u64>() * percent).div_ceil(100), 0);
        let found = self.latencies.iter().find(|(_, count)| {
            seen += **count;
            seen >= rank
        });
        found.map(|(steps, _)| Duration::from_micros(steps * STEP_MICROS))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_count_repeated_values() {
        assert_eq!(Tally::default().latency(50), None);
        let tally =
            Tally { latencies: [(100, 60), (200, 39), (900, 1)].into(), ..Tally::default() };
        let millis = [50, 99, 100].map(|percent| tally.latency(percent).unwrap().as_millis());
        assert_eq!(millis, [1, 2, 9]);
    }
}
