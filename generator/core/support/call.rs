//! What wrappers use to turn their arguments into C's.

use super::prelude::*;

#[inline]
pub fn nullable<T>(value: Option<&T>) -> *const T {
    value.map_or(ptr::null(), ptr::from_ref)
}

#[inline]
pub fn nullable_mut<T>(value: Option<&mut T>) -> *mut T {
    value.map_or(ptr::null_mut(), ptr::from_mut)
}

/// An optional array is null when it has no elements.
#[inline]
pub fn start<T>(slice: Option<&[T]>) -> *const T {
    slice.filter(|slice| !slice.is_empty()).map_or(ptr::null(), <[T]>::as_ptr)
}

#[inline]
pub fn start_mut<T>(slice: Option<&mut [T]>) -> *mut T {
    slice.filter(|slice| !slice.is_empty()).map_or(ptr::null_mut(), <[T]>::as_mut_ptr)
}

/// The one length of those slices that are present; none if they disagree.
#[inline]
pub fn shared_len(lengths: &[Option<usize>]) -> Option<usize> {
    let mut present = lengths.iter().flatten();
    let first = present.next().copied().unwrap_or(0);
    present.all(|&length| length == first).then_some(first)
}

#[inline]
pub fn has_len(length: Option<usize>, wanted: usize) -> bool {
    length.is_none_or(|length| length == wanted)
}

/// The start of each slice; none unless each has the length that its element of `outer` gives it.
pub fn starts<T, Outer>(
    slices: &[&[T]],
    outer: &[Outer],
    length: impl Fn(&Outer) -> usize,
) -> Option<Vec<*const T>> {
    let start =
        |(slice, outer): (&&[T], _)| (slice.len() == length(outer)).then_some(slice.as_ptr());
    slices.iter().zip(outer).map(start).collect()
}

pub fn defaults<T: Clone + Default>(length: usize) -> Vec<T> {
    super::super::alloc::vec![T::default(); length]
}
