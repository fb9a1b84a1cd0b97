//! The clocks that a display can keep time by.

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
    // SAFETY: a `timespec` holds only integers, and the call writes nothing else.
    let time = unsafe {
        let mut time = std::mem::zeroed();
        libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut time);
        time
    };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// A monotonic clock that starts at one second, as a time of zero means "none" to Vulkan.
#[cfg(not(any(target_os = "linux", target_os = "android")))]
pub fn monotonic() -> Duration {
    static START: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
    Duration::from_secs(1) + START.get_or_init(std::time::Instant::now).elapsed()
}

/// A time as Vulkan passes it.
pub fn nanoseconds(time: Duration) -> u64 {
    time.as_nanos().try_into().unwrap_or(u64::MAX)
}

/// The first multiple of `period` after `time`.
pub fn refresh_end(time: Duration, period: Duration) -> Duration {
    time + period - Duration::from_nanos(nanoseconds(time) % nanoseconds(period))
}
