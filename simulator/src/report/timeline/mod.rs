//! The frames against the refreshes, as SVG.

macro_rules! put {
    ($svg:expr, $($format:tt)*) => {{
        $svg.0.push_str(&format!($($format)*));
        $svg.0.push('\n');
    }};
}

mod lane;
mod runs;
mod symbols;

use self::lane::Lane;
use self::runs::Run;
use self::symbols::Svg;
use super::{Report, refresh_start};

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

impl Report {
    /// A picture of when each frame was presented, and when and how it reached the screen.
    ///
    /// Each stretch of presents in one mode has lanes of its own. A long run is cut short, and the
    /// picture says so.
    pub fn timeline_svg(&self) -> String {
        let (runs, period) = (self.runs(), self.period);
        let length = |run: &Run| {
            let spanned =
                (run.end - refresh_start(run.start, period)).as_nanos() / period.as_nanos();
            u32::try_from(spanned + 1).unwrap_or(u32::MAX)
        };
        let refreshes = runs.iter().map(length).max().unwrap_or(1).clamp(4, MOST_REFRESHES);
        let share = (MOST_LANES / runs.len().max(1)).max(1);
        let parts = |run: &Run| length(run).div_ceil(refreshes);
        let lanes =
            runs.iter().flat_map(|run| (0..parts(run)).take(share).map(move |part| (run, part)));
        let lanes: Vec<_> = lanes.take(MOST_LANES).collect();
        let is_cut = (lanes.len() as u64) < runs.iter().map(|run| u64::from(parts(run))).sum();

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
            "From present to screen, on the simulated display \u{201c}{}\u{201d} at {:.0} Hz{}",
            self.profile,
            1.0 / period.as_secs_f64(),
            if is_cut { " (the start of each mode only)" } else { "" },
        );
        svg.text(16.0, 28.0, "title", &title);
        svg.legend();
        if lanes.is_empty() {
            svg.text(LEFT, TOP + SCREEN, "mode", "Nothing was presented.");
        }
        for (row, (run, part)) in lanes.into_iter().enumerate() {
            let start = refresh_start(run.start, period) + period * refreshes * part;
            let lane = Lane { top: TOP + LANE * row as f64, start, period, refreshes };
            lane.draw(&mut svg, run, part);
        }
        svg.0 + "</svg>\n"
    }
}
