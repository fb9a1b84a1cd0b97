//! What sets of flags have beyond what ash's do.

use super::prelude::*;
use super::{FlagSet, FlagSet64, Named};

macro_rules! flag_extras {
    ($set:ident($raw:ty)) => {
        impl<Bits> $set<Bits> {
            /// The flags of both, as `|` gives, but usable in a constant.
            #[inline]
            #[must_use]
            pub const fn union(self, other: Self) -> Self {
                Self::from_raw(self.as_raw() | other.as_raw())
            }

            /// Each flag that is set, lowest first.
            pub fn iter(self) -> impl Iterator<Item = Self> {
                let flag = move |bit: u32| Self::from_raw(self.as_raw() & (1 << bit));
                (0..<$raw>::BITS).map(flag).filter(|flag| !flag.is_empty())
            }
        }

        impl<Bits: Named<u64>> core::str::FromStr for $set<Bits> {
            type Err = vk::ParseError;

            fn from_str(text: &str) -> Result<Self, vk::ParseError> {
                let raw = support::parse_flags(Bits::NAMES, text, <$raw>::MAX.into())?;
                Ok(Self::from_raw(raw as $raw))
            }
        }
    };
}

flag_extras!(FlagSet(u32));
flag_extras!(FlagSet64(u64));
