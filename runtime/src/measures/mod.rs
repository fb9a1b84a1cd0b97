//! Turns reports into the measures of each frame, and keeps the totals.

mod records;

use std::collections::VecDeque;
use std::time::Duration;

pub use self::records::{FrameMeasures, Shown, Statistics};
use crate::clock::Timestamp;
use crate::deadline::nanos;
use crate::pacer::{Displayed, Refresh, Report};

/// How many records wait for the application to read them. Older ones are discarded.
const HISTORY: usize = 256;
/// How many frames wait for their reports.
const MOST_PENDING: usize = 64;
/// Two display times that are further apart, or out of order, are not compared.
const LONGEST_STAY: Duration = Duration::from_secs(60);

/// What is known about a frame when it is presented.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pending {
    pub frame: u64,
    pub start: Timestamp,
    pub presented: Timestamp,
    pub predicted: Option<Timestamp>,
    /// The application's target.
    pub target: Option<Timestamp>,
    /// How long the pacer means the previous frame to stay.
    pub interval: Duration,
    /// No report was asked for.
    pub is_unreported: bool,
}

impl Pending {
    fn unreported(&self) -> FrameMeasures {
        FrameMeasures {
            frame: self.frame,
            start: self.start,
            presented: self.presented,
            rendered: None,
            predicted: self.predicted,
            displayed: None,
            is_dropped: false,
            displayed_time: None,
            animation_error: None,
            missed_refreshes: 0,
        }
    }
}

/// The frame on screen.
#[derive(Clone, Copy)]
struct OnScreen {
    frame: u64,
    since: Timestamp,
    animation_time: Timestamp,
}

#[derive(Default)]
pub(crate) struct Measures {
    pub statistics: Statistics,
    pending: VecDeque<Pending>,
    shown: VecDeque<Shown>,
    measured: VecDeque<FrameMeasures>,
    /// `None` after an interruption.
    on_screen: Option<OnScreen>,
    /// The newest frame before the last interruption.
    interrupted_after: u64,
}

impl Measures {
    pub fn presented(&mut self, frame: Pending) {
        // All at once, so that no later frame allocates.
        self.shown.reserve_exact(HISTORY - self.shown.len());
        self.measured.reserve_exact(HISTORY - self.measured.len());
        self.pending.reserve_exact(MOST_PENDING - self.pending.len());
        if self.pending.len() == MOST_PENDING {
            self.give_up_reports();
        }
        self.pending.push_back(frame);
    }

    /// The gap that follows the frames so far is not the application's lateness.
    pub fn interrupt(&mut self) {
        self.on_screen = None;
        self.interrupted_after = self.pending.back().map_or(0, |frame| frame.frame);
    }

    /// No report will come for the frames so far.
    pub fn give_up_reports(&mut self) {
        for frame in self.pending.drain(..) {
            push(&mut self.measured, HISTORY, frame.unreported());
        }
        self.interrupt();
    }

    pub fn record(&mut self, report: Report, refresh: Option<Refresh>) {
        let Some(place) = self.pending.iter().position(|frame| frame.frame == report.frame) else {
            return;
        };
        // Reports come in order, and some drivers give none for a dropped frame.
        for index in 0..=place {
            let Some(frame) = self.pending.pop_front() else { return };
            let mut measures = frame.unreported();
            measures.rendered = report.rendered.filter(|_| index == place);
            let dropped = self.statistics.frames_dropped.get_or_insert(0);
            match report.displayed {
                Displayed::At(time) | Displayed::By(time) if index == place => {
                    self.show(&frame, time, refresh, &mut measures);
                }
                _ if frame.is_unreported => self.on_screen = None,
                _ => (*dropped, measures.is_dropped) = (*dropped + 1, true),
            }
            push(&mut self.measured, HISTORY, measures);
        }
    }

    fn show(
        &mut self,
        frame: &Pending,
        time: Timestamp,
        refresh: Option<Refresh>,
        measures: &mut FrameMeasures,
    ) {
        let animation_time = frame.predicted.unwrap_or(frame.start);
        measures.displayed = Some(time);
        let follows = |it: OnScreen| (it.since..=it.since + LONGEST_STAY).contains(&time);
        let is_credible = self.on_screen.is_none_or(follows);
        if let Some(previous) = self.on_screen.filter(|_| is_credible) {
            let animated = animation_time.seconds_since(previous.animation_time);
            measures.animation_error = Some(animated - time.seconds_since(previous.since));
            if let Some(refresh) = refresh.filter(|refresh| !refresh.is_variable) {
                measures.missed_refreshes = missed(frame, previous.since, time, refresh.duration);
            }
            if let Some(record) = self.measured.iter_mut().rfind(|it| it.frame == previous.frame) {
                record.displayed_time = Some(time.since(previous.since));
            }
        }
        if refresh.is_some() {
            let total = self.statistics.missed_refreshes.get_or_insert(0);
            *total = total.saturating_add(measures.missed_refreshes);
        }
        self.on_screen = (is_credible && frame.frame > self.interrupted_after)
            .then_some(OnScreen { frame: frame.frame, since: time, animation_time });
        let shown = Shown { frame: frame.frame, time, target: frame.target };
        self.statistics.last_shown = Some(shown);
        push(&mut self.shown, HISTORY, shown);
    }

