//! When `SUBOPTIMAL` is worth a new swapchain. Some surfaces report it for every swapchain.

/// After a recreation for `SUBOPTIMAL`, this many optimal frames make it trigger recreation again.
const FRAMES_TO_TRUST: u32 = 30;
/// So do this many reports, and four times as many each further time.
const REPORTS_TO_RETRY: u64 = 600;
/// The most reports between two surface queries, each of which may be a round trip to the server.
const REPORTS_TO_QUERY: u64 = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SuboptimalStep {
    Ignore,
    /// Plan again if the surface's extent or transform has changed.
    QuerySurface,
    Recreate,
}

#[derive(Debug, Default)]
pub struct Suboptimal {
    /// How many swapchains in a row were replaced for being suboptimal.
    recreations: u32,
    optimal_frames: u32,
    reports: u64,
}

impl Suboptimal {
    #[inline]
    pub fn count_optimal_frame(&mut self) {
        self.optimal_frames = self.optimal_frames.saturating_add(1);
    }

    pub fn report(&mut self, is_expected: bool) -> SuboptimalStep {
        self.reports += 1;
        let is_retry_due = |failures| {
            self.reports >= REPORTS_TO_RETRY.saturating_mul(4u64.saturating_pow(failures))
        };
        let is_trusted = self.optimal_frames >= FRAMES_TO_TRUST
            || self.recreations.checked_sub(1).is_none_or(is_retry_due);
        if is_trusted && !is_expected {
            return SuboptimalStep::Recreate;
        }
        self.optimal_frames = 0;
        let is_early = !is_expected && self.reports.is_power_of_two();
        if is_early || self.reports.is_multiple_of(REPORTS_TO_QUERY) {
            SuboptimalStep::QuerySurface
        } else {
            SuboptimalStep::Ignore
        }
    }

    /// A new swapchain has taken over.
    pub fn restart(&mut self, was_suboptimal: bool) {
        let recreations = match was_suboptimal {
            true if self.optimal_frames < FRAMES_TO_TRUST => self.recreations + 1,
            _ => u32::from(was_suboptimal),
        };
        *self = Self { recreations, ..Self::default() };
    }
}
