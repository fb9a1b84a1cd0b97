//! Programs that go on using a swapchain that can never work again.
//!
//! A few more calls are valid, as when another thread is about to recreate it. So it is misuse only
//! after many with no sign of recovery, and once a second has passed or the device is destroyed.

use std::time::{Duration, Instant};

use vblank_vk::vk;

use super::findings::Findings;
use super::table::Rule;

const MANY_CALLS: u64 = 16;
const PATIENCE: Duration = Duration::from_secs(1);

struct Streak {
    swapchain: vk::SwapchainKHR,
    rule: Rule,
    result: vk::Result,
    calls: u64,
    since: Instant,
    is_reported: bool,
}

#[derive(Default)]
pub struct Recovery {
    streak: Option<Streak>,
}

impl Recovery {
    /// The program has queried a surface or created a swapchain.
    pub fn saw_attempt(&mut self) {
        self.streak = None;
    }

    /// Takes the result of an acquire or a present.
    pub fn saw_result(
        &mut self,
        findings: &mut Findings,
        swapchain: vk::SwapchainKHR,
        result: vk::Result,
    ) {
        let rule = match result {
            vk::Result::ERROR_OUT_OF_DATE_KHR => Rule::OutOfDateIgnored,
            vk::Result::ERROR_SURFACE_LOST_KHR => Rule::SurfaceLostIgnored,
            _ => return,
        };
        let first = || Streak {
            swapchain,
            rule,
            result,
            calls: 0,
            since: Instant::now(),
            is_reported: false,
        };
        let streak = self.streak.get_or_insert_with(first);
        streak.calls += u64::from(streak.swapchain == swapchain);
        if streak.since.elapsed() >= PATIENCE {
            self.conclude(findings);
        }
    }

    /// Judges the calls so far, as no recovery is to be expected any more.
    pub fn conclude(&mut self, findings: &mut Findings) {
        let Some(streak) =
            self.streak.as_mut().filter(|it| it.calls >= MANY_CALLS && !it.is_reported)
        else {
            return;
        };
        streak.is_reported = true;
        let Streak { swapchain, rule, result, calls, .. } = *streak;
        let detail = || {
            format!(
                "{calls} acquires and presents in a row returned {result:?}, and the program neither \
             queried the surface nor created a swapchain"
            )
        };
        findings.add(rule, detail).on(swapchain);
    }
}
