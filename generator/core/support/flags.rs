//! Sets of flags.
//!
//! Each flag type is one of two generic newtypes with a marker of its own. That keeps the types
//! apart, while the compiler checks some thirty functions twice instead of once for each type.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};
use core::ops;

use super::Named;
use super::prelude::*;

macro_rules! flag_bits {
    ($marker:ident) => {
        // Derived, so that constants of the flag type can be patterns.
        #[derive(PartialEq)]
        #[doc(hidden)]
        pub enum $marker {}
    };
}

macro_rules! operator {
    ($set:ident, $plain:ident::$method:ident, $assigning:ident::$assign:ident) => {
        impl<Bits> ops::$plain for $set<Bits> {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self::from_raw(ops::$plain::$method(self.0, other.0))
            }
        }

        impl<Bits> ops::$assigning for $set<Bits> {
            #[inline]
            fn $assign(&mut self, other: Self) {
                ops::$assigning::$assign(&mut self.0, other.0);
            }
        }
    };
}

macro_rules! flag_set {
    ($(#[$doc:meta])* $set:ident($raw:ty)) => {
        $(#[$doc])*
        #[derive(PartialEq)]
        #[repr(transparent)]
        pub struct $set<Bits>($raw, PhantomData<Bits>);

        impl<Bits> $set<Bits> {
            /// No flags.
            #[inline]
            pub const fn empty() -> Self {
                Self::from_raw(0)
            }

            /// Wraps any bits, named or not.
            #[inline]
            pub const fn from_raw(raw: $raw) -> Self {
                Self(raw, PhantomData)
            }

            /// The value in C.
            #[inline]
            pub const fn as_raw(self) -> $raw {
                self.0
            }

            /// Whether no flag is set.
            #[inline]
            pub const fn is_empty(self) -> bool {
                self.0 == 0
            }

            /// Whether all of `other`'s flags are set.
            #[inline]
            pub const fn contains(self, other: Self) -> bool {
                self.0 & other.0 == other.0
            }

            /// Whether any of `other`'s flags is set.
            #[inline]
            pub const fn intersects(self, other: Self) -> bool {
                self.0 & other.0 != 0
            }
        }

        operator!($set, BitOr::bitor, BitOrAssign::bitor_assign);
        operator!($set, BitAnd::bitand, BitAndAssign::bitand_assign);
        operator!($set, BitXor::bitxor, BitXorAssign::bitxor_assign);

        impl<Bits> ops::Not for $set<Bits> {
            type Output = Self;

            #[inline]
            fn not(self) -> Self {
                Self::from_raw(!self.0)
            }
        }

        impl<Bits> Copy for $set<Bits> {}

        impl<Bits> Clone for $set<Bits> {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<Bits> Default for $set<Bits> {
            #[inline]
            fn default() -> Self {
                Self::empty()
            }
        }

        impl<Bits: PartialEq> Eq for $set<Bits> {}

        impl<Bits: PartialEq> PartialOrd for $set<Bits> {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl<Bits: PartialEq> Ord for $set<Bits> {
            fn cmp(&self, other: &Self) -> Ordering {
                self.0.cmp(&other.0)
            }
        }

        #[allow(clippy::derived_hash_with_manual_eq)]
        impl<Bits> Hash for $set<Bits> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.0.hash(state);
            }
        }

        impl<Bits: Named<u64>> fmt::Debug for $set<Bits> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                support::print_flags(Bits::NAMES, self.0.into(), f)
            }
        }
    };
}

flag_set! {
    /// What each 32-bit flag type is. Name it by its alias, such as `ImageUsageFlags`.
    FlagSet(u32)
}

flag_set! {
    /// What each 64-bit flag type is. Name it by its alias.
    FlagSet64(u64)
}
