//! Campaigns that generate and compile many crates. The tests run a seeded sample of each.

mod compile;
pub mod releases;
pub mod subsets;

use std::num::NonZero;
use std::sync::Mutex;
use std::thread;

use anyhow::{Result, ensure};

/// One crate to generate and compile.
struct Case<'a> {
    name: String,
    check: Box<dyn Fn() -> Result<()> + Send + 'a>,
}

impl<'a> Case<'a> {
    fn new(name: String, check: impl Fn() -> Result<()> + Send + 'a) -> Self {
        Self { name, check: Box::new(check) }
    }
}

/// Runs every case, on all cores, and fails at the end if any did.
fn run_all(what: &str, cases: Vec<Case<'_>>) -> Result<()> {
    let total = cases.len();
    ensure!(total > 0, "there are no {what} to check");
    let (queue, failures) = (Mutex::new((1..).zip(cases)), Mutex::new(Vec::new()));
    let next = || queue.lock().expect("no case runs under the lock").next();
    let work = || {
        while let Some((number, Case { name, check })) = next() {
            match check() {
                Ok(()) => eprintln!("[{number}/{total}] {name}"),
                Err(error) => {
                    eprintln!("[{number}/{total}] {name} FAILED: {error:#}");
                    failures.lock().expect("no case runs under the lock").push(name);
                }
            }
        }
    };
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, NonZero::get) {
            scope.spawn(work);
        }
    });
    let failures = failures.into_inner().expect("no case runs under the lock");
    ensure!(failures.is_empty(), "of {total} {what}, these failed: {}", failures.join(", "));
    println!("All {total} {what} compile without warnings.");
    Ok(())
}

#[cfg(test)]
fn sample(mut cases: Vec<Case<'_>>, count: usize) -> Vec<Case<'_>> {
    fastrand::Rng::with_seed(0x76_6b).shuffle(&mut cases);
    cases.truncate(count);
    cases
}

#[test]
fn a_failure_is_named_and_does_not_stop_the_rest() {
    let case = |index| {
        Case::new(format!("case {index}"), move || {
            ensure!(index % 4 != 1);
            Ok(())
        })
    };
    let report = run_all("cases", (0..6).map(case).collect()).unwrap_err().to_string();
    assert!(report.contains("case 1") && report.contains("case 5") && !report.contains("case 2"));
    assert!(run_all("cases", Vec::new()).is_err());
}
