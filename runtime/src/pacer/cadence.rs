//! How many refreshes each frame stays for.

use std::time::Duration;

use super::work::Work;

/// A refresh is counted in this many parts, which halves to sixths divide exactly.
const PARTS: u64 = 60_000;
/// A rate this close to a short repeating pattern becomes that pattern, so that 24 frames a second
/// on 59.94 Hz is 3:2 without a slip.
const TOLERANCE: f64 = 0.005;
const LONGEST_PATTERN: u64 = 5;
/// Slower than this, an even rate is not worth the frames that it costs.
const LARGEST_DIVISOR: u32 = 4;

/// Spreads a frame period over whole refreshes, by carrying the remainder from frame to frame.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cadence {
    carried: u64,
}

impl Cadence {
    /// The refreshes until the next frame, and the cadence after it.
    pub fn step(self, period: Duration, refresh: Duration) -> (u32, Self) {
        let ratio = period.div_duration_f64(refresh).max(1.0);
        let pattern = (1..=LONGEST_PATTERN).find_map(|frames| {
            let refreshes = ratio * frames as f64;
            ((refreshes.round() / refreshes - 1.0).abs() < TOLERANCE)
                .then(|| refreshes.round() as u64 * (PARTS / frames))
        });
        let parts = self.carried + pattern.unwrap_or((ratio * PARTS as f64) as u64);
        ((parts / PARTS) as u32, Self { carried: parts % PARTS })
    }
}

/// The divisor of the refresh rate that the work can keep up. It rises with the typical load, and
/// falls only once the peaks fit with room to spare.
pub fn sustainable_divisor(current: u32, work: &Work, refresh: Duration) -> u32 {
    let refreshes = |load: Duration| load.div_duration_f64(refresh).ceil() as u32;
    let (needed, ample) = (refreshes(work.load()), refreshes(work.peak_load() * 21 / 20));
    current.min(ample).max(needed).clamp(1, LARGEST_DIVISOR)
}
