//! The C declarations that the registry embeds, such as `const char* const* names`.

use super::token::{is_identifier, tokenize};
use crate::limits;

/// A C type. `R` is how it refers to other items.
#[derive(Clone, Debug, PartialEq)]
pub struct CType<R> {
    pub base: R,
    /// Outermost first: what each pointer level may do to its target.
    pub pointers: Vec<Access>,
    /// Outermost first.
    pub dimensions: Vec<Dimension<R>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Dimension<R> {
    Literal(u32),
    Constant(R),
}

#[derive(Debug, PartialEq)]
pub struct Declaration {
    pub name: String,
    pub ty: CType<String>,
    pub bits: Option<u32>,
}

impl<R> CType<R> {
    pub fn is_plain(&self) -> bool {
        self.pointers.is_empty() && self.dimensions.is_empty()
    }
}

pub fn parse(code: &str) -> Result<Declaration, String> {
    let mut tokens = tokenize(code).peekable();
    let mut is_const = tokens.next_if_eq(&"const").is_some();
    tokens.next_if_eq(&"struct");
    let base = identifier(tokens.next(), "a type")?;
    let mut pointers = Vec::new();
    loop {
        is_const |= tokens.next_if_eq(&"const").is_some();
        if tokens.next_if_eq(&"*").is_none() {
            break;
        }
        pointers.push(if std::mem::take(&mut is_const) { Access::Read } else { Access::Write });
    }
    pointers.reverse();
    let name = identifier(tokens.next(), "a name")?;
    let mut dimensions = Vec::new();
    while tokens.next_if_eq(&"[").is_some() {
        let size = tokens.next();
        dimensions.push(match size.and_then(decimal) {
            Some(size) => Dimension::Literal(size),
            None => Dimension::Constant(identifier(size, "an array size")?),
        });
        tokens.next_if_eq(&"]").ok_or_else(|| expected("`]`", tokens.next()))?;
    }
    if pointers.len().max(dimensions.len()) > limits::DECLARATOR_LEVELS {
        return Err(format!(
            "it is over the limit of {} pointers or dimensions",
            limits::DECLARATOR_LEVELS
        ));
    }
    let ty = CType { base, pointers, dimensions };
    let mut bits = None;
    if ty.is_plain() && tokens.next_if_eq(&":").is_some() {
        let width = tokens.next();
        bits = Some(
            width
                .and_then(decimal)
                .filter(|&width| width <= 32)
                .ok_or_else(|| expected("a width of 1 to 32", width))?,
        );
    }
    match tokens.next() {
        None => Ok(Declaration { name, ty, bits }),
        found => Err(expected("the end", found)),
    }
}

/// A parameter, for which C reads an array as a pointer to it.
pub fn parse_parameter(code: &str) -> Result<Declaration, String> {
    let mut declaration = parse(code)?;
    let ty = &mut declaration.ty;
    if declaration.bits.is_some() || !(ty.dimensions.is_empty() || ty.pointers.is_empty()) {
        return Err("a parameter cannot be a bitfield or an array of pointers".into());
    }
    if !ty.dimensions.is_empty() {
        ty.pointers.push(if tokenize(code).any(|token| token == "const") {
            Access::Read
        } else {
            Access::Write
        });
    }
    Ok(declaration)
}

/// A positive number. A leading zero would make it octal.
fn decimal(token: &str) -> Option<u32> {
    token.parse().ok().filter(|_| !token.starts_with('0'))
}

fn identifier(token: Option<&str>, what: &str) -> Result<String, String> {
    let keywords =
        ["const", "struct", "union", "enum", "unsigned", "signed", "long", "short", "volatile"];
    token
        .filter(|token| is_identifier(token) && !keywords.contains(token))
        .map(str::to_owned)
        .ok_or_else(|| expected(what, token))
}

fn expected(what: &str, found: Option<&str>) -> String {
    match found {
        Some(found) => format!("expected {what}, found `{found:.40}`"),
        None => format!("expected {what}, found nothing"),
    }
}

#[cfg(test)]
mod tests {
    use super::Access::{Read, Write};
    use super::*;

    #[test]
    fn pointer_levels_come_outermost_first() {
        for (code, pointers) in [
            ("T a", &[][..]),
            ("const T*a", &[Read]),
            ("T const * a", &[Read]),
            ("struct T** a", &[Write, Write]),
            ("const T** a", &[Write, Read]),
            ("const T* const * a", &[Read, Read]),
            ("T* const a", &[Write]),
        ] {
            assert_eq!(parse(code).unwrap().ty.pointers, pointers, "{code}");
        }
    }

    #[test]
    fn arrays_and_bitfields() {
        let dimensions = [Dimension::Literal(3), Dimension::Constant("N".into())];
        assert_eq!(parse("float m[3][ N ]").unwrap().ty.dimensions, dimensions);
        assert_eq!(parse("uint32_t a : 24").unwrap().bits, Some(24));
        assert_eq!(parse_parameter("const float c[4]").unwrap().ty.pointers, [Read]);
    }

    #[test]
    fn what_would_need_a_guess_is_refused() {
        for code in [
            "",
            "T",
            "T a[]",
            "T a[0]",
            "T a[010]",
            "T a[4294967296]",
            "T a[2*N]",
            "T a:0",
            "T a:33",
            "T* a:3",
            "T (*a)()",
            "unsigned a",
            "long long",
            "T a; T b",
            "T é",
            "T********* a",
            "const const",
        ] {
            assert!(parse(code).is_err(), "{code}");
        }
    }

    #[test]
    fn random_tokens_give_identifiers_or_an_error() {
        let words = [
            "const",
            "struct",
            "T",
            "a",
            "*",
            "[",
            "]",
            ":",
            "4",
            "0",
            "é",
            "(",
            " ",
            "99999999999",
        ];
        let mut rng = fastrand::Rng::with_seed(1);
        let mut accepted = 0;
        for _ in 0..200_000 {
            let code: Vec<_> =
                (0..rng.usize(..8)).map(|_| words[rng.usize(..words.len())]).collect();
            if let Ok(declaration) = parse_parameter(&code.join(" ")) {
                assert!(
                    is_identifier(&declaration.name) && is_identifier(&declaration.ty.base),
                    "{code:?}"
                );
                accepted += 1;
            }
        }
        assert!(accepted > 100);
    }
}
