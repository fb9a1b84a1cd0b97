//! What setters and getters use for strings, inline arrays and bitfields.

use super::prelude::*;

#[inline]
fn bytes(text: &[c_char]) -> &[u8] {
    // SAFETY: `c_char` is `i8` or `u8`, so the same bytes are valid as `u8`.
    unsafe { core::slice::from_raw_parts(text.as_ptr().cast(), text.len()) }
}

#[inline]
pub fn read_text(array: &[c_char]) -> Result<&CStr, core::ffi::FromBytesUntilNulError> {
    CStr::from_bytes_until_nul(bytes(array))
}

/// # Safety
/// `text` must be null, or point to a null-terminated string that lives for `'a`.
#[inline]
pub unsafe fn pointed_text<'a>(text: *const c_char) -> Option<&'a CStr> {
    // SAFETY: the caller vouches for the string.
    if text.is_null() { None } else { Some(unsafe { CStr::from_ptr(text) }) }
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

#[inline]
pub const fn get_bits(word: u32, shift: u32, width: u32) -> u32 {
    (word >> shift) & (u32::MAX >> (32 - width))
}

#[inline]
pub const fn set_bits(word: &mut u32, shift: u32, width: u32, value: u32) {
    let mask = (u32::MAX >> (32 - width)) << shift;
    *word = (*word & !mask) | ((value << shift) & mask);
}
