//! The traits of generated structs. Any fields listed hold tagged structs, which start as their
//! own defaults; all else starts as zero.

macro_rules! zeroed {
    ($name:ty $(, $nested:ident)*) => {
        copyable!($name);

        impl Default for $name {
            #[inline]
            fn default() -> Self {
                // SAFETY: it holds only numbers, raw pointers and optional function pointers.
                with_nested!(unsafe { core::mem::zeroed() } $(, $nested)*)
            }
        }
    };
}

macro_rules! tagged {
    ($name:ident, $tag:ident $(, $nested:ident)*) => {
        // SAFETY: the generator has checked that it starts with its tag and `pNext`.
        unsafe impl vk::TaggedStructure for $name<'_> {
            const STRUCTURE_TYPE: vk::StructureType = vk::StructureType::$tag;
        }

        impl Default for $name<'_> {
            #[inline]
            fn default() -> Self {
                // SAFETY: it holds only numbers, raw pointers and optional function pointers.
                with_nested!(unsafe { support::blank() } $(, $nested)*)
            }
        }

        copyable!($name<'_>);
        thread_safe!($name<'_>);
    };
}

macro_rules! with_nested {
    ($rest:expr) => {
        $rest
    };
    ($rest:expr $(, $nested:ident)+) => {{
        let mut value: Self = $rest;
        $(value.$nested = Default::default();)+
        value
    }};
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
