//! What Linux tells of other processes.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use libc::pid_t;

use crate::report::verdict::Activity;

pub struct Process {
    pub id: pid_t,
    pub parent: pid_t,
}

pub fn processes() -> impl Iterator<Item = Process> {
    entries(Path::new("/proc")).filter_map(|folder| {
        let id = folder.file_name()?.to_str()?.parse().ok()?;
        let stat = text(&folder, "stat");
        // The name before these fields may hold anything.
        let parent = stat.rsplit_once(')')?.1.split_whitespace().nth(1)?.parse().ok()?;
        Some(Process { id, parent })
    })
}

/// Watches for a moment what those of the processes do that have loaded `library`.
pub fn activity(processes: &[pid_t], library: &str) -> Activity {
    const WATCH: Duration = Duration::from_millis(250);
    let folders = processes.iter().map(|id| PathBuf::from(format!("/proc/{id}")));
    let folders: Vec<_> = folders.filter(|it| text(it, "maps").contains(library)).collect();
    let threads = folders.iter().flat_map(|process| entries(&process.join("task")));
    let threads: Vec<_> = threads.filter(|it| !text(it, "comm").starts_with("vblank-")).collect();

    let before: Vec<_> = threads.iter().map(|thread| sleeps(thread)).collect();
    std::thread::sleep(WATCH);
    let slept =
        || threads.iter().zip(&before).map(|(it, &then)| (it, sleeps(it).saturating_sub(then)));
    if slept().any(|(thread, times)| times == 0 && text(thread, "syscall").starts_with("running")) {
        return Activity::Running;
    }
    // An event loop may also look at its window system's socket between short sleeps.
    let polls = slept().any(|(_, times)| times >= 2) && folders.iter().any(|it| has_socket(it));
    if polls || threads.iter().any(|thread| waits_for_input(thread)) {
        Activity::WaitingForEvents
    } else {
        Activity::Asleep
    }
}

/// How often the thread has gone to sleep.
fn sleeps(thread: &Path) -> u64 {
    let status = text(thread, "status");
    let count = status.lines().find_map(|line| line.strip_prefix("voluntary_ctxt_switches:"));
    count.and_then(|count| count.trim().parse().ok()).unwrap_or(0)
}

/// Where the system will not say, the thread gets the benefit of the doubt.
fn waits_for_input(thread: &Path) -> bool {
    use libc::*;
    const CALLS: &[c_long] = &[
        #[cfg(any(target_arch = "x86", target_arch = "x86_64", target_arch = "arm"))]
        SYS_poll,
        #[cfg(any(target_arch = "x86", target_arch = "x86_64", target_arch = "arm"))]
        SYS_epoll_wait,
        #[cfg(target_arch = "x86_64")]
        SYS_select,
        SYS_ppoll,
        SYS_pselect6,
        SYS_epoll_pwait,
        SYS_read,
        SYS_recvfrom,
        SYS_recvmsg,
        // A `poll` with a timeout, after the process was paused.
        SYS_restart_syscall,
    ];
    let Ok(call) = fs::read_to_string(thread.join("syscall")) else { return thread.exists() };
    let number = call.split(' ').next().and_then(|number| number.parse().ok());
    number.is_some_and(|number| CALLS.contains(&number))
}

fn has_socket(process: &Path) -> bool {
    let is_standard = |file: &PathBuf| ["0", "1", "2"].iter().any(|number| file.ends_with(number));
    let mut files = entries(&process.join("fd")).filter(|file| !is_standard(file));
    files.any(|file| file.read_link().is_ok_and(|to| to.to_string_lossy().starts_with("socket:")))
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path())
}

/// Empty if the process has gone.
fn text(folder: &Path, file: &str) -> String {
    String::from_utf8_lossy(&fs::read(folder.join(file)).unwrap_or_default()).into_owned()
}
