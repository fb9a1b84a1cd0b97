//! One measurement for `cargo xtask bench generator`: `measure parse|preset|all REGISTRY OUT`.
//!
//! Prints the seconds that the job took, its processor seconds, and the peak memory in MiB.

use std::error::Error;
use std::time::Instant;
use std::{env, fs, hint};

use vblank_gen::{Generator, Registry, Selection};

fn main() -> Result<(), Box<dyn Error>> {
    let Ok([job, registry, out]) = <[_; 3]>::try_from(Vec::from_iter(env::args().skip(1))) else {
        eprintln!("This is a part of `cargo xtask bench generator`.");
        return Ok(());
    };
    let (busy_before, start) = (processor_seconds(), Instant::now());
    if job == "parse" {
        hint::black_box(roxmltree::Document::parse(&fs::read_to_string(registry)?)?);
    } else {
        let selection = if job == "all" { Selection::all() } else { Selection::presentation() };
        let registry = Registry::open(registry)?;
        Generator::new(&registry, selection).cargo_features(true).generate()?.write(out)?;
    }
    let seconds = start.elapsed().as_secs_f64();
    let busy = processor_seconds().zip(busy_before).map(|(now, before)| now - before);
    let [busy, peak] = [busy, peak_mebibytes()].map(|figure| figure.unwrap_or(f64::NAN));
    println!("{seconds} {busy} {peak}");
    Ok(())
}

/// Of all threads. Unlike the time on the clock, it holds on a busy machine.
#[cfg(unix)]
fn processor_seconds() -> Option<f64> {
    let mut time = std::mem::MaybeUninit::uninit();
    // SAFETY: the call fills `time` if it returns 0.
    let time = unsafe {
        (libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, time.as_mut_ptr()) == 0)
            .then(|| time.assume_init())
    }?;
    Some(time.tv_sec as f64 + time.tv_nsec as f64 / 1e9)
}

#[cfg(not(unix))]
fn processor_seconds() -> Option<f64> {
    None
}

/// Only Linux tells it without `unsafe`.
fn peak_mebibytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? / 1024.0)
}
