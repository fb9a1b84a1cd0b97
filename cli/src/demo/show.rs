//! The running demo, frame by frame.

use std::time::Duration;

use anyhow::Result;
use vblank::{Acquired, Context, Fallback, Frame, Granted, PresentMode, Presenter};
use winit::window::Fullscreen;

use super::args::{Args, Space};
use super::painter::Painter;
use super::report;
use super::scene::{BACKGROUND, Scene};
use crate::window::{Flow, Place};

pub struct Show<'a> {
    pub args: &'a Args,
    pub presenter: Presenter,
    painter: Painter,
    pub place: Place,
    pub scene: Scene,
    pub mode: PresentMode,
    pub space: Space,
    pub is_paced: bool,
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
        let (mode, space, is_paced, wants_exclusive) =
            (args.mode, args.color_space, args.pace, args.wants_exclusive());
        let mut show = Self {
            args,
            presenter,
            painter,
            place,
            scene: Scene::new(),
            mode,
            space,
            is_paced,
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
        if self.is_paced {
            self.presenter.pace()?;
        }
        let lines = if self.args.color.is_none() { report::overlay(self) } else { Vec::new() };
        let needs_screen = match self.presenter.acquire()? {
            Acquired::Frame(mut frame) => {
                self.scene.tick();
                aim(&mut frame, self.args.target_fps);
                let layers = if self.args.color.is_none() {
                    self.scene.layers(frame.image().extent, &lines)
                } else {
                    Vec::new()
                };
                // On Wayland this holds redraws back while the window is hidden, when FIFO would block.
                self.place
                    .window
                    .iter()
                    .filter(|_| frame.granted().mode.is_fifo())
                    .for_each(|window| window.pre_present_notify());
                self.painter.paint(frame, self.args.color.unwrap_or(BACKGROUND), &layers)?;
                false
            }
            nothing => matches!(nothing, Acquired::NotExclusive),
        };
        if needs_screen {
            self.presenter.acquire_exclusive()?;
        }
        self.announce_changes();
        self.place.window.iter().for_each(|window| window.request_redraw());
        Ok(Flow::Continue)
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
                Fallback::Timing if self.args.target_fps.is_none() => {}
                _ => eprintln!("note: {fallback}"),
            }
        }
        self.granted = Some(granted.clone());
    }
}

/// Spaces frames evenly, counting from the last one that is known to have been shown.
fn aim(frame: &mut Frame<'_>, rate: Option<u32>) {
    if let (Some(rate), Some(shown)) = (rate, frame.presenter().statistics().last_shown) {
        let ahead = Duration::from_secs(frame.id().saturating_sub(shown.frame)) / rate;
        frame.set_target_time(
            shown
                .target
                .filter(|&target| shown.time.since(target) < Duration::from_secs(1) / rate)
                .unwrap_or(shown.time)
                + ahead,
        );
    }
}
