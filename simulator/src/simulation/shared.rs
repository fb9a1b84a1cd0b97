//! The lock on a simulator's state, and waiting without it.

use std::ops::{Deref, DerefMut};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::state::State;
use super::windows::Windows;
use crate::event::{Sink, call};
use crate::{Builder, EventKind};

/// A wait this short is a poll.
const POLL: Duration = Duration::from_micros(100);
/// A longer timeout means for ever, and must not use up the virtual clock.
pub const FOREVER: Duration = Duration::from_secs(24 * 60 * 60);
/// How often a sleeper looks again, whatever it expects.
const NAP: Duration = Duration::from_millis(20);
/// A wait that lasts this long in real time is recorded.
const BLOCKED_AFTER: Duration = Duration::from_secs(1);

pub struct Shared {
    state: Mutex<State>,
    changed: Condvar,
    pub windows: Windows,
}

/// The state as it is now. What the judge has found is recorded before the lock is released, and so
/// on the thread that was judged.
pub struct Locked<'a>(MutexGuard<'a, State>);

impl Shared {
    pub fn new(settings: &Builder, sink: Option<Box<dyn Sink>>) -> Self {
        Self {
            state: Mutex::new(State::new(settings, sink)),
            changed: Condvar::new(),
            windows: Windows::default(),
        }
    }

    pub fn lock(&self) -> Locked<'_> {
        Locked(self.caught_up())
    }

    /// Makes a change that another thread may be waiting for.
    pub fn change<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let answer = change(&mut self.lock());
        self.changed.notify_all();
        answer
    }

    pub fn sleep(&self, time: Duration) {
        if self.lock().time.is_virtual() {
            self.change(|state| state.pass(time));
        } else {
            std::thread::sleep(time);
        }
    }

    /// Asks until there is an answer or `timeout` nanoseconds have passed. On the virtual clock they
    /// pass at once. `describe` says what is being waited for, should that take long.
    pub fn wait<T>(
        &self,
        timeout: u64,
        describe: impl Fn(&State) -> String,
        mut ask: impl FnMut(&mut State) -> Option<T>,
    ) -> Option<T> {
        let (mut state, mut watch) = (self.caught_up(), BlockWatch::start());
        let limit = Some(Duration::from_nanos(timeout)).filter(|&limit| limit <= FOREVER);
        let deadline = limit.map(|limit| state.now() + limit);
        let answer = loop {
            let (answer, now) = (ask(&mut state), state.now());
            state.record_findings();
            if answer.is_some() {
                break answer;
            }
            if deadline.is_some_and(|deadline| deadline <= now) {
                if limit < Some(POLL) {
                    state.poll();
                }
                break None;
            }
            let next = state.next_change().into_iter().chain(deadline).min();
            if let Some(next) = next.filter(|_| state.time.is_virtual()) {
                state.pass(next - now);
                if state.now() < next {
                    break None; // Time itself has run out.
                }
            } else {
                watch.look(&mut state, &describe);
                state = self.nap(state, next.map(|next| next - now));
            }
        };
        watch.end(&mut state);
        answer
    }

    /// Asks until there is an answer, and never moves the virtual clock. It is for the simulator's own threads.
    pub fn observe<T>(&self, mut ask: impl FnMut(&State) -> Option<T>) -> T {
        let mut state = self.caught_up();
        loop {
            if let Some(answer) = ask(&state) {
                return answer;
            }
            let next = state
                .next_change()
                .filter(|_| !state.time.is_virtual())
                .map(|next| next - state.now());
            state = self.nap(state, next);
        }
    }

    fn nap<'a>(
        &self,
        state: MutexGuard<'a, State>,
        at_most: Option<Duration>,
    ) -> MutexGuard<'a, State> {
        let woken = self.changed.wait_timeout(state, at_most.map_or(NAP, |it| it.min(NAP)));
        catch_up(woken.unwrap_or_else(PoisonError::into_inner).0)
    }

    fn caught_up(&self) -> MutexGuard<'_, State> {
        catch_up(self.state.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

fn catch_up(mut state: MutexGuard<'_, State>) -> MutexGuard<'_, State> {
    if !state.time.is_virtual() {
        state.pass(Duration::ZERO);
    }
    state
}

impl Deref for Locked<'_> {
    type Target = State;

    fn deref(&self) -> &State {
        &self.0
    }
}

impl DerefMut for Locked<'_> {
    fn deref_mut(&mut self) -> &mut State {
        &mut self.0
    }
}

impl Drop for Locked<'_> {
    fn drop(&mut self) {
        self.0.record_findings();
    }
}

/// Records a wait that lasts long, so that a hang can be placed.
pub struct BlockWatch {
    start: Instant,
    is_recorded: bool,
}

impl BlockWatch {
    pub fn start() -> Self {
        Self { start: Instant::now(), is_recorded: false }
    }

    pub fn look(&mut self, state: &mut State, describe: impl Fn(&State) -> String) {
        if !self.is_recorded && self.start.elapsed() >= BLOCKED_AFTER {
            self.is_recorded = true;
            let detail = describe(state);
            state.recorder.record_blocked(state.time.now(), detail);
        }
    }

    pub fn end(self, state: &mut State) {
        if self.is_recorded {
            state.record(EventKind::Unblocked { thread: call::thread() });
        }
    }
}
