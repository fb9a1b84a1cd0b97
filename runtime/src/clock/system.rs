//! The system's clock, in nanoseconds: the one that `VK_GOOGLE_display_timing` reports in.

#[cfg(any(target_os = "linux", target_os = "android"))]
pub fn now() -> u64 {
    use std::ffi::{c_int, c_long};
    const CLOCK_MONOTONIC: c_int = 1;
    unsafe extern "C" {
        fn clock_gettime(clock: c_int, time: *mut [c_long; 4]) -> c_int;
    }
    let mut time = [0; 4];
    // SAFETY: the array has room for a `timespec`, which starts with seconds and nanoseconds.
    unsafe { clock_gettime(CLOCK_MONOTONIC, &mut time) };
    time[0] as u64 * 1_000_000_000 + time[1] as u64
}

/// Metal's times are those of `mach_absolute_time`.
#[cfg(target_vendor = "apple")]
pub fn now() -> u64 {
    const CLOCK_UPTIME_RAW: u32 = 8;
    unsafe extern "C" {
        safe fn clock_gettime_nsec_np(clock: u32) -> u64;
    }
    clock_gettime_nsec_np(CLOCK_UPTIME_RAW)
}

/// It starts at an hour, which leaves room for times before its first reading.
#[cfg(not(any(target_os = "linux", target_os = "android", target_vendor = "apple")))]
pub fn now() -> u64 {
    use std::time::{Duration, Instant};
    static START: std::sync::OnceLock<Instant> = std::sync::OnceLock::new();
    crate::deadline::nanos(Duration::from_secs(3600) + START.get_or_init(Instant::now).elapsed())
}
