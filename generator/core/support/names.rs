//! Enums, and how enums and flags print and parse.

use super::prelude::*;

/// The named values of an enum or a set of flags. A value's own name comes before its aliases.
pub trait Named<Raw: 'static> {
    /// Each name, with its value.
    const NAMES: &[(&str, Raw)];
}

/// What a set without flags prints as, unless its type names that value.
const EMPTY: &str = "(empty)";

macro_rules! enumeration {
    ($name:ident) => {
        impl $name {
            /// Wraps any value, named or not.
            #[inline]
            pub const fn from_raw(raw: i32) -> Self {
                Self(raw)
            }

            /// The value in C.
            #[inline]
            pub const fn as_raw(self) -> i32 {
                self.0
            }
        }

        copyable!($name);

        impl fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                support::print_enum(<Self as support::Named<i32>>::NAMES, self.0, f)
            }
        }

        impl core::str::FromStr for $name {
            type Err = vk::ParseError;

            #[inline]
            fn from_str(text: &str) -> core::result::Result<Self, vk::ParseError> {
                support::parse_enum(<Self as support::Named<i32>>::NAMES, text).map(Self)
            }
        }
    };
}

fn name_of<Raw: PartialEq>(names: &[(&'static str, Raw)], raw: Raw) -> Option<&'static str> {
    names.iter().find(|(_, value)| *value == raw).map(|(name, _)| *name)
}

fn value_of<Raw: Copy>(names: &[(&str, Raw)], wanted: &str) -> Option<Raw> {
    names.iter().find(|(name, _)| *name == wanted).map(|(_, value)| *value)
}

#[inline]
pub fn print_enum(
    names: &[(&'static str, i32)],
    raw: i32,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    match name_of(names, raw) {
        Some(name) => f.pad(name),
        None => fmt::Display::fmt(&raw, f),
    }
}

#[inline]
pub fn parse_enum(names: &[(&str, i32)], text: &str) -> Result<i32, vk::ParseError> {
    let text = text.trim();
    value_of(names, text)
        .or_else(|| text.parse().ok())
        .ok_or_else(|| support::ParseError(text.into()))
}

#[inline]
pub fn print_flags(
    names: &[(&'static str, u64)],
    raw: u64,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    if let Some(name) = name_of(names, raw).or((raw == 0).then_some(EMPTY)) {
        return f.pad(name);
    }
    let (mut unnamed, mut separator) = (raw, "");
    for bit in (0..u64::BITS).map(|position| 1 << position).filter(|bit| raw & bit != 0) {
        if let Some(name) = name_of(names, bit) {
            write!(f, "{separator}{name}")?;
            (unnamed, separator) = (unnamed & !bit, " | ");
        }
    }
    if unnamed == 0 { Ok(()) } else { write!(f, "{separator}{unnamed:#x}") }
}

#[inline]
pub fn parse_flags(names: &[(&str, u64)], text: &str, most: u64) -> Result<u64, vk::ParseError> {
    if matches!(text.trim(), "" | EMPTY) {
        return Ok(0);
    }
    let mut raw = 0;
    for part in text.split('|').map(str::trim) {
        let number = || {
            part.strip_prefix("0x")
                .map_or_else(|| part.parse(), |digits| u64::from_str_radix(digits, 16))
                .ok()
        };
        raw |= value_of(names, part)
            .or_else(number)
            .filter(|&bits| bits <= most)
            .ok_or_else(|| support::ParseError(part.into()))?;
    }
    Ok(raw)
}
