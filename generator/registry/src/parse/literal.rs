//! The C text of constant values: `256`, `(~0U-1)`, `0.25f`, `"VK_KHR_surface"`.

use super::model::{Literal, Scalar};
use super::token::is_identifier;

/// `declared` is the constant's C type, which older releases leave to the literal's suffix.
pub fn parse(text: &str, declared: Option<Scalar>) -> Option<Literal> {
    if let Some(quoted) = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        let is_plain =
            quoted.bytes().all(|byte| (b' '..=b'~').contains(&byte) && !b"\\\"".contains(&byte));
        return is_plain.then(|| Literal::Text(quoted.to_owned()));
    }
    if is_identifier(text) {
        return Some(Literal::Alias(text.to_owned()));
    }
    let text =
        text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text).trim();
    if text.contains('.') {
        let value: f32 = text.strip_suffix(['f', 'F'])?.parse().ok()?;
        return value.is_finite().then_some(Literal::Float(value));
    }
    let (value, bits) = match text.strip_prefix('~') {
        Some(rest) => {
            let (operand, less) = rest.split_once('-').unwrap_or((rest, "0"));
            // The complement of a signed or `long` number depends on more than its text.
            let suffix = operand.trim_end().to_ascii_lowercase();
            if !suffix.ends_with('u') && !suffix.ends_with("ull") {
                return None;
            }
            let (operand, bits) = integer(operand)?;
            ((1 << bits) - 1 - operand - integer(less)?.0, bits)
        }
        None => match text.strip_prefix('-') {
            Some(rest) => integer(rest).map(|(value, bits)| (-value, bits))?,
            None => integer(text)?,
        },
    };
    let inferred = if value < 0 { Scalar::Signed(bits) } else { Scalar::Unsigned(bits) };
    Some(Literal::Integer(value, declared.unwrap_or(inferred)))
}

/// The value, and the width that C gives it.
fn integer(text: &str) -> Option<(i128, u32)> {
    let text = text.trim().to_ascii_lowercase();
    let digits = text.trim_end_matches(['u', 'l']);
    let value = match digits.strip_prefix("0x") {
        Some(hex) => u64::from_str_radix(hex, 16),
        None => u64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }),
    };
    let value = value.ok()?;
    Some((value.into(), if text.contains("ll") || value > u32::MAX.into() { 64 } else { 32 }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_has_its_c_value() {
        let u32 = |value: u32| Some(Literal::Integer(value.into(), Scalar::Unsigned(32)));
        assert_eq!(parse("(~0U-1)", None), u32(!1));
        assert_eq!(parse("(~1U)", None), u32(!1));
        assert_eq!(parse("0x7FFFFFFF", None), u32(0x7fff_ffff));
        assert_eq!(
            parse("(~0ULL)", None),
            Some(Literal::Integer(u64::MAX.into(), Scalar::Unsigned(64)))
        );
        assert_eq!(parse("1000.0F", None), Some(Literal::Float(1000.0)));
        assert_eq!(parse("(~0UL)", None), None);
        assert_eq!(parse("1; evil()", None), None);
        assert_eq!(parse("\"a\\0\"", None), None);
    }
}
