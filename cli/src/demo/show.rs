//! The running demo, frame by frame.

use std::time::{Duration, Instant};

use anyhow::Result;
use vblank::{Acquired, Context, Fallback, Frame, Granted, PresentMode, Presenter, Timestamp};
use winit::window::Fullscreen;

use super::args::{Args, PacingChoice, Space};
use super::frame_log::FrameLog;
use super::graph::Graph;
use super::painter::Painter;
use super::report;
use super::scene::{BACKGROUND, Scene};
use super::tally::Tally;
use crate::window::{Flow, Place};

/// Display times that are this far from the system's clock are on another.
const FOREIGN_CLOCK: Duration = Duration::from_secs(10);

pub struct Show<'a> {
    pub args: &'a Args,
    pub presenter: Presenter,
    painter: Painter,
    pub place: Place,
    pub scene: Scene,
    pub mode: PresentMode,
    pub space: Space,
    pub pacing: PacingChoice,
    pub calls_pace: bool,
    pub tally: Tally,
    log: Option<FrameLog>,
    target: Option<Timestamp>,
    pub wants_exclusive: bool,
    /// The last swapchain that there was, which a fault does not take away.
    pub granted: Option<Granted>,
}

impl<'a> Show<'a> {
    pub fn new(args: &'a Args, place: Place) -> Result<Self> {
        let builder = args
            .device
            .into_iter()
            .fold(Context::builder().application_name(c"vblank"), |builder, index| {
                builder.adapter(index)
            });
        let presenter = place.presenter(&builder, args.config())?;
        let painter = Painter::new(presenter.context());
        let wants_exclusive = args.wants_exclusive();
        let mut show = Self {
            args,
            presenter,
            painter,
            place,
            scene: Scene::new(),
            mode: args.mode,
            space: args.color_space,
            pacing: args.pacing,
            calls_pace: args.pace,
            tally: Tally::default(),
            target: None,
            log: args.frame_log.as_deref().map(FrameLog::create).transpose()?,
            wants_exclusive,
            granted: None,
        };
        // A driver grants the screen only to a window that covers it.
        if wants_exclusive && show.offers_exclusive() {
            show.set_full_screen(true);
        }
        show.announce_changes();
        show.place.window.iter().for_each(|window| window.request_redraw());
        Ok(show)
    }

    pub fn offers_exclusive(&self) -> bool {
        self.presenter.support().is_ok_and(|support| support.exclusive)
    }

    pub fn set_full_screen(&self, is_full: bool) {
        self.place.window.iter().for_each(|window| {
            window.set_fullscreen(is_full.then_some(Fullscreen::Borderless(None)))
        });
    }

    pub fn frame(&mut self) -> Result<Flow> {
        if self
            .args
            .frames
            .is_some_and(|frames| self.presenter.statistics().frames_presented >= frames)
        {
            return Ok(Flow::Stop);
        }
        // The figures are older than any input, so they need not add to the latency.
        let figures = self.args.color.is_none().then(|| (report::overlay(self), self.graphs()));
        if self.calls_pace {
            self.presenter.pace()?;
        }
        let start = self.presenter.wait_for_frame()?;
        let needs_screen = match self.presenter.acquire()? {
            Acquired::Frame(mut frame) => {
                self.scene.tick(start.predicted_display_time());
                keep_busy(self.args.work);
                self.target = foreign_target(&frame, self.args.target_fps, self.target);
                self.target.into_iter().for_each(|target| frame.set_target_time(target));
                let layers = figures.map_or_else(Vec::new, |(lines, graphs)| {
                    self.scene.layers(frame.image().extent, &lines, &graphs)
                });
                self.painter.paint(frame, self.args.color.unwrap_or(BACKGROUND), &layers)?;
                false
            }
            nothing => matches!(nothing, Acquired::NotExclusive),
        };
        if needs_screen {
            self.presenter.acquire_exclusive()?;
        }
        for frame in self.presenter.take_measures() {
            self.tally.add(frame);
            self.log.iter_mut().try_for_each(|log| log.add(&frame))?;
        }
        self.announce_changes();
        self.place.window.iter().for_each(|window| window.request_redraw());
        Ok(Flow::Continue)
    }

    fn graphs(&self) -> Vec<Graph> {
        if self.tally.recent.is_empty() {
            return vec![self.scene.frame_times()];
        }
        Graph::of_measures(&self.tally, self.presenter.statistics().refresh_duration)
    }

    /// Says so when a requested setting turns out to be unsupported.
    fn announce_changes(&mut self) {
        let Some(granted) =
            self.presenter.granted().filter(|&granted| Some(granted) != self.granted.as_ref())
        else {
            return;
        };
        let known = self.granted.as_ref().map_or(&[][..], |known| &known.fallbacks);
        for fallback in granted.fallbacks.iter().filter(|fallback| !known.contains(fallback)) {
            match fallback {
                Fallback::Mode(_) | Fallback::ModeUsage(_) => {
                    eprintln!("note: {fallback}; falling back to {}", granted.mode)
                }
                // The demo asks for these by itself.
                Fallback::NotSwitchable(_) => {}
                Fallback::Timing if self.pacing == PacingChoice::Off => {}
                _ => eprintln!("note: {fallback}"),
            }
        }
        self.granted = Some(granted.clone());
    }
}

fn keep_busy(work: Duration) {
    let start = Instant::now();
    while start.elapsed() < work {
        std::hint::spin_loop();
    }
}

/// A simulator's virtual clock is not the one that the pacer sleeps on, so there the rate is kept
/// by target times. Returns the frame's target, given the previous frame's.
fn foreign_target(
    frame: &Frame<'_>,
    rate: Option<f64>,
    previous: Option<Timestamp>,
) -> Option<Timestamp> {
    let (period, now) = (Duration::from_secs_f64(rate?.recip()), Timestamp::now());
    let shown = frame.presenter().statistics().last_shown?;
    if shown.time.since(now).max(now.since(shown.time)) < FOREIGN_CLOCK {
        return None;
    }
    // A target that lies on a blank could be rounded past it.
    let queued = frame.id().saturating_sub(shown.frame) as f64;
    let afresh = shown.time + period.mul_f64(queued) - Duration::from_millis(1);
    Some(
        previous
            .filter(|&previous| previous > shown.time - period)
            .map_or(afresh, |it| it + period),
    )
}
