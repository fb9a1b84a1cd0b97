//! What the application is told about its frames.

use std::time::Duration;

use crate::clock::Timestamp;

/// A frame that reached the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shown {
    /// Its [`Frame::id`](crate::Frame::id).
    pub frame: u64,
    /// When it appeared.
    pub time: Timestamp,
    /// When it was [asked](crate::Frame::set_target_time) to appear.
    pub target: Option<Timestamp>,
}

/// One frame's way from its start to the screen, with the measures that PresentMon defines.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FrameMeasures {
    /// Its [`Frame::id`](crate::Frame::id).
    pub frame: u64,
    /// When it was started: by the pacer, by [`pace`](crate::Presenter::pace), or else by the
    /// return of the previous present.
    pub start: Timestamp,
    /// When `vkQueuePresentKHR` was called.
    pub presented: Timestamp,
    /// When the GPU finished it, or the first time that it was seen to have.
    pub rendered: Option<Timestamp>,
    /// Its [predicted display time](crate::FrameStart::predicted_display_time).
    pub predicted: Option<Timestamp>,
    /// When it appeared; `None` if it was dropped, or nothing was reported.
    pub displayed: Option<Timestamp>,
    /// Whether it is known never to have appeared.
    pub is_dropped: bool,
    /// How long it stayed on screen, if both it and the next frame were seen to appear.
    pub displayed_time: Option<Duration>,
    /// In seconds, the animation's step from the previous frame shown, less the display's step.
    /// The animation is taken to follow `predicted`, or `start` without that.
    pub animation_error: Option<f64>,
    /// For how many refreshes longer than intended the previous frame stayed.
    pub missed_refreshes: u64,
}

impl FrameMeasures {
    /// From its start until it appeared.
    pub fn display_latency(&self) -> Option<Duration> {
        self.displayed.filter(|&time| time >= self.start).map(|time| time.since(self.start))
    }

    /// From its present until it appeared.
    pub fn until_displayed(&self) -> Option<Duration> {
        self.display_latency().and(self.displayed).map(|time| time.since(self.presented))
    }

    /// In seconds, how much later than predicted it appeared.
    pub fn prediction_error(&self) -> Option<f64> {
        Some(self.displayed?.seconds_since(self.predicted?))
    }
}

/// A presenter's running totals. What is optional needs a [`TimingSource`](crate::TimingSource).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Frames that the driver accepted.
    pub frames_presented: u64,
    /// Swapchains created, the first included.
    pub swapchains_created: u64,
    /// Changes of present mode that needed no new swapchain.
    pub switches_in_place: u64,
    /// Retired swapchains that are not yet destroyed.
    pub swapchains_retiring: usize,
    /// The time from one refresh to the next; with a variable refresh rate, the shortest.
    pub refresh_duration: Option<Duration>,
    /// The latest frame that is known to have been shown.
    pub last_shown: Option<Shown>,
    /// Refreshes that repeated a frame because the next was late. A variable refresh rate has none.
    pub missed_refreshes: Option<u64>,
    /// Frames that were presented and never shown.
    pub frames_dropped: Option<u64>,
}
