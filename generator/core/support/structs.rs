//! The traits of generated structs. Any fields listed hold tagged structs, which start as their
//! own defaults; all else starts as zero.

macro_rules! zeroed {
    ($name:ty $(, $nested:ident = $value:expr)*) => {
        copyable!($name);
        // SAFETY: it holds only numbers, raw pointers and optional function pointers.
        default!($name, unsafe { core::mem::zeroed() } $(, $nested = $value)*);
    };
}

macro_rules! tagged {
    ($name:ident, $tag:ident $(as $linking:ident)? $(, $nested:ident = $value:expr)*) => {
        // SAFETY: the generator has checked that it starts with its tag and `pNext`.
        unsafe impl vk::TaggedStructure for $name<'_> {
            const STRUCTURE_TYPE: vk::StructureType = vk::StructureType::$tag;
            $(const LINKING: support::Linking = support::Linking::$linking;)?
        }

        // SAFETY: it holds only numbers, raw pointers and optional function pointers.
        default!($name<'_>, unsafe { support::blank() } $(, $nested = $value)*);
        copyable!($name<'_>);
        thread_safe!($name<'_>);
    };
}

macro_rules! default {
    ($name:ty, $blank:expr) => {
        impl $name {
            /// What `default()` gives, for use in a constant.
            pub const DEFAULT: Self = $blank;
        }

        impl Default for $name {
            #[inline]
            fn default() -> Self {
                Self::DEFAULT
            }
        }
    };
    ($name:ty, $blank:expr $(, $nested:ident = $value:expr)+) => {
        default!($name, {
            let mut value: Self = $blank;
            $(value.$nested = $value;)+
            value
        });
    };
}

/// What `#[derive(Clone, Copy)]` gives, without its check of each field, which is slow to compile.
macro_rules! copyable {
    ($name:ty) => {
        impl Copy for $name {}

        impl Clone for $name {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }
    };
}

macro_rules! thread_safe {
    ($name:ty) => {
        // SAFETY: no safe code follows its pointers, so they are plain numbers until an unsafe
        // call, whose caller answers for them.
        unsafe impl Send for $name {}
        // SAFETY: as for `Send`.
        unsafe impl Sync for $name {}
    };
}
