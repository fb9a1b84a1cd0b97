//! The graphs of recent frames.

use std::time::Duration;

use vblank::FrameMeasures;

use super::tally::Tally;

/// A column for each frame, under a caption.
pub struct Graph {
    pub caption: String,
    pub columns: Vec<Column>,
}

pub struct Column {
    /// From 0 to 1.
    pub height: f64,
    pub is_late: bool,
}

impl Graph {
    /// `full` is the least value, in seconds, that the graph's height stands for.
    fn new(name: &str, values: Vec<(f64, bool)>, full: f64) -> Self {
        let mut sorted: Vec<_> = values.iter().map(|(value, _)| *value).collect();
        sorted.sort_by(f64::total_cmp);
        let median = sorted.get(sorted.len() / 2).copied().unwrap_or_default();
        let full = full.max(median * 1.5).max(f64::EPSILON);
        let column = |(value, is_late)| Column { height: f64::min(value / full, 1.0), is_late };
        Self {
            caption: format!("{name} {:.1} ms", median * 1e3),
            columns: values.into_iter().map(column).collect(),
        }
    }

    /// The time between frames on the CPU, which is all there is without display timing.
    pub fn of_intervals(intervals: impl Iterator<Item = Duration>, mean: f64) -> Self {
        let values = intervals.map(|it| (it.as_secs_f64(), it.as_secs_f64() > mean * 1.5));
        Self::new("frame time", values.collect(), mean * 3.0)
    }

    /// A frame that came after a missed refresh is marked as late in each.
    pub fn of_measures(tally: &Tally, refresh: Option<Duration>) -> Vec<Self> {
        let refresh = refresh.unwrap_or_default().as_secs_f64();
        let graph = |name, full, measure: fn(&FrameMeasures) -> Option<f64>| {
            let value = |frame| (measure(frame).unwrap_or_default(), frame.missed_refreshes > 0);
            Self::new(name, tally.recent.iter().map(value).collect(), full)
        };
        vec![
            graph("display latency", refresh * 3.0, |it| Some(it.display_latency()?.as_secs_f64())),
            graph("displayed time", refresh * 3.0, |it| Some(it.displayed_time?.as_secs_f64())),
            graph("animation error", refresh, |it| Some(it.animation_error?.abs())),
        ]
    }
}
