//! What setters use to keep a count within its array.

use super::prelude::*;

/// An empty slice is stored as null, so that no later count can make it readable.
#[inline]
pub const fn first<T>(slice: &[T]) -> *const T {
    if slice.is_empty() { ptr::null() } else { slice.as_ptr() }
}

#[inline]
pub const fn first_mut<T>(slice: &mut [T]) -> *mut T {
    if slice.is_empty() { ptr::null_mut() } else { slice.as_mut_ptr() }
}

/// Whether arrays must become null when their count goes from `old` to `new`.
///
/// Setters leave no array behind a count of zero, so one that is there was set as a raw pointer,
/// and the caller knows its length.
#[inline]
pub const fn overruns(old: u64, new: u64) -> bool {
    old != 0 && (new > old || new == 0)
}

#[inline]
pub fn copy_text(array: &mut [c_char], text: &CStr) -> Checked<()> {
    let text = text.to_bytes();
    if text.len() >= array.len() {
        return Err(vk::LengthError);
    }
    for (index, character) in array.iter_mut().enumerate() {
        *character = text.get(index).map_or(0, |&byte| byte as c_char);
    }
    Ok(())
}

pub fn copy_slice<T: Copy>(array: &mut [T], items: &[T]) -> Checked<usize> {
    array.get_mut(..items.len()).ok_or(vk::LengthError)?.copy_from_slice(items);
    Ok(items.len())
}

pub fn exact_or_null<T>(items: &[T], length: usize) -> Checked<*const T> {
    if items.is_empty() || items.len() == length { Ok(first(items)) } else { Err(vk::LengthError) }
}
