//! The macros that the crate exports.

/// Matches a `*mut vk::BaseOutStructure` by its `s_type`, in an `unsafe` block. Each arm is
/// `name @ Type => { … }`, where `name` is a `&mut Type`. The last may be `_ => { … }`.
#[macro_export]
macro_rules! match_out_struct {
    (match $pointer:ident { $($arms:tt)+ }) => {
        $crate::__match_struct!($pointer, [&mut], $($arms)+)
    };
}

/// As [`match_out_struct!`], for a `*const vk::BaseInStructure`. Each `name` is a `&Type`.
#[macro_export]
macro_rules! match_in_struct {
    (match $pointer:ident { $($arms:tt)+ }) => {
        $crate::__match_struct!($pointer, [&], $($arms)+)
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __match_struct {
    (@borrow [$($borrow:tt)+] $pointer:expr) => {
        $($borrow)+ *$pointer
    };
    ($pointer:ident, $borrow:tt, $($name:ident @ $struct:path => $arm:block $(,)?)+ $(_ => $other:block $(,)?)?) => {{
        let tag = (*$pointer).s_type;
        $(if tag == <$struct as $crate::vk::TaggedStructure>::STRUCTURE_TYPE {
            let $name = $crate::__match_struct!(@borrow $borrow $pointer.cast::<$struct>());
            $arm
        } else)+ {
            $($other)?
        }
    }};
}

/// Defines a dispatchable handle: its name, its `vk::ObjectType`, and optionally `doc = "…"`.
#[macro_export]
macro_rules! define_handle {
    ($name:ident, $object_type:ident $(, $doc:meta)?) => {
        $crate::__handle!($(#[$doc])? $name(usize), $object_type);
    };
}

/// As [`define_handle!`], for a handle that is 64 bits wide on every platform.
#[macro_export]
macro_rules! handle_nondispatchable {
    ($name:ident, $object_type:ident $(, $doc:meta)?) => {
        $crate::__handle!($(#[$doc])? $name(u64), $object_type);
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __handle {
    ($(#[$doc:meta])? $name:ident($raw:ty), $object_type:ident) => {
        $(#[$doc])?
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(transparent)]
        pub struct $name($raw);

        $crate::__handle!($name, $object_type);
    };
    ($name:ident, $object_type:ident) => {
        impl $name {
            /// The handle to no object.
            #[inline]
            pub const fn null() -> Self {
                Self(0)
            }
        }

        impl $crate::vk::Handle for $name {
            const TYPE: $crate::vk::ObjectType = $crate::vk::ObjectType::$object_type;

            #[inline]
            fn from_raw(raw: u64) -> Self {
                Self(raw as _)
            }

            #[inline]
            fn as_raw(self) -> u64 {
                self.0 as _
            }
        }

        $crate::__handle!(@print $name, Debug);
        $crate::__handle!(@print $name, Pointer);
    };
    (@print $name:ident, $style:ident) => {
        impl ::core::fmt::$style for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::write!(f, "{:#x}", self.0)
            }
        }
    };
}

/// Gives `struct Name(Raw)` the functions and operators of a set of flags.
#[macro_export]
macro_rules! vk_bitflags_wrapped {
    ($name:ident, $raw:ty) => {
        impl $name {
            /// No flags.
            pub const fn empty() -> Self { Self(0) }
            /// Wraps any bits.
            pub const fn from_raw(raw: $raw) -> Self { Self(raw) }
            /// The value in C.
            pub const fn as_raw(self) -> $raw { self.0 }
            /// Whether no flag is set.
            pub const fn is_empty(self) -> bool { self.0 == 0 }
            /// Whether any of `other`'s flags is set.
            pub const fn intersects(self, other: Self) -> bool { self.0 & other.0 != 0 }
            /// Whether all of `other`'s flags are set.
            pub const fn contains(self, other: Self) -> bool { other.0 & !self.0 == 0 }
        }

        impl ::core::default::Default for $name {
            fn default() -> Self { Self::empty() }
        }

        impl ::core::ops::Not for $name {
            type Output = Self;
            fn not(self) -> Self { Self(!self.0) }
        }

        $crate::vk_bitflags_wrapped!(@operator $name, |, BitOr::bitor, BitOrAssign::bitor_assign);
        $crate::vk_bitflags_wrapped!(@operator $name, &, BitAnd::bitand, BitAndAssign::bitand_assign);
        $crate::vk_bitflags_wrapped!(@operator $name, ^, BitXor::bitxor, BitXorAssign::bitxor_assign);
    };
    (@operator $name:ident, $sign:tt, $plain:ident::$method:ident, $assigning:ident::$assign:ident) => {
        impl ::core::ops::$plain for $name {
            type Output = Self;
            fn $method(self, other: Self) -> Self { Self(self.0 $sign other.0) }
        }

        impl ::core::ops::$assigning for $name {
            fn $assign(&mut self, other: Self) { ::core::ops::$assigning::$assign(&mut self.0, other.0) }
        }
    };
}
