//! `pNext` chains, with ash's meaning: a struct that is pushed brings its own chain along.

use super::prelude::*;

/// A struct that starts with `sType` and `pNext`.
///
/// # Safety
/// It must be `repr(C)` and start with those two members.
pub unsafe trait TaggedStructure {
    /// Its `sType`.
    const STRUCTURE_TYPE: vk::StructureType;
}

#[repr(C)]
pub struct Link {
    tag: vk::StructureType,
    next: *mut Link,
}

/// All zero, but for its `sType`.
///
/// # Safety
/// Zero must be a valid value of each of its other members.
#[inline]
pub const unsafe fn blank<T: TaggedStructure>() -> T {
    let mut value = core::mem::MaybeUninit::<T>::zeroed();
    // SAFETY: it starts with its tag, and the caller answers for the rest.
    unsafe {
        (*value.as_mut_ptr().cast::<Link>()).tag = T::STRUCTURE_TYPE;
        value.assume_init()
    }
}

/// Puts the chain that starts at `first` in front of `rest`, and returns its start.
///
/// # Safety
/// Each struct of that chain must be alive and writable.
#[inline]
pub unsafe fn prepend(first: *mut Link, rest: *const c_void) -> *mut c_void {
    let mut last = first;
    // SAFETY: the caller's promise is the same.
    unsafe {
        while !(*last).next.is_null() {
            last = (*last).next;
        }
        (*last).next = rest.cast_mut().cast();
    }
    first.cast()
}

macro_rules! chain_root {
    ($name:ident, $extends:ident) => {
        #[doc = concat!("A struct that can be in the `pNext` chain of [`", stringify!($name), "`].")]
        ///
        /// # Safety
        /// It must be `repr(C)`, and start with `sType` and `pNext`.
        pub unsafe trait $extends {}

        impl<'a> $name<'a> {
            /// Puts `next`, and whatever is chained to it, at the front of the `pNext` chain. Its
            /// own `p_next` must be null or valid.
            #[inline]
            pub fn push_next<T: $extends + ?Sized>(mut self, next: &'a mut T) -> Self {
                // SAFETY: the trait promises the layout. ash's API trusts the links, so this does.
                self.p_next =
                    unsafe { support::prepend(ptr::from_mut(next).cast(), self.p_next as _) } as _;
                self
            }
        }
    };
}

macro_rules! extends {
    ($name:ident => $($extends:ident),*) => {
        // SAFETY: the generator has checked that it starts with its tag and `pNext`.
        $(unsafe impl vk::$extends for $name<'_> {})*
    };
}