    pub fn take_shown(&mut self) -> impl Iterator<Item = Shown> + use<'_> {
        self.shown.drain(..)
    }

    /// The frame on screen stays behind, as its displayed time is not yet known.
    pub fn take_measured(&mut self) -> impl Iterator<Item = FrameMeasures> + use<'_> {
        let open = self.on_screen.map_or(u64::MAX, |on_screen| on_screen.frame);
        let complete = self.measured.partition_point(|record| record.frame < open);
        self.measured.drain(..complete)
    }
}

fn push<T>(queue: &mut VecDeque<T>, limit: usize, item: T) {
    if queue.len() == limit {
        queue.pop_front();
    }
    queue.push_back(item);
}

/// The refreshes between two frames, beyond those that a target or the frame rate asked for.
fn missed(frame: &Pending, previous: Timestamp, shown: Timestamp, refresh: Duration) -> u64 {
    let rounded = |duration| nanos(duration + refresh / 2) / nanos(refresh);
    let intended = match frame.target {
        Some(target) => nanos(target.since(previous)).div_ceil(nanos(refresh)),
        None => rounded(frame.interval),
    };
    rounded(shown.since(previous)).saturating_sub(intended.max(1))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ms(milliseconds: u64) -> Timestamp {
        Timestamp::from_nanos(milliseconds * 1_000_000)
    }

    /// Presents a frame that starts every 10 ms, and reports it unless `shown` is `None`.
    fn run(measures: &mut Measures, frame: u64, target: Option<u64>, shown: Option<Displayed>) {
        let (start, interval) = (ms(frame * 10), Duration::ZERO);
        let (presented, target) = (ms(frame * 10 + 2), target.map(ms));
        measures.presented(Pending {
            frame,
            start,
            presented,
            predicted: None,
            target,
            interval,
            is_unreported: false,
        });
        if let Some(displayed) = shown {
            let refresh = Refresh::new(Duration::from_millis(10), false);
            measures.record(Report { frame, rendered: None, displayed }, refresh);
        }
    }

    #[test]
    fn each_measure_follows_its_definition() {
        let (mut measures, at) = (Measures::default(), |time| Some(Displayed::At(ms(time))));
        // On time; two late; dropped, with a report and without; held back by its own target.
        run(&mut measures, 1, None, at(20));
        run(&mut measures, 2, None, at(30));
        run(&mut measures, 3, None, at(60));
        run(&mut measures, 4, None, Some(Displayed::Never));
        run(&mut measures, 5, None, None);
        run(&mut measures, 6, Some(105), at(110));
        run(&mut measures, 7, None, at(120));

        let millis = |duration: Option<Duration>| duration.map(|duration| duration.as_millis());
        let rows: Vec<_> = (measures.take_measured())
            .map(|frame| {
                let error = frame.animation_error.map(|seconds| (seconds * 1e3).round() as i32);
                let times =
                    [frame.display_latency(), frame.until_displayed(), frame.displayed_time];
                (times.map(millis), error, frame.missed_refreshes)
            })
            .collect();
        assert_eq!(
            rows,
            [
                ([Some(10), Some(8), Some(10)], None, 0),
                ([Some(10), Some(8), Some(30)], Some(0), 0),
                ([Some(30), Some(28), Some(50)], Some(-20), 2),
                ([None; 3], None, 0),
                ([None; 3], None, 0),
                ([Some(50), Some(48), Some(10)], Some(-20), 0),
            ]
        );
        let Statistics { missed_refreshes, frames_dropped, .. } = measures.statistics;
        assert_eq!((missed_refreshes, frames_dropped), (Some(2), Some(2)));
        assert!(measures.take_shown().map(|shown| shown.frame).eq([1, 2, 3, 6, 7]));
    }

    #[test]
    fn an_absurd_display_time_is_no_miss() {
        for absurd in [1, u64::MAX / 2] {
            let mut measures = Measures::default();
            let times = [ms(9020), Timestamp::from_nanos(absurd), ms(9040), ms(9050), ms(9070)];
            for (frame, time) in (1..).zip(times) {
                run(&mut measures, frame, None, Some(Displayed::At(time)));
            }
            assert_eq!(measures.statistics.missed_refreshes, Some(1));
        }
    }

    #[test]
    fn an_interruption_is_no_miss_even_if_a_report_straddles_it() {
        let mut measures = Measures::default();
        run(&mut measures, 1, None, None);
        measures.interrupt();
        measures
            .record(Report { frame: 1, rendered: None, displayed: Displayed::At(ms(20)) }, None);
        run(&mut measures, 2, None, Some(Displayed::At(ms(900))));
        assert_eq!(measures.statistics.missed_refreshes, Some(0));
    }
}
