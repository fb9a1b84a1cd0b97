//! Waits for a fence that nothing has been asked to signal.
//!
//! That is valid, as another thread may yet submit it. So it is misuse only once it has gone on for
//! about a second, in the only thread that has ever used a queue, and only if the wait has no timeout
//! or an acquire has failed since the fence was reset.

use std::collections::BTreeMap;
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use vblank_vk::vk;

use super::findings::Findings;
use super::table::Rule;

/// A little under the timeout of one second that many programs give.
const PATIENCE: Duration = Duration::from_millis(900);

#[derive(Default)]
pub struct Stalls {
    submitter: Option<ThreadId>,
    has_several_submitters: bool,
    /// The fences that were reset and not used since, each with the result of an acquire that failed meanwhile.
    reset: BTreeMap<vk::Fence, Option<vk::Result>>,
    /// When a hopeless wait was first seen since the last use of a queue, in real time and the display's.
    since: Option<(Instant, Duration)>,
    is_reported: bool,
}

impl Stalls {
    pub fn queue_was_used(&mut self) {
        let thread = thread::current().id();
        self.has_several_submitters |= *self.submitter.get_or_insert(thread) != thread;
        (self.since, self.is_reported) = (None, false);
    }

    pub fn fence_was_reset(&mut self, fence: vk::Fence) {
        self.reset.entry(fence).or_default();
    }

    /// It has been passed to a command, or destroyed.
    pub fn forget_fence(&mut self, fence: vk::Fence) {
        self.reset.remove(&fence);
    }

    pub fn acquire_failed(&mut self, result: vk::Result) {
        self.reset.values_mut().for_each(|failure| *failure = Some(result));
    }

    /// Why nothing will signal this fence.
    pub fn explain(&self, fence: vk::Fence) -> String {
        match self.reset.get(&fence) {
            Some(Some(result)) => {
                format!("was reset, and never submitted after an acquire returned {result:?}")
            }
            Some(None) => "was reset and never submitted".into(),
            None => "was created unsignaled and never submitted".into(),
        }
    }

    /// Judges a wait that cannot end until this unused fence is signaled.
    pub fn check(
        &mut self,
        findings: &mut Findings,
        fence: vk::Fence,
        is_endless: bool,
        now: Duration,
    ) {
        let is_alone = !self.has_several_submitters
            && self.submitter.is_none_or(|it| it == thread::current().id());
        let follows_failure = self.reset.get(&fence).is_some_and(Option::is_some);
        if !is_alone || !(is_endless || follows_failure) || self.is_reported {
            return;
        }
        let (real, simulated) = *self.since.get_or_insert((Instant::now(), now));
        if real.elapsed().max(now - simulated) >= PATIENCE {
            self.is_reported = true;
            let detail = || format!("the program waits for a fence that {}", self.explain(fence));
            findings.add(Rule::FenceNeverSubmitted, detail).on(fence);
        }
    }
}
