//! The time and memory that a command takes.

use std::process::Command;

use anyhow::Result;

#[derive(Clone, Copy)]
pub struct Cost {
    pub wall_seconds: f64,
    pub cpu_seconds: f64,
    /// Of the largest single process.
    pub peak_mib: f64,
}

/// What a command and all its children use.
#[cfg(unix)]
pub fn measure(command: &mut Command) -> Result<Cost> {
    let start = std::time::Instant::now();
    let child = command.spawn()?.id().try_into()?;
    let mut status = 0;
    // SAFETY: `rusage` is plain numbers, and `wait4` writes only through its two pointers.
    let (waited, usage) = unsafe {
        let mut usage = std::mem::zeroed::<libc::rusage>();
        (libc::wait4(child, &mut status, 0, &mut usage), usage)
    };
    anyhow::ensure!(waited == child && status == 0, "`{}` failed", vblank_testbed::shown(command));
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let units_per_mib = if cfg!(target_vendor = "apple") { 1 << 20 } else { 1 << 10 };
    Ok(Cost {
        wall_seconds: start.elapsed().as_secs_f64(),
        cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        peak_mib: usage.ru_maxrss as f64 / f64::from(units_per_mib),
    })
}

#[cfg(not(unix))]
pub fn measure(_: &mut Command) -> Result<Cost> {
    anyhow::bail!("this suite reads CPU time and memory with wait4, so run it on Linux or macOS")
}
