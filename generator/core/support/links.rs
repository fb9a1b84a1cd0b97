//! Reads and writes the links of a chain. Only `splice` follows one.
//!
//! Pushing a struct writes the rest of the chain into its `pNext`, where that link outlives the
//! chain. This is harmless unless the struct can also start a chain, as `PhysicalDeviceFeatures2`
//! can. Such a struct therefore has a [`LinkMark`], which tells a leftover link from its own.

use core::mem::MaybeUninit;

use super::TaggedStructure;
use super::prelude::*;

/// A mark takes the place of C's padding between `sType` and `pNext`. 32-bit targets have none.
const MARK_WORDS: usize = size_of::<usize>() / size_of::<u32>() - 1;

/// How a struct is linked into another's chain.
#[derive(Clone, Copy, PartialEq)]
pub enum Linking {
    /// It has no mark, and its link is overwritten.
    Plain,
    /// Its link is overwritten and marked.
    Marked,
    /// The same, unless it has a chain of its own, which then comes along.
    BringsChain,
}

/// A fingerprint of the link that another struct's chain wrote; zero if none did.
// To C these bytes are padding, so a struct that came from C may be copied with them unset.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct LinkMark(MaybeUninit<[u32; MARK_WORDS]>);

impl LinkMark {
    const NONE: Self = Self(MaybeUninit::zeroed());

    /// It is odd, and so neither zero nor part of an aligned pointer.
    #[inline]
    fn fingerprint(link: *mut Link) -> [u32; MARK_WORDS] {
        [!(link.addr() as u32) | 1; MARK_WORDS]
    }
}

impl fmt::Debug for LinkMark {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// How every tagged struct starts. `mark` is padding in one that is [`Linking::Plain`].
#[repr(C)]
struct Link {
    tag: vk::StructureType,
    mark: LinkMark,
    next: *mut Link,
}

#[inline]
fn head<T: TaggedStructure>(value: &mut T) -> &mut Link {
    // SAFETY: a tagged struct starts as a `Link` does, and a mark may hold any bytes.
    unsafe { &mut *ptr::from_mut(value).cast() }
}

/// Clears a link that another struct's chain left behind.
#[inline]
pub fn detach<T: TaggedStructure>(value: &mut T) {
    let head = head(value);
    if T::LINKING == Linking::Plain || MARK_WORDS == 0 || head.next.is_null() {
        return;
    }
    // SAFETY: safe code gets a mark only from `DEFAULT` or from this module, which both set it.
    if unsafe { head.mark.0.assume_init() } == LinkMark::fingerprint(head.next) {
        (head.mark, head.next) = (LinkMark::NONE, ptr::null_mut());
    }
}

#[inline]
pub fn detached<T: TaggedStructure>(mut value: T) -> T {
    detach(&mut value);
    value
}

#[inline]
#[track_caller]
pub fn link<Root: TaggedStructure, T: TaggedStructure>(mut root: Root, next: &mut T) -> Root {
    detach(&mut root);
    detach(next);
    let rest = head(&mut root).next;
    if T::LINKING != Linking::BringsChain || head(next).next.is_null() {
        set_link(next, rest);
    } else if !rest.is_null() || MARK_WORDS == 0 {
        cannot_join(core::any::type_name::<T>());
    }
    starting_with(root, next)
}

/// # Safety
/// The chain from `next` on must be valid and writable.
#[inline]
pub unsafe fn splice<Root: TaggedStructure, T: TaggedStructure>(
    mut root: Root,
    next: &mut T,
) -> Root {
    detach(&mut root);
    detach(next);
    let (rest, mut last) = (head(&mut root).next, head(next).next);
    if last.is_null() {
        set_link(next, rest);
    } else {
        // SAFETY: the caller vouches for each link.
        unsafe {
            while !(*last).next.is_null() {
                last = (*last).next;
            }
            (*last).next = rest;
        }
    }
    starting_with(root, next)
}

/// The link is the root's own, even if it is the same as one that was marked before.
#[inline]
fn starting_with<Root: TaggedStructure, T>(mut root: Root, next: &mut T) -> Root {
    let head = head(&mut root);
    head.next = ptr::from_mut(next).cast();
    if Root::LINKING != Linking::Plain {
        head.mark = LinkMark::NONE;
    }
    root
}

#[inline]
fn set_link<T: TaggedStructure>(value: &mut T, link: *mut Link) {
    let head = head(value);
    head.next = link;
    if T::LINKING != Linking::Plain {
        head.mark = LinkMark(MaybeUninit::new(LinkMark::fingerprint(link)));
    }
}

/// Joining two chains means following one of them, through pointers that safe code can set.
#[cold]
#[inline]
#[track_caller]
fn cannot_join(name: &str) -> ! {
    let remedy = if MARK_WORDS == 0 {
        "Set its `p_next` to null, and push each of its structs onto the root"
    } else {
        "Push it before any other struct, as in `.push_next(&mut features2).push_next(&mut other)`"
    };
    panic!(
        "`push_next` would lose the chain of {name}. {remedy}; or use the unsafe `push_next_chain`"
    )
}
