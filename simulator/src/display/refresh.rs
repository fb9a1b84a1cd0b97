//! When refreshes begin. All times are in nanoseconds.

/// A panel that begins a refresh when it has a frame and `shortest` has passed, and without one
/// when `longest` has. With the two equal, the rate is fixed and refreshes fall on their multiples.
#[derive(Clone, Copy, Debug)]
pub struct Refreshes {
    pub shortest: u64,
    pub longest: u64,
    /// The start of the last refresh that a frame brought about.
    pub anchor: u64,
}

impl Refreshes {
    /// The start of the refresh in which `time` falls, if no frame comes before it.
    pub fn start_of(self, time: u64) -> u64 {
        time - time.saturating_sub(self.anchor) % self.longest
    }

    /// The first refresh that can take a frame that is there `now` and may be shown from `target` on.
    pub fn first_for(self, now: u64, target: u64) -> u64 {
        let time = now.max(target);
        let start = self.start_of(time);
        if start == time && time > now {
            time
        } else {
            time.max(start.saturating_add(self.shortest))
        }
    }

    /// How far down the screen the scan is, from 0 to 1, unless it is between two refreshes.
    pub fn scanned(self, time: u64) -> Option<f32> {
        let scanned = time - self.start_of(time);
        (1..self.shortest)
            .contains(&scanned)
            .then(|| (scanned as f64 / self.shortest as f64) as f32)
    }
}
