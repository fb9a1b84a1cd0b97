//! The display's time.

use std::time::Duration;

words! {
    /// What the display keeps time by.
    pub enum Clock as "a clock" {
        /// The system's monotonic clock. Waits sleep.
        Real = "real",
        /// A clock that moves only when the program presents, waits or polls. Nothing sleeps.
        Virtual = "virtual",
    }
}

/// `CLOCK_MONOTONIC`, which is the clock of `VK_GOOGLE_display_timing`.
#[cfg(any(target_os = "linux", target_os = "android"))]
pub fn monotonic() -> Duration {
    use std::ffi::{c_int, c_long};
    const CLOCK_MONOTONIC: c_int = 1;
    unsafe extern "C" {
        fn clock_gettime(clock: c_int, time: *mut [c_long; 4]) -> c_int;
    }
    let mut time = [0; 4];
    // SAFETY: the array has room for a `timespec`, which starts with seconds and nanoseconds.
    unsafe { clock_gettime(CLOCK_MONOTONIC, &mut time) };
    Duration::new(time[0] as u64, time[1] as u32)
}

/// A monotonic clock that starts at one second, as a time of zero means "none" to Vulkan.
#[cfg(not(any(target_os = "linux", target_os = "android")))]
pub fn monotonic() -> Duration {
    static START: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
    Duration::from_secs(1) + START.get_or_init(std::time::Instant::now).elapsed()
}
