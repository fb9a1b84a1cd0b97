//! What will become of the frames in flight.

use std::time::Duration;

use super::frames::Frames;
use super::lead::Lead;
use super::plan::Plan;
use super::scanout::Grid;
use super::work::Work;
use crate::clock::Timestamp;

/// How a finished frame reaches the screen.
#[derive(Clone, Copy, Debug)]
pub enum Path<'a> {
    /// At a vertical blank, if it is ready a lead before.
    Blanks { grid: Grid, lead: &'a Lead },
    /// After a delay, and a gap after the frame before. So it is with variable refresh, with
    /// tearing, and for all that is known when the blanks are not.
    Direct { delay: Duration, gap: Duration },
}

impl Path<'_> {
    /// When a frame that is ready at this time is expected on screen, with no queue before it.
    pub fn display_after(&self, ready: Timestamp) -> Timestamp {
        match *self {
            Self::Blanks { grid, lead } => grid.at_or_after(ready + lead.estimate()),
            Self::Direct { delay, .. } => ready + delay,
        }
    }

    fn display(&self, plan: &Plan, ready: Timestamp, previous: Timestamp) -> Timestamp {
        let target = plan.target.unwrap_or(Timestamp::ZERO);
        match *self {
            Self::Blanks { grid, lead } => {
                // A frame gets the benefit of the doubt: to give up its refresh is a certain miss.
                let earliest = grid.at_or_after(ready + lead.at_least());
                let own = plan.display.min(self.display_after(ready)).max(earliest);
                grid.nearest(own.max(target).max(previous + grid.period))
            }
            Self::Direct { gap, .. } => self.display_after(ready).max(target).max(previous + gap),
        }
    }
}

/// When the newest frame in flight will leave the GPU and reach the screen; zero without one.
#[derive(Clone, Copy, Debug)]
pub struct Forecast {
    pub rendered: Timestamp,
    pub displayed: Timestamp,
}

impl Forecast {
    /// Carries the last report forward through each later frame.
    pub fn new(frames: &Frames, work: &Work, path: Path<'_>, now: Timestamp) -> Self {
        let mut rendered = Timestamp::ZERO;
        let mut displayed = frames.last_shown.unwrap_or(Timestamp::ZERO);
        for frame in &frames.queued {
            let previous =
                if frame.is_learnt { rendered } else { rendered.max(frames.last_rendered) };
            let expected = (frame.submitted.max(previous) + work.gpu()).max(frame.rendered_after);
            rendered = frame.rendered_by.map_or(expected, |bound| bound.min(expected));
            displayed = path
                .display(&frame.plan, rendered.max(frame.presented), displayed)
                .max(displayed + frame.held_for);
        }
        for frame in &frames.started {
            rendered = (frame.plan.wake + work.cpu()).max(now).max(rendered) + work.gpu();
            displayed = path.display(&frame.plan, rendered, displayed);
        }
        Self { rendered, displayed }
    }
}
