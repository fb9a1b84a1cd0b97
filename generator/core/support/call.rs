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

pub fn refuse<T, E: From<vk::LengthError>>() -> Result<T, E> {
    Err(vk::LengthError.into())
}

pub fn defaults<T: Clone + Default>(length: usize) -> Vec<T> {
    super::super::alloc::vec![T::default(); length]
}

#[inline]
pub fn available<F>(
    function: Option<F>,
    command: &'static str,
    needs: &'static str,
) -> Result<F, LoadError> {
    function.ok_or(LoadError::Unavailable { command, needs })
}
