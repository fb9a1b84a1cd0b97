//! The frames against the refreshes, as SVG.

macro_rules! put {
    ($svg:expr, $($format:tt)*) => {{
        $svg.0.push_str(&format!($($format)*));
        $svg.0.push('\n');
    }};
}

mod lane;
mod process;
mod run;
mod symbols;

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use self::lane::Lane;
use self::process::Process;
use self::run::Run;
use self::symbols::Svg;
use crate::{Event, Profile};

const WIDTH: f64 = 1180.0;
const LEFT: f64 = 226.0;
const RIGHT: f64 = 1050.0;
const TOP: f64 = 92.0;
const LANE: f64 = 90.0;
/// Down a lane: the presents, and the top and height of the screen's strip.
const PRESENTS: f64 = 20.0;
const SCREEN: f64 = 52.0;
const STRIP: f64 = 24.0;

const MOST_REFRESHES: u32 = 20;
const MOST_LANES: usize = 24;

const COLORS: [&str; 6] = ["#2f6fb7", "#e08a1e", "#2e9a63", "#8a5cc2", "#1d9aa8", "#8c6d46"];
const STYLE: &str = "text{font:11px sans-serif;fill:#555}.title{font:bold 16px sans-serif;fill:#111}\
.mode{font:bold 14px sans-serif;fill:#111}.number{font:bold 9px sans-serif;fill:#fff;text-anchor:middle}\
.side{font-size:9px;fill:#888;text-anchor:end}.bad{fill:#d1242f;font-weight:bold}.blank{stroke:#bbb}\
.tear{fill:none;stroke:#e5001c;stroke-width:2.5}.halo{fill:none;stroke:#fff;stroke-width:5}\
.cross{stroke:#111;stroke-width:2.2}";

/// Keeps what a picture of a run will show: its start, and the times of faults and misuse.
pub struct Timeline {
    profile: String,
    period: Duration,
    processes: BTreeMap<u32, Process>,
}

impl Timeline {
    /// Nothing yet, on this display.
    pub fn new(profile: &Profile) -> Self {
        let (profile, period) = (profile.name().to_owned(), profile.refresh_period());
        Self { profile, period, processes: BTreeMap::new() }
    }

    /// Adds an event.
    pub fn add(&mut self, event: &Event) {
        self.processes.entry(event.process).or_insert_with(|| Process::new(self.period)).add(event);
    }

    /// The picture.
    pub fn svg(&self) -> String {
        let period = self.period;
        let runs: Vec<_> = self.processes.values().flat_map(Process::runs).collect();
        let longest = runs.iter().map(|run| run.refreshes()).max().unwrap_or(1);
        let refreshes = longest.clamp(4, MOST_REFRESHES.into()) as u32;
        let lanes = choose_lanes(&runs);
        let is_whole = lanes.len() as u64 == runs.iter().map(|run| run.parts()).sum::<u64>();
        let omission = match runs.iter().any(|run| !run.alarms.is_empty()) {
            _ if is_whole => "",
            true => " (the start, and faults and misuse, only)",
            false => " (the start of each mode only)",
        };

        let height = TOP + LANE * lanes.len().max(1) as f64 + 8.0;
        let mut svg = Svg(String::new());
        put!(
            svg,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}">"#
        );
        put!(svg, "<style>{STYLE}</style>");
        put!(
            svg,
            r##"<pattern id="again" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="3.4" height="6" fill="#fff" opacity=".8"/></pattern>"##
        );
        put!(svg, r##"<rect width="{WIDTH}" height="{height}" fill="#fff"/>"##);
        let title = format!(
            "From present to screen, on the simulated display \u{201c}{}\u{201d} at {:.0} Hz{omission}",
            self.profile,
            1.0 / period.as_secs_f64(),
        );
        svg.text(16.0, 28.0, "title", &title);
        svg.legend();
        if lanes.is_empty() {
            svg.text(LEFT, TOP + SCREEN, "mode", "Nothing was presented.");
        }
        let mut above = None;
        for (row, (index, part)) in lanes.into_iter().enumerate() {
            let (run, top) = (runs[index], TOP + LANE * row as f64);
            let lane = Lane { top, start: run.start_of(part), period, refreshes };
            lane.draw(&mut svg, run, above.replace(index) != Some(index));
        }
        svg.0 + "</svg>\n"
    }
}

/// Which parts of which runs to draw: the very first, those with alarms, then each run's start.
fn choose_lanes(runs: &[&Run]) -> BTreeSet<(usize, u64)> {
    let numbered = || runs.iter().enumerate();
    let alarmed = numbered().flat_map(|(at, run)| run.alarmed_parts().map(move |part| (at, part)));
    let starts = (0..MOST_LANES as u64).flat_map(|part| {
        numbered().filter(move |(_, run)| part < run.parts()).map(move |(at, _)| (at, part))
    });
    let mut lanes = BTreeSet::new();
    for lane in starts.clone().take(1).chain(alarmed).chain(starts) {
        if lanes.len() < MOST_LANES {
            lanes.insert(lane);
        }
    }
    lanes
}
