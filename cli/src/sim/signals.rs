//! Outliving a signal, to end the program's processes and give a report.

use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::SeqCst};

use libc::{SI_KERNEL, SIGHUP, SIGINT, SIGTERM, c_int, c_void, siginfo_t};

/// The process to pass signals on to, or 0.
static CHILD: AtomicI32 = AtomicI32::new(0);
/// The last signal, or 0.
static RECEIVED: AtomicI32 = AtomicI32::new(0);
static IS_FROM_KEYBOARD: AtomicBool = AtomicBool::new(false);

/// Catches the signals that ask a process to end, until it is dropped.
pub struct Signals {
    before: [(c_int, libc::sigaction); 3],
}

impl Signals {
    pub fn catch() -> Self {
        // SAFETY: zero is a valid `sigaction`, and the handler does only what a handler may.
        let before = [SIGINT, SIGTERM, SIGHUP].map(|signal| unsafe {
            let [mut action, mut before]: [libc::sigaction; 2] = std::mem::zeroed();
            action.sa_sigaction = handle as *const () as usize;
            action.sa_flags = libc::SA_SIGINFO | libc::SA_RESTART;
            libc::sigaction(signal, std::ptr::null(), &mut before);
            // What `nohup` ignores stays ignored, for the program too.
            if before.sa_sigaction != libc::SIG_IGN {
                libc::sigaction(signal, &action, std::ptr::null_mut());
            }
            (signal, before)
        });
        Self { before }
    }

    pub fn pass_on_to(&self, process: u32) {
        CHILD.store(process.cast_signed(), SeqCst);
    }

    /// The status of a process that the last signal ended, if there was one.
    pub fn exit_status(&self) -> Option<u8> {
        Some(RECEIVED.load(SeqCst)).filter(|&signal| signal != 0).map(|signal| 128 + signal as u8)
    }

    /// Whether it was Ctrl-C, which a program such as a debugger may take and go on.
    pub fn is_from_keyboard(&self) -> bool {
        IS_FROM_KEYBOARD.load(SeqCst)
    }
}

impl Drop for Signals {
    fn drop(&mut self) {
        CHILD.store(0, SeqCst);
        for (signal, action) in &self.before {
            // SAFETY: this puts back what was there.
            unsafe { libc::sigaction(*signal, action, std::ptr::null_mut()) };
        }
    }
}

extern "C" fn handle(signal: c_int, info: &siginfo_t, _: *mut c_void) {
    let (child, is_from_keyboard) =
        (CHILD.load(SeqCst), signal == SIGINT && info.si_code == SI_KERNEL);
    IS_FROM_KEYBOARD.store(is_from_keyboard, SeqCst);
    RECEIVED.store(signal, SeqCst);
    // The terminal has already sent its Ctrl-C to the program too.
    if child > 0 && !is_from_keyboard {
        // SAFETY: `kill` touches no memory, and may be called from a handler.
        unsafe { libc::kill(child, signal) };
    }
}
