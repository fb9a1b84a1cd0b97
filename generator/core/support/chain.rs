//! Structure chains.

use super::prelude::*;

/// A struct that starts with `sType` and `pNext`.
///
/// # Safety
/// It must be `repr(C)`, and start with a tag that holds [`Self::STRUCTURE_TYPE`] and a pointer.
pub unsafe trait TaggedStructure {
    /// Its `sType`.
    const STRUCTURE_TYPE: vk::StructureType;
    #[doc(hidden)]
    const LINKING: support::Linking = support::Linking::Plain;
}

/// A struct that the registry allows in the chain of `Root`.
///
/// # Safety
/// Vulkan must accept it there.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be chained to `{Root}`",
    label = "the registry does not say that this struct extends that one"
)]
pub unsafe trait Extends<Root>: TaggedStructure {}

/// The `sType` of a `T`. It can hold no other value, and compares with [`vk::StructureType`].
#[repr(transparent)]
pub struct Tag<T>(vk::StructureType, PhantomData<fn() -> T>);

impl<T> Tag<T> {
    /// The value.
    #[inline]
    pub const fn get(self) -> vk::StructureType {
        self.0
    }

    /// The value in C.
    #[inline]
    pub const fn as_raw(self) -> i32 {
        self.0.as_raw()
    }
}

impl<T: TaggedStructure> Default for Tag<T> {
    #[inline]
    fn default() -> Self {
        Self(T::STRUCTURE_TYPE, PhantomData)
    }
}

impl<T> Copy for Tag<T> {}

impl<T> Clone for Tag<T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> PartialEq<vk::StructureType> for Tag<T> {
    #[inline]
    fn eq(&self, other: &vk::StructureType) -> bool {
        self.0 == *other
    }
}

impl<T> fmt::Debug for Tag<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

macro_rules! extends {
    ($name:ident => $($root:ident),+) => {
        // SAFETY: the registry's `structextends` says so.
        $(unsafe impl vk::Extends<vk::$root<'_>> for $name<'_> {})+
    };
}

macro_rules! chain_root {
    ($name:ident) => {
        impl<'a> $name<'a> {
            /// Puts a struct at the front of the chain. One that has a `push_next` of its own
            /// brings its chain along. Any other's `p_next` is overwritten.
            ///
            /// # Panics
            /// If `next` brings a chain and is not the first to be pushed. On 32-bit targets, if it
            /// brings one at all.
            #[inline]
            #[track_caller]
            pub fn push_next<T: vk::Extends<Self>>(self, next: &'a mut T) -> Self {
                support::link(self, next)
            }

            /// Puts a struct at the front of the chain, along with all that is chained to it.
            ///
            /// # Safety
            /// Each link from `next` on must be writable and valid for `'a`, and none may already
            /// be in this chain. The last of them goes on pointing at the rest of this chain.
            #[inline]
            pub unsafe fn push_next_chain<T: vk::Extends<Self>>(self, next: &'a mut T) -> Self {
                // SAFETY: the caller's promise is the same.
                unsafe { support::splice(self, next) }
            }
        }
    };
}

/// A `T` that is all zeroes but for its tag.
///
/// # Safety
/// Zero must be valid for each field.
#[inline]
pub const unsafe fn blank<T: TaggedStructure>() -> T {
    let mut value = core::mem::MaybeUninit::<T>::zeroed();
    // SAFETY: a tagged struct starts with its tag, and the caller vouches for the rest.
    unsafe {
        value.as_mut_ptr().cast::<vk::StructureType>().write(T::STRUCTURE_TYPE);
        value.assume_init()
    }
}
