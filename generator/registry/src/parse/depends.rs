//! `depends` expressions: names joined by `+` (and) and `,` (or).
//!
//! The two operators have equal precedence and group from the left, so `a,b+c` is `(a,b)+c`.

use std::iter::Peekable;

use super::token::{is_identifier, tokenize};
use crate::limits;

/// Ways to satisfy a condition: any one of the lists, with all of its names.
#[derive(Clone, Debug, PartialEq)]
pub struct Depends(pub Vec<Vec<String>>);

impl Depends {
    pub fn and(mut self, other: &Self) -> Result<Self, String> {
        check_size(self.0.len() * other.0.len())?;
        let join = |left: &mut Vec<String>, right: &[String]| {
            for name in right {
                if !left.contains(name) {
                    left.push(name.clone());
                }
            }
        };
        if let [right] = &other.0[..] {
            self.0.iter_mut().for_each(|left| join(left, right));
            return Ok(self);
        }
        let mut products = Vec::new();
        for left in &self.0 {
            for right in &other.0 {
                let mut product = left.clone();
                join(&mut product, right);
                products.push(product);
            }
        }
        Ok(Self(products))
    }

    fn or(mut self, other: Self) -> Result<Self, String> {
        self.0.extend(other.0);
        check_size(self.0.len()).map(|()| self)
    }
}

fn check_size(size: usize) -> Result<(), String> {
    if size > limits::ALTERNATIVES {
        return Err(format!(
            "it is over the limit of {} names or alternatives",
            limits::ALTERNATIVES
        ));
    }
    Ok(())
}

pub fn parse(text: &str) -> Result<Depends, String> {
    check_size(text.matches(['+', ',']).count())?;
    let mut tokens = tokenize(text).peekable();
    let depends = expression(&mut tokens, 0)?;
    match tokens.next() {
        None => Ok(depends),
        Some(found) => Err(format!("expected `+` or `,`, found `{found:.40}`")),
    }
}

fn expression<'a>(
    tokens: &mut Peekable<impl Iterator<Item = &'a str>>,
    depth: usize,
) -> Result<Depends, String> {
    if depth > limits::NESTING {
        return Err(format!("parentheses nest deeper than the limit of {}", limits::NESTING));
    }
    let mut left = operand(tokens, depth)?;
    while let Some(operator) = tokens.next_if(|&token| token == "+" || token == ",") {
        let right = operand(tokens, depth)?;
        left = if operator == "+" { left.and(&right)? } else { left.or(right)? };
    }
    Ok(left)
}

fn operand<'a>(
    tokens: &mut Peekable<impl Iterator<Item = &'a str>>,
    depth: usize,
) -> Result<Depends, String> {
    match tokens.next() {
        Some("(") => {
            let inner = expression(tokens, depth + 1)?;
            tokens.next_if_eq(&")").map(|_| inner).ok_or_else(|| "a `(` is never closed".into())
        }
        Some(name) if is_identifier(name) => {
            if tokens.next_if_eq(&":").is_none() {
                return Ok(Depends(vec![vec![name.to_owned()]]));
            }
            // `Struct::member` is a device feature, on which no code is gated.
            let is_member = tokens.next() == Some(":") && tokens.next().is_some_and(is_identifier);
            is_member
                .then(|| Depends(vec![vec![]]))
                .ok_or_else(|| format!("expected `{name}::member`"))
        }
        Some(found) => Err(format!("expected a name or `(`, found `{found:.40}`")),
        None => Err("it ends where a name was expected".into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holds(depends: &Depends, set: u8) -> bool {
        depends
            .0
            .iter()
            .any(|names| names.iter().all(|name| set & (1 << (name.as_bytes()[0] - b'a')) != 0))
    }

    /// A random expression, with its truth table over four names.
    fn random(rng: &mut fastrand::Rng, depth: u32) -> (String, u16) {
        let operand = |rng: &mut fastrand::Rng| {
            if depth > 0 && rng.u8(..3) == 0 {
                let (text, table) = random(rng, depth - 1);
                return (format!("({text})"), table);
            }
            let name = rng.usize(..4);
            (["a", "b", "c", "d"][name].to_owned(), [0xaaaa, 0xcccc, 0xf0f0, 0xff00][name])
        };
        let (mut text, mut table) = operand(rng);
        for _ in 0..rng.u8(..3) {
            let (right, right_table) = operand(rng);
            (text, table) = if rng.bool() {
                (text + "+" + &right, table & right_table)
            } else {
                (text + "," + &right, table | right_table)
            };
        }
        (text, table)
    }

    #[test]
    fn operators_group_from_the_left() {
        assert_eq!(parse("a,b+c"), parse("(a+c),(b+c)"));
        assert_eq!(parse("a+S::member"), parse("a"));
    }

    #[test]
    fn random_expressions_keep_their_truth_table_and_damage_is_survived() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..5000 {
            let (mut text, table) = random(&mut rng, 2);
            let depends = parse(&text).unwrap();
            assert!((0..16).all(|set| holds(&depends, set) == (table >> set & 1 == 1)), "{text}");
            text.insert(rng.usize(..=text.len()), ['(', ')', '+', ',', ':', 'é'][rng.usize(..6)]);
            assert!(parse(&text).is_err(), "{text}");
        }
    }

    #[test]
    fn explosions_are_refused() {
        assert!(parse(&"(".repeat(1_000_000)).unwrap_err().contains("limit"));
        assert!(parse(&["(a,b)"; 40].join("+")).unwrap_err().contains("limit"));
    }
}
