//! `vblank demo`.

mod args;
mod color;
mod font;
mod frame_log;
mod graph;
mod keys;
mod painter;
mod report;
mod scene;
mod show;
mod tally;

use anyhow::Result;
use winit::event::WindowEvent;

pub use self::args::Args;
use self::show::Show;
use crate::output;
use crate::window::{self, Flow, Place, SurfaceKind, WindowHandler};

struct Demo<'a> {
    args: &'a Args,
    show: Option<Show<'a>>,
    summary: Option<String>,
}

pub fn run(args: &Args) -> Result<()> {
    let mut demo = Demo { args, show: None, summary: None };
    let outcome = if args.surface == Some(SurfaceKind::Headless) {
        demo.run_headless()
    } else {
        window::host(window::connect(args.surface)?, args.size, true, &mut demo)
    };
    demo.stop();
    // What was presented before a fault is worth knowing too.
    output::print(demo.summary.as_deref().unwrap_or_default()).and(outcome)
}

impl Demo<'_> {
    fn run_headless(&mut self) -> Result<()> {
        self.start(Place::headless(self.args.size))?;
        while self.handle(WindowEvent::RedrawRequested)? == Flow::Continue {}
        Ok(())
    }
}

impl WindowHandler for Demo<'_> {
    fn start(&mut self, place: Place) -> Result<Flow> {
        self.show = Some(Show::new(self.args, place)?);
        Ok(Flow::Continue)
    }

    fn handle(&mut self, event: WindowEvent) -> Result<Flow> {
        let Some(show) = &mut self.show else { return Ok(Flow::Stop) };
        match event {
            WindowEvent::RedrawRequested => return show.frame(),
            WindowEvent::CloseRequested | WindowEvent::Destroyed => return Ok(Flow::Stop),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. }
                if event.state.is_pressed() && !event.repeat =>
            {
                return Ok(show.press(&event.logical_key));
            }
            WindowEvent::Resized(size) => show.presenter.resize(size.into()),
            WindowEvent::Occluded(is_occluded) => show.presenter.set_hidden(is_occluded),
            WindowEvent::Focused(true) if show.wants_exclusive => {
                show.presenter.acquire_exclusive()?;
            }
            _ => {}
        }
        Ok(Flow::Continue)
    }

    fn stop(&mut self) {
        if let Some(show) = self.show.take() {
            self.summary = Some(if self.args.json {
                format!("{}\n", report::json(&show))
            } else {
                output::printable(&report::sentence(&show))
            });
        }
    }
}
