//! Structure chains.

use super::prelude::*;

/// A struct that starts with `sType` and `pNext`.
///
/// # Safety
/// It must be `repr(C)`, and start with a tag that holds [`Self::STRUCTURE_TYPE`] and a pointer.
pub unsafe trait TaggedStructure {
    /// Its `sType`.
    const STRUCTURE_TYPE: vk::StructureType;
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
            /// Puts one struct at the front of the chain. Its own link is overwritten, so anything
            /// that was chained to it stays behind.
            #[inline]
            #[must_use]
            pub fn push_next<T: vk::Extends<Self>>(self, next: &'a mut T) -> Self {
                support::link(self, next)
            }

            /// Puts a struct at the front of the chain, along with all that is chained to it.
            ///
            /// # Safety
            /// Each link from `next` on must be writable and valid for `'a`, and none may already
            /// be in this chain.
            #[inline]
            #[must_use]
            pub unsafe fn push_next_chain<T: vk::Extends<Self>>(self, next: &'a mut T) -> Self {
                // SAFETY: the caller's promise is the same.
                unsafe { support::splice(self, next) }
            }
        }
    };
}

/// How every tagged struct starts.
#[repr(C)]
struct Link {
    tag: vk::StructureType,
    next: *mut Link,
}

/// A `T` that is all zeroes but for its tag.
///
/// # Safety
/// Zero must be valid for each field.
#[inline]
pub unsafe fn blank<T: TaggedStructure>() -> T {
    let mut value = core::mem::MaybeUninit::<T>::zeroed();
    // SAFETY: a tagged struct starts with its tag, and the caller vouches for the rest.
    unsafe {
        value.as_mut_ptr().cast::<vk::StructureType>().write(T::STRUCTURE_TYPE);
        value.assume_init()
    }
}

#[inline]
pub fn link<Root: TaggedStructure, T: TaggedStructure>(root: Root, next: &mut T) -> Root {
    let next = ptr::from_mut(next).cast();
    // SAFETY: `next` comes from a reference to a tagged struct.
    unsafe { insert(root, next, next) }
}

/// # Safety
/// The chain from `next` on must be valid and writable.
#[inline]
pub unsafe fn splice<Root: TaggedStructure, T: TaggedStructure>(root: Root, next: &mut T) -> Root {
    let first = ptr::from_mut(next).cast::<Link>();
    let mut last = first;
    // SAFETY: the caller vouches for each link.
    unsafe {
        while !(*last).next.is_null() {
            last = (*last).next;
        }
        insert(root, first, last)
    }
}

/// # Safety
/// `last` must point to a writable tagged struct.
#[inline]
unsafe fn insert<Root: TaggedStructure>(mut root: Root, first: *mut Link, last: *mut Link) -> Root {
    let head = ptr::from_mut(&mut root).cast::<Link>();
    // SAFETY: both are tagged structs, which start as a `Link` does.
    unsafe {
        (*last).next = (*head).next;
        (*head).next = first;
    }
    root
}
