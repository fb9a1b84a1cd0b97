//! Which Vulkan command each thread is in.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering};

thread_local! {
    static COMMAND: Cell<&'static str> = const { Cell::new("") };
}

/// Runs the body of a command. It must not unwind.
pub fn within<T>(command: &'static str, body: impl FnOnce() -> T) -> T {
    let outer = COMMAND.replace(command);
    let answer = body();
    COMMAND.set(outer);
    answer
}

pub fn current() -> String {
    COMMAND.get().to_owned()
}

/// This thread's number, counting from 1.
pub fn thread() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    thread_local! {
        static NUMBER: u64 = NEXT.fetch_add(1, Ordering::Relaxed);
    }
    NUMBER.with(|number| *number)
}
