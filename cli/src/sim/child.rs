//! Running the program, and outliving it to give the summary.

use std::io;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::sync::atomic::{AtomicI32, Ordering};

use libc::{SI_KERNEL, SIGHUP, SIGINT, SIGTERM, c_int, c_void, siginfo_t};

/// The program's process id while it runs, and otherwise 0.
static CHILD: AtomicI32 = AtomicI32::new(0);

/// Returns the exit status, which after a signal is 128 plus its number, as in a shell.
pub fn run(command: &mut Command) -> io::Result<u8> {
    let mut child = command.spawn()?;
    CHILD.store(child.id() as i32, Ordering::SeqCst);
    // SAFETY: zero is a valid `sigaction`, and the handler does only what a handler may.
    let before = [SIGINT, SIGTERM, SIGHUP].map(|signal| unsafe {
        let [mut action, mut before]: [libc::sigaction; 2] = std::mem::zeroed();
        action.sa_sigaction = pass_on as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_RESTART;
        libc::sigaction(signal, &action, &mut before);
        (signal, before)
    });
    let status = child.wait();
    CHILD.store(0, Ordering::SeqCst);
    for (signal, action) in before {
        // SAFETY: this puts back what was there.
        unsafe { libc::sigaction(signal, &action, std::ptr::null_mut()) };
    }
    let status = status?;
    if let Some(signal) = status.signal() {
        eprintln!("note: the program ended with {status}");
        return Ok((128 + signal) as u8);
    }
    Ok(status.code().unwrap_or(1) as u8)
}

extern "C" fn pass_on(signal: c_int, info: &siginfo_t, _: *mut c_void) {
    let child = CHILD.load(Ordering::SeqCst);
    // The terminal has already sent its Ctrl-C to the program too.
    if child > 0 && !(signal == SIGINT && info.si_code == SI_KERNEL) {
        // SAFETY: `kill` touches no memory, and may be called from a handler.
        unsafe { libc::kill(child, signal) };
    }
}
