//! Enums, and how enums and flags print.

use super::prelude::*;

/// The values of an enum or a set of flags that print by name.
pub trait Named<Raw: 'static> {
    /// Each name, with its value.
    const NAMES: &[(&str, Raw)];
}

macro_rules! enumeration {
    ($name:ident) => {
        copyable!($name);

        impl $name {
            /// The value in C.
            #[inline]
            pub const fn as_raw(self) -> i32 {
                self.0
            }

            /// Wraps any number.
            #[inline]
            pub const fn from_raw(number: i32) -> Self {
                Self(number)
            }
        }

        impl fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                support::print_enum(<Self as support::Named<i32>>::NAMES, self.0, f)
            }
        }
    };
}

/// A value without a name prints as its number.
#[inline]
pub fn print_enum(names: &[(&str, i32)], raw: i32, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match names.iter().find(|(_, value)| *value == raw) {
        Some((name, _)) => f.write_str(name),
        None => fmt::Debug::fmt(&raw, f),
    }
}

/// Bits without a name print last, in binary. No flags print as nothing.
#[inline]
pub fn print_flags(names: &[(&str, u64)], raw: u64, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut rest = raw;
    let separator = |rest| if rest == raw { "" } else { " | " };
    for &(name, bits) in names {
        if bits != 0 && bits & !rest == 0 {
            write!(f, "{}{name}", separator(rest))?;
            rest ^= bits;
        }
    }
    if rest == 0 { Ok(()) } else { write!(f, "{}{rest:b}", separator(rest)) }
}
