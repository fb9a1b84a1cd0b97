// The program's `main`: each wrapper, in each case, through both crates.

use std::panic::{self, AssertUnwindSafe};

use arguments::Case;

/// A wrapper's name, and a function that loads its table and lends out a call of it.
type Caller = (&'static str, fn(&mut dyn FnMut(&dyn Fn() -> String)));

#[derive(PartialEq)]
struct Outcome {
    calls: (String, usize),
    /// None after a panic.
    result: Option<String>,
    memory: Vec<u32>,
}

fn shapes() -> Vec<Case> {
    let plain = |length, given| Case { length, given, ..Case::default() };
    let uneven = (1..8).map(|index| Case { longer: Some(index), ..plain(1, true) });
    [plain(2, true), plain(1, true), plain(1, false), plain(0, true)]
        .into_iter()
        .chain(uneven)
        .collect()
}

fn outcomes((_, caller): &Caller, cases: &[Case]) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    caller(&mut |call| {
        for &case in cases {
            arguments::prepare(case);
            record::take();
            let result = panic::catch_unwind(AssertUnwindSafe(call)).ok();
            // A value that has been promoted since prints without its vendor.
            let result = result.map(|text| text.replace("_EXT", "").replace("_KHR", ""));
            outcomes.push(Outcome { calls: record::take(), result, memory: arguments::snapshot() });
        }
    });
    outcomes
}

fn main() {
    panic::set_hook(Box::new(|_| {}));
    let planted = if std::env::args().any(|it| it == "plant") { ours::PLANTED } else { &[] };
    let (mut compared, mut differing) = (0, 0);
    for (theirs, ours) in theirs::CALLERS.iter().zip(ours::CALLERS) {
        let ours = planted.iter().find(|it| it.0 == ours.0).unwrap_or(ours);
        let mut cases = shapes();
        let calls = outcomes(theirs, &cases).iter().map(|it| it.calls.1).max().unwrap();
        if calls == 0 {
            differing += 1;
            println!("untested: {} reaches no command in any case", theirs.0);
        }
        for call in 0..calls {
            cases.extend(
                recorders::CODES.iter().map(|&code| Case { answer: (call, code), ..shapes()[0] }),
            );
        }
        compared += cases.len();
        let pairs = outcomes(theirs, &cases).into_iter().zip(outcomes(ours, &cases));
        if let Some((case, (a, b))) = cases.iter().zip(pairs).find(|(_, (a, b))| a != b) {
            differing += 1;
            println!("differs: {} in {case:?}", theirs.0);
            for (side, it) in [("ash ", a), ("ours", b)] {
                println!(
                    "  {side} {:.500} -> {:.500}",
                    it.calls.0,
                    it.result.as_deref().unwrap_or("a panic")
                );
            }
        }
    }
    println!("{} wrappers, {compared} cases, {differing} wrappers differ", theirs::CALLERS.len());
    std::process::exit(i32::from(differing > 0));
}
