//! The recent values of a duration.

use std::time::Duration;

/// A change of load is forgotten after this many frames: 1.5 s at 60 Hz.
const LENGTH: usize = 90;
/// How many of the newest values make the typical one.
const RECENT: usize = 12;
/// The latency that is worth paying in every frame to prevent one miss in [`LENGTH`].
const PRICE_OF_A_MISS_MICROS: u32 = 1500;

/// Both summaries leave out the largest value, so a single hitch changes neither.
#[derive(Clone, Debug)]
pub struct History {
    micros: [u32; LENGTH],
    count: usize,
    typical: Duration,
    peak: Duration,
}

impl Default for History {
    fn default() -> Self {
        Self { micros: [0; LENGTH], count: 0, typical: Duration::ZERO, peak: Duration::ZERO }
    }
}

impl History {
    pub fn push(&mut self, value: Duration) {
        self.micros.copy_within(..LENGTH - 1, 1);
        self.micros[0] = value.as_micros().try_into().unwrap_or(u32::MAX);
        self.count = (self.count + 1).min(LENGTH);
        self.typical = trimmed_mean(&self.micros[..self.count.min(RECENT)]);
        self.peak = peak(&self.micros[..self.count]);
    }

    /// What the next value is expected to be.
    pub fn typical(&self) -> Duration {
        self.typical
    }

    /// What the next value is unlikely to exceed.
    pub fn peak(&self) -> Duration {
        self.peak.max(self.typical)
    }
}

fn trimmed_mean(values: &[u32]) -> Duration {
    let (mut sum, mut least, mut most) = (0, u64::MAX, 0);
    for &value in values {
        let value = u64::from(value);
        (sum, least, most) = (sum + value, least.min(value), most.max(value));
    }
    Duration::from_micros(match values.len() as u64 {
        ..=2 => least,
        count => (sum - least - most) / (count - 2),
    })
}

/// The second largest value, or one of the next two where that is lower by enough.
fn peak(values: &[u32]) -> Duration {
    let mut largest = [0; 4];
    for &value in values {
        let mut value = value;
        for place in &mut largest {
            (*place, value) = (value.max(*place), value.min(*place));
        }
    }
    let mut best = 1;
    for rank in 2..largest.len().min(values.len()) {
        if largest[best] - largest[rank] > PRICE_OF_A_MISS_MICROS * (rank - best) as u32 {
            best = rank;
        }
    }
    Duration::from_micros(largest[best].into())
}
