//! The world's lock, and waiting without it.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::{Journal, World};
use crate::Builder;
use crate::clock::monotonic;

/// A wait this short is a poll.
const POLL: Duration = Duration::from_micros(100);
/// A longer timeout means for ever, and must not use up the virtual clock.
const FOREVER: Duration = Duration::from_secs(24 * 60 * 60);
/// How often a sleeper looks again, whatever it expects.
const NAP: Duration = Duration::from_millis(20);

pub struct Shared {
    world: Mutex<World>,
    changed: Condvar,
}

impl Shared {
    pub fn new(settings: &Builder, journal: Journal) -> Self {
        Self { world: Mutex::new(World::new(settings, journal)), changed: Condvar::new() }
    }

    /// The world as it is now.
    pub fn lock(&self) -> MutexGuard<'_, World> {
        caught_up(self.world.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Makes a change that another thread may be waiting for.
    pub fn change<T>(&self, change: impl FnOnce(&mut World) -> T) -> T {
        let answer = change(&mut self.lock());
        self.changed.notify_all();
        answer
    }

    pub fn spend(&self, time: Duration) {
        if self.lock().is_virtual() {
            self.change(|world| world.pass(time));
        } else {
            std::thread::sleep(time);
        }
    }

    /// Asks until there is an answer or `timeout` nanoseconds have passed.
    pub fn wait<T>(&self, timeout: u64, mut ask: impl FnMut(&mut World) -> Option<T>) -> Option<T> {
        let mut world = self.lock();
        let limit = Some(Duration::from_nanos(timeout)).filter(|&limit| limit <= FOREVER);
        let deadline = limit.map(|limit| world.now + limit);
        loop {
            if let Some(answer) = ask(&mut world) {
                return Some(answer);
            }
            let now = world.now;
            if deadline.is_some_and(|deadline| deadline <= now) {
                if limit < Some(POLL) {
                    world.poll();
                }
                return None;
            }
            let next = world.next_change().into_iter().chain(deadline).min();
            if let Some(next) = next.filter(|_| world.is_virtual()) {
                world.advance(next);
                if world.now < next {
                    return None; // Time itself has run out.
                }
            } else {
                let nap = next.map_or(NAP, |next| NAP.min(next - now));
                let woken = self.changed.wait_timeout(world, nap);
                world = caught_up(woken.unwrap_or_else(PoisonError::into_inner).0);
            }
        }
    }
}

fn caught_up(mut world: MutexGuard<'_, World>) -> MutexGuard<'_, World> {
    if !world.is_virtual() {
        world.advance(monotonic());
    }
    world
}
