//! One measurement for `cargo xtask bench generator`: `measure parse|preset|all REGISTRY OUT`.
//!
//! Prints the seconds that the job took and the process's peak memory in MiB.

use std::error::Error;
use std::time::Instant;
use std::{env, fs, hint};

use vblank_gen::{Generator, Registry, Selection};

fn main() -> Result<(), Box<dyn Error>> {
    let Ok([job, registry, out]) = <[_; 3]>::try_from(Vec::from_iter(env::args().skip(1))) else {
        eprintln!("This is a part of `cargo xtask bench generator`.");
        return Ok(());
    };
    let start = Instant::now();
    if job == "parse" {
        hint::black_box(roxmltree::Document::parse(&fs::read_to_string(registry)?)?);
    } else {
        let selection = if job == "all" { Selection::all() } else { Selection::presentation() };
        let registry = Registry::open(registry)?;
        Generator::new(&registry, selection).cargo_features(true).generate()?.write(out)?;
    }
    println!("{} {}", start.elapsed().as_secs_f64(), peak_mebibytes().unwrap_or(f64::NAN));
    Ok(())
}

/// Only Linux tells it without `unsafe`.
fn peak_mebibytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? / 1024.0)
}
