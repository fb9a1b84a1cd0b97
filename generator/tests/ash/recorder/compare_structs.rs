// The program's `main`: each struct's setters, and the helpers, through both crates.

use arguments::Case;

/// A struct's name, and a function that shows it after each setter.
type Steps = (&'static str, fn(&mut dyn FnMut(&dyn std::fmt::Debug)));

/// Its second setter sets the first field.
const PLANTED: Steps = ("vk::Extent2D", |show| {
    let it = ash::vk::Extent2D::default();
    [it, it.width(2), it.width(4)].iter().for_each(|it| show(it));
});

fn states((_, steps): &Steps) -> Vec<String> {
    let mut states = Vec::new();
    let uneven = (1..8).flat_map(|index| [(0, Some(index)), (1, Some(index))]);
    for (length, longer) in [(0, None), (1, None)].into_iter().chain(uneven) {
        arguments::prepare(Case { length, longer, given: true, ..Case::default() });
        steps(&mut |state| states.push(format!("{state:?}")));
    }
    states
}

/// Both texts from shortly before where they part.
fn show_difference(name: &str, theirs: &str, ours: &str) {
    let same =
        theirs.bytes().zip(ours.bytes()).take_while(|(a, b)| a == b).count().saturating_sub(80);
    println!("differs: {name}\n  ash  {:.200}\n  ours {:.200}", &theirs[same..], &ours[same..]);
}

fn main() {
    let mode = std::env::args().nth(1).unwrap();
    if mode == "missing" {
        return unsafe { ours::helpers::call_a_missing_command() };
    }
    let mut pairs = Vec::new();
    for (theirs, ours) in theirs::STRUCTS.iter().zip(ours::STRUCTS) {
        let ours = if mode == "plant" && ours.0 == PLANTED.0 { &PLANTED } else { ours };
        let difference = states(theirs).into_iter().zip(states(ours)).find(|(a, b)| a != b);
        pairs.extend(difference.map(|pair| (theirs.0, pair)));
    }
    std::panic::set_hook(Box::new(|_| {}));
    let helpers = (theirs::helpers::report(), ours::helpers::report());
    pairs.extend((helpers.0 != helpers.1).then_some(("the helpers", helpers)));
    pairs.iter().for_each(|(name, (theirs, ours))| show_difference(name, theirs, ours));
    println!("{} structs and the helpers, {} differ", theirs::STRUCTS.len(), pairs.len());
    std::process::exit(i32::from(!pairs.is_empty()));
}
