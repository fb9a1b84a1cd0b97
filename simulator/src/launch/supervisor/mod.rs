//! Following a program's events until it ends, or must be ended.

mod child;
mod limits;
mod procfs;
mod user;

use std::io;
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

use self::child::ProcessTree;
pub use self::child::end_with_parent;
use self::limits::Progress;
pub use self::limits::{Limits, Pace};
use self::user::User;
use super::{LIBRARY, Launch};
use crate::channel::EventReader;
use crate::report::verdict::{Activity, Ending};
use crate::{Error, Event, EventKind, Screen};

const TICK: Duration = Duration::from_millis(5);
/// How often a long run's orphans are reaped.
const HOUSEKEEPING: Duration = Duration::from_secs(1);

/// Hears of a run as it goes.
pub trait Observer {
    /// Something happened.
    fn event(&mut self, event: &Event);

    /// A frame was captured.
    fn frame(&mut self, _process: u32, _frame: u64, _screen: &Screen) {}

    /// Whether the run should end now, without a verdict.
    fn is_interrupted(&self) -> bool;
}

/// A program that is running on the simulator.
pub struct Run {
    tree: ProcessTree,
    events: EventReader,
    limits: Limits,
    progress: Progress,
    user: User,
    /// When the first process was seen to have ended, and after how many presents.
    exited: Option<(Instant, u64)>,
}

impl Run {
    /// Starts the command. Until the run has ended, this process must start no other.
    /// The run uses up the events, so [`Launch::report`] will not have them.
    ///
    /// # Errors
    /// If it cannot be started.
    pub fn start(launch: &Launch, command: &mut Command, limits: Limits) -> io::Result<Self> {
        Ok(Self {
            tree: ProcessTree::spawn(launch.apply(command))?,
            events: EventReader::new(launch.folder.path()).discarding(),
            limits,
            progress: Progress::start(),
            user: User::new(limits),
            exited: None,
        })
    }

    /// The id of the program's first process.
    pub fn id(&self) -> u32 {
        self.tree.id()
    }

    /// Passes on each event until the run ends, and leaves no process behind.
    ///
    /// # Errors
    /// If the events cannot be read.
    pub fn follow(mut self, observer: &mut dyn Observer) -> Result<(Ending, Pace), Error> {
        let mut reaped = Instant::now();
        loop {
            if self.read(observer, TICK * 10)? {
                std::thread::sleep(TICK);
            }
            self.user.act(&self.progress);
            if reaped.elapsed() > HOUSEKEEPING {
                self.tree.members();
                reaped = Instant::now();
            }
            let Some(ending) = self.ending(observer) else { continue };

            // Paused, it cannot outrun us, and what it does as it is ended is not held against it.
            let presents = self.progress.pace.presents;
            self.tree.pause();
            self.read(observer, Duration::MAX)?;
            if self.progress.reached_frame_limit {
                return Ok((Ending::Limit, self.progress.pace));
            }
            let has_moved = self.progress.pace.presents > presents || self.tree.status().is_some();
            if !(has_moved && matches!(ending, Ending::Stalled { .. })) {
                return Ok((ending, self.progress.pace));
            }
            self.tree.resume();
        }
    }

    /// Returns whether there was time to read all that there is.
    fn read(&mut self, observer: &mut dyn Observer, time: Duration) -> Result<bool, Error> {
        let start = Instant::now();
        while let Some(event) = self.events.next_event()? {
            self.progress.add(&event);
            self.user.add(&event);
            observer.event(&event);
            if let EventKind::Captured { frame } = event.kind {
                let screen = self.events.take_capture(event.process, frame)?;
                observer.frame(event.process, frame, &screen);
            }
            if start.elapsed() > time {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn ending(&mut self, observer: &dyn Observer) -> Option<Ending> {
        let Self { progress, limits, .. } = self;
        if progress.reached_frame_limit || progress.is_out_of_time(limits) {
            return Some(Ending::Limit);
        }
        let was_closed = self.user.has_closed();
        if let Some(status) = self.tree.status() {
            let is_over = observer.is_interrupted() || !self.goes_on_in_background(status);
            return is_over.then_some(Ending::Exited { status, was_closed });
        }
        if observer.is_interrupted() {
            return Some(Ending::Interrupted);
        }
        let has_stalled = progress.has_stalled(limits);
        if !has_stalled && !progress.may_be_idle(limits) {
            return None;
        }
        let quiet = progress.quiet();
        let activity = procfs::activity(&self.tree.members(), LIBRARY);
        (has_stalled || activity == Activity::WaitingForEvents).then_some(Ending::Stalled {
            quiet,
            activity,
            was_closed,
        })
    }

    /// A launcher may start the real program, and exit.
    fn goes_on_in_background(&mut self, status: ExitStatus) -> bool {
        let pace = &mut self.progress.pace;
        let (exited, presents) = *self.exited.get_or_insert((Instant::now(), pace.presents));
        pace.in_background = pace.presents > presents;
        status.success()
            && self.progress.quiet().min(exited.elapsed()) < self.limits.background
            && !self.tree.members().is_empty()
    }
}
