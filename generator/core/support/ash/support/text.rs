//! Strings in the inline arrays of structs.

use super::prelude::*;

/// A string does not fit the array of a struct.
#[derive(Debug)]
pub struct CStrTooLargeForStaticArray {
    /// The length of the array.
    pub static_array_size: usize,
    /// The length of the string, with its terminator.
    pub c_str_size: usize,
}

impl fmt::Display for CStrTooLargeForStaticArray {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { static_array_size: room, c_str_size: length } = self;
        write!(f, "a string of {length} bytes with its terminator does not fit an array of {room}")
    }
}

impl core::error::Error for CStrTooLargeForStaticArray {}

/// What lies after the terminator stays as it was.
#[inline]
pub fn copy_text(array: &mut [c_char], text: &CStr) -> Checked<()> {
    let (static_array_size, c_str_size) = (array.len(), text.count_bytes() + 1);
    if c_str_size > static_array_size {
        return Err(CStrTooLargeForStaticArray { static_array_size, c_str_size });
    }
    array.iter_mut().zip(text.to_bytes_with_nul()).for_each(|(to, &from)| *to = from as c_char);
    Ok(())
}
