//! A program and every process that it starts.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use libc::{SIGCONT, SIGKILL, SIGSTOP, SIGTERM, c_int, pid_t};

use super::procfs::{self, Process};

/// How long a process has to tidy up, once it has been asked to end.
const GRACE: Duration = Duration::from_millis(300);

/// A running program. Dropping this ends it, and all that it started.
///
/// This process adopts the program's orphans, so not even a daemon gets away. It must start no
/// other process meanwhile, as that would be taken for one of them.
#[derive(Debug)]
pub struct ProcessTree {
    root: Child,
    /// Our children from before, which are not the program's.
    others: Vec<pid_t>,
}

impl ProcessTree {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        // SAFETY: this takes no pointer.
        unsafe { libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong) };
        let others = procfs::processes().filter(is_child).map(|child| child.id).collect();
        Ok(Self { root: end_with_parent(command).spawn()?, others })
    }

    pub fn id(&self) -> u32 {
        self.root.id()
    }

    /// How the first process ended, if it has.
    pub fn status(&mut self) -> Option<ExitStatus> {
        self.root.try_wait().ok().flatten()
    }

    /// The processes that are still there. Orphans that have ended are reaped.
    pub fn members(&mut self) -> Vec<pid_t> {
        self.status();
        let all: Vec<_> = procfs::processes().collect();
        let is_ours = |it: &&Process| is_child(it) && !self.others.contains(&it.id);
        let mut members: Vec<_> = all.iter().filter(is_ours).map(|child| child.id).collect();
        for &orphan in members.iter().filter(|&&id| id.cast_unsigned() != self.root.id()) {
            // SAFETY: the status may be left out.
            unsafe { libc::waitpid(orphan, std::ptr::null_mut(), libc::WNOHANG) };
        }
        let mut next = 0;
        while let Some(&parent) = members.get(next) {
            members.extend(all.iter().filter(|it| it.parent == parent).map(|child| child.id));
            next += 1;
        }
        members.retain(|&id| send(id, 0));
        members
    }

    pub fn pause(&mut self) {
        self.signal(SIGSTOP);
    }

    pub fn resume(&mut self) {
        self.signal(SIGCONT);
    }

    /// Returns whether any process took the signal.
    fn signal(&mut self, signal: c_int) -> bool {
        self.members().into_iter().filter(|&id| send(id, signal)).count() > 0
    }
}

impl Drop for ProcessTree {
    fn drop(&mut self) {
        // A process that is stuck in the kernel cannot be waited for.
        const GIVE_UP: Duration = Duration::from_secs(10);
        // Asking first lets a wrapper such as `xvfb-run` remove its sockets and locks.
        if !self.signal(SIGTERM) {
            return;
        }
        self.resume();
        let start = Instant::now();
        while self.signal(if start.elapsed() < GRACE { 0 } else { SIGKILL })
            && start.elapsed() < GIVE_UP
        {
            std::thread::sleep(Duration::from_millis(5));
        }
    }
}

/// Has the kernel end the command if this thread ends first, even by `SIGKILL`.
pub fn end_with_parent(command: &mut Command) -> &mut Command {
    let ask = || {
        // SAFETY: this takes no pointer.
        unsafe { libc::prctl(libc::PR_SET_PDEATHSIG, SIGKILL as libc::c_ulong) };
        Ok(())
    };
    // SAFETY: one system call is safe between `fork` and `exec`.
    unsafe { command.pre_exec(ask) }
}

fn is_child(process: &Process) -> bool {
    process.parent.cast_unsigned() == std::process::id()
}

fn send(id: pid_t, signal: c_int) -> bool {
    // SAFETY: this takes no pointer.
    unsafe { libc::kill(id, signal) == 0 }
}
