//! One row of a timeline.

use std::time::Duration;

use super::run::{Fate, Frame, Run, Totals};
use super::symbols::Svg;
use super::{COLORS, LANE, LEFT, PRESENTS, RIGHT, SCREEN, WIDTH};
use crate::Mode;
use crate::report::{milliseconds, refresh_start};

/// A stretch of time, drawn across the picture.
pub struct Lane {
    pub top: f64,
    pub start: Duration,
    pub period: Duration,
    pub refreshes: u32,
}

impl Lane {
    fn end(&self) -> Duration {
        self.start + self.period * self.refreshes
    }

    fn has(&self, time: Duration) -> bool {
        (self.start..self.end()).contains(&time)
    }

    fn x(&self, time: Duration) -> f64 {
        let along = time.saturating_sub(self.start).div_duration_f64(self.end() - self.start);
        LEFT + (RIGHT - LEFT) * along.min(1.0)
    }

    pub fn draw(&self, svg: &mut Svg, run: &Run, is_first: bool) {
        let (top, strip) = (self.top, self.top + SCREEN);
        if is_first {
            put!(svg, r##"<path stroke="#ddd" d="M16 {top}H{}"/>"##, WIDTH - 16.0);
            self.captions(svg, run);
        }
        let since = self.start - run.start;
        if !since.is_zero() {
            let y = top + if is_first { 78.0 } else { 24.0 };
            svg.text(16.0, y, "", &format!("from {:.0} ms", milliseconds(since)));
        }
        svg.text(LEFT - 8.0, top + PRESENTS + 3.0, "side", "present");
        svg.text(LEFT - 8.0, strip + 15.0, "side", "screen");
        let blanks = (0..=self.refreshes).map(|refresh| self.start + self.period * refresh);
        blanks.clone().for_each(|time| svg.blank(self.x(time), top + 6.0, LANE - 10.0));

        let last_refresh_end = refresh_start(run.end, self.period) + self.period;
        let mut numbers = Vec::new();
        for frame in &run.frames {
            let Fate::Shown { at, until, .. } = frame.fate else { continue };
            let [from, to] = [at, until.unwrap_or(last_refresh_end)].map(|time| self.x(time));
            if to - from > 0.2 {
                svg.block([from, to], strip, color(frame));
                numbers.extend(
                    (to - from > 22.0).then_some((from.midpoint(to.min(from + 30.0)), frame)),
                );
            }
        }
        for time in blanks.filter(|&time| self.has(time) && time < run.end) {
            let covers = |from, count| {
                time >= from
                    && (time - from).as_nanos() < self.period.as_nanos() * u128::from(count)
            };
            match run.idle.iter().find(|idle| covers(idle.from, idle.count)) {
                Some(idle) if idle.rescanned => svg.rescan(self.x(time), strip),
                Some(_) => {
                    let changes = run.frames.iter().filter_map(shown_at).find(|&at| at > time);
                    let until = changes.unwrap_or(Duration::MAX).min(time + self.period);
                    svg.block([self.x(time), self.x(until)], strip, "url(#again)");
                }
                None => {}
            }
        }
        for (x, frame) in numbers {
            svg.text(x, strip + 15.5, "number", &frame.number.to_string());
        }
        self.presents(svg, run);
        self.alarms(svg, run);
    }

    /// Marks each fault and misuse. Those that are too close for a label each share one.
    fn alarms(&self, svg: &mut Svg, run: &Run) {
        let mut labels = Vec::<(f64, String)>::new();
        for &(time, name) in run.alarms.iter().filter(|alarm| self.has(alarm.0)) {
            let x = self.x(time);
            match labels.last_mut().filter(|(from, text)| x < from + 7.0 * text.len() as f64) {
                Some((_, text)) if text.contains(name) => {}
                Some((_, text)) => *text += &format!(", {name}"),
                None => labels.push((x, format!("\u{25bc} {name}"))),
            }
        }
        for (x, text) in labels {
            svg.text(x - 4.0, self.top + 9.0, "bad", &text);
        }
    }

    fn presents(&self, svg: &mut Svg, run: &Run) {
        let (y, strip) = (self.top + PRESENTS, self.top + SCREEN);
        let is_crowded = run.frames.iter().filter(|it| self.has(it.presented)).count() > 60;
        let mut last_x = 0.0;
        for frame in &run.frames {
            let x = self.x(frame.presented);
            // Thousands of frames a second would only blot each other out.
            let is_hidden = is_crowded && x - last_x < 6.0 && self.has(frame.presented);
            let is_whole = matches!(frame.fate, Fate::Shown { torn: false, .. });
            if is_hidden && !is_whole {
                continue;
            }
            last_x = x;
            if let Fate::Shown { at, torn, .. } = frame.fate
                && self.has(at)
            {
                let (to, color) = (self.x(at), color(frame));
                put!(
                    svg,
                    r#"<path stroke="{color}" stroke-width="1.6" d="M{x:.1} {y}L{to:.1} {strip}"/>"#
                );
                if run.mode == Mode::SharedDemand {
                    svg.rescan(to, strip);
                }
                if torn {
                    svg.tear(to, strip);
                }
            }
            if !self.has(frame.presented) {
                continue;
            }
            let is_lost = matches!(frame.fate, Fate::Dropped | Fate::Failed);
            svg.dot(
                x,
                y,
                if is_crowded { 2.0 } else { 7.5 },
                if is_lost { "#aaa" } else { color(frame) },
            );
            if !is_crowded {
                svg.text(x, y + 3.2, "number", &(frame.number % 100).to_string());
                if matches!(frame.fate, Fate::Dropped) {
                    svg.cross(x, y + 17.0);
                }
            }
        }
    }

    fn captions(&self, svg: &mut Svg, run: &Run) {
        svg.text(16.0, self.top + 26.0, "mode", run.mode.name());
        let aimed = run.frames.iter().any(|frame| frame.has_target);
        for (row, line) in (0..).zip(gist(run.mode, aimed)) {
            svg.text(16.0, self.top + 44.0 + 14.0 * f64::from(row), "", line);
        }
        let Totals { dropped, torn, repeated, .. } = run.totals;
        let counts = [(dropped, "dropped"), (torn, "torn"), (repeated, "repeated")];
        let x = RIGHT + 14.0;
        for (row, (count, what)) in (0..).zip(counts) {
            let class = if count > 0 { "bad" } else { "" };
            svg.text(x, self.top + 24.0 + 15.0 * f64::from(row), class, &format!("{count} {what}"));
        }
        svg.text(
            x,
            self.top + 69.0,
            "",
            &format!("{:.1} ms latency", milliseconds(run.totals.mean_latency())),
        );
    }
}

fn shown_at(frame: &Frame) -> Option<Duration> {
    if let Fate::Shown { at, .. } = frame.fate { Some(at) } else { None }
}

fn color(frame: &Frame) -> &'static str {
    COLORS[(frame.number % COLORS.len() as u64) as usize]
}

fn gist(mode: Mode, aimed: bool) -> [&'static str; 2] {
    match mode {
        Mode::Immediate => ["Shown at once,", "wherever the scan is"],
        Mode::Mailbox => ["The newest frame", "at each blank"],
        Mode::Fifo => ["Every frame, in turn;", "the program waits"],
        Mode::FifoRelaxed => ["As fifo, but a late frame", "does not wait"],
        Mode::FifoLatestReady if aimed => ["The newest frame whose", "target time has come"],
        Mode::FifoLatestReady => ["The newest ready frame", "at each blank"],
        Mode::SharedDemand => ["One image, read", "only after a present"],
        Mode::SharedContinuous => ["One image, read", "at every refresh"],
    }
}
