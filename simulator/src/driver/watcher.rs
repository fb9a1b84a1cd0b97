//! A thread that waits for rendering in the next driver, so that a present does not have to.

use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, PoisonError};

use super::next::Rendering;
use crate::simulation::{Shared, present};

enum Job {
    /// The rendering of a present, and the number of each of its frames.
    Watch(Rendering, Vec<u64>),
    /// Dropping it tells the sender that all earlier jobs are done.
    Barrier(#[expect(dead_code)] Sender<()>),
}

/// Its thread starts with the first present, and ends when it is dropped.
#[derive(Default)]
pub struct Watcher(Mutex<Option<Sender<Job>>>);

impl Watcher {
    pub fn watch(&self, shared: &Arc<Shared>, rendering: Rendering, frames: Vec<u64>) {
        let mut jobs = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let jobs = jobs.get_or_insert_with(|| {
            let ((jobs, queue), shared) = (mpsc::channel(), Arc::clone(shared));
            let work = move || queue.into_iter().for_each(|job| run(&shared, job));
            // Without a thread each job comes back, and is done here.
            let _may_fail = std::thread::Builder::new().name("vblank-sim gpu".into()).spawn(work);
            jobs
        });
        if let Err(mpsc::SendError(job)) = jobs.send(Job::Watch(rendering, frames)) {
            run(shared, job);
        }
    }

    /// Returns once the next driver is done with every present so far.
    pub fn finish(&self) {
        let (barrier, passed) = mpsc::channel();
        let jobs = self.0.lock().unwrap_or_else(PoisonError::into_inner).clone();
        if jobs.is_some_and(|jobs| jobs.send(Job::Barrier(barrier)).is_ok()) {
            let _disconnected = passed.recv();
        }
    }
}

fn run(shared: &Shared, job: Job) {
    if let Job::Watch(rendering, frames) = job {
        // If the device is really lost, the program's next call says so.
        let pixels =
            rendering.finish(|| {}).unwrap_or_default().into_iter().chain(std::iter::repeat(None));
        shared.change(|state| present::rendered(state, frames.into_iter().zip(pixels)));
    }
}
