//! Prints an SVG of all seven present modes under the same uneven frames.

use std::time::Duration;

use vblank_sim::{Profile, Report};

/// Quick frames, a hitch, frames a little too slow for 60 Hz, and quick ones again.
const MILLISECONDS: [u64; 11] = [7, 7, 7, 7, 7, 66, 25, 22, 7, 7, 7];

fn main() {
    let frame_times = MILLISECONDS.map(Duration::from_millis);
    print!("{}", Report::compare_modes(&Profile::default(), &frame_times).timeline_svg());
}
