//! No text panics or stalls the parser, and what it accepts means the same as a direct evaluation.

#![no_main]

use vblank_gen_registry::parse::depends;

libfuzzer_sys::fuzz_target!(|input: (u64, &str)| {
    let (choices, text) = input;
    let is_on = |name: &str| choices >> (name.bytes().map(u32::from).sum::<u32>() % 64) & 1 == 1;
    if let Ok(parsed) = depends::parse(text) {
        let holds = parsed.0.iter().any(|names| names.iter().all(|name| is_on(name)));
        assert_eq!(holds, evaluate(&text.replace(char::is_whitespace, ""), is_on));
    }
});

/// From the left, with a value and a pending operator for each open parenthesis.
fn evaluate(text: &str, is_on: impl Fn(&str) -> bool) -> bool {
    let apply =
        |(left, operator), right| if operator == '+' { left && right } else { left || right };
    let (mut outer, mut current) = (Vec::new(), (true, '+'));
    for part in text.split_inclusive(['+', ',', '(', ')']) {
        let name = part.trim_end_matches(['+', ',', '(', ')']);
        if !name.is_empty() {
            current.0 = apply(current, name.contains("::") || is_on(name));
        }
        match part[name.len()..].chars().next() {
            Some('(') => outer.push(std::mem::replace(&mut current, (true, '+'))),
            Some(')') => current.0 = apply(outer.pop().expect("balanced parentheses"), current.0),
            Some(operator) => current.1 = operator,
            None => {}
        }
    }
    current.0
}
