//! Formatting is most of the generator's time, and no file's text depends on another's.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// More threads than this gain little, and each holds memory of its own.
const MOST_THREADS: usize = 4;

/// The result of `job` for each input, in order.
pub fn map<T: Sync, R: Send + Sync>(inputs: &[T], job: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let results: Vec<_> = inputs.iter().map(|_| OnceLock::new()).collect();
    for_each_index(inputs.len(), &|index| drop(results[index].set(job(&inputs[index]))));
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}

/// This thread takes part, so it needs no other.
fn for_each_index(count: usize, job: &(dyn Fn(usize) + Sync)) {
    let next = AtomicUsize::new(0);
    let work = || {
        while let Some(index) = Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&it| it < count)
        {
            job(index);
        }
    };
    thread::scope(|scope| {
        for _ in 1..thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS) {
            drop(thread::Builder::new().spawn_scoped(scope, work));
        }
        work();
    });
}
