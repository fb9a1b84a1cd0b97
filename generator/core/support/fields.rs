//! What setters and getters use for inline arrays and bitfields. None of it follows a pointer.

use super::prelude::*;

#[inline]
fn bytes(text: &[c_char]) -> &[u8] {
    // SAFETY: `c_char` is `i8` or `u8`, so the same bytes are valid as `u8`.
    unsafe { core::slice::from_raw_parts(text.as_ptr().cast(), text.len()) }
}

#[inline]
pub fn read_text(array: &[c_char]) -> Terminated<&CStr> {
    CStr::from_bytes_until_nul(bytes(array))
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

/// Prints a character array as a string.
pub struct Text<'a>(pub &'a [c_char]);

impl fmt::Debug for Text<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match read_text(self.0) {
            Ok(text) => text.fmt(f),
            Err(_) => write!(f, "\"{}\"", bytes(self.0).escape_ascii()),
        }
    }
}

/// The count is a public field, so it is not trusted.
pub fn filled<T>(array: &[T], count: usize) -> &[T] {
    array.get(..count).unwrap_or(array)
}

pub fn copy_slice<T: Copy>(array: &mut [T], items: &[T]) -> Checked<usize> {
    array.get_mut(..items.len()).ok_or(vk::LengthError)?.copy_from_slice(items);
    Ok(items.len())
}

pub fn exact_or_null<T>(items: &[T], length: usize) -> Checked<*const T> {
    if items.is_empty() || items.len() == length {
        Ok(support::start(Some(items)))
    } else {
        Err(vk::LengthError)
    }
}

#[inline]
pub const fn get_bits(word: u32, shift: u32, width: u32) -> u32 {
    (word >> shift) & (u32::MAX >> (32 - width))
}

#[inline]
pub const fn set_bits(word: &mut u32, shift: u32, width: u32, value: u32) {
    let mask = (u32::MAX >> (32 - width)) << shift;
    *word = (*word & !mask) | ((value << shift) & mask);
}
