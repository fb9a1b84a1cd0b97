//! SPIR-V from bytes.

use super::prelude::*;

const MAGIC: u32 = 0x0723_0203;
const HEADER_WORDS: usize = 5;

/// Why bytes are not a SPIR-V module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SpirvError {
    /// They do not start with SPIR-V's magic number, in either byte order.
    Magic,
    /// They are shorter than a header, or not a whole number of words. This is their length.
    Length(usize),
}

impl fmt::Display for SpirvError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Magic => f.write_str("this is not SPIR-V: it does not start with 0x07230203"),
            Self::Length(length) => write!(f, "this SPIR-V is cut short, at {length} bytes"),
        }
    }
}

impl core::error::Error for SpirvError {}

/// The words of a SPIR-V module, from bytes of any alignment and either byte order, such as those
/// of `include_bytes!`.
///
/// # Errors
/// If the magic number or the length is wrong. The instructions are not checked.
#[inline]
pub fn read_spv(bytes: &[u8]) -> Result<Vec<u32>, SpirvError> {
    let (words, rest) = bytes.as_chunks();
    let word = match words.first() {
        Some(&first) if first == MAGIC.to_le_bytes() => u32::from_le_bytes,
        Some(&first) if first == MAGIC.to_be_bytes() => u32::from_be_bytes,
        _ => return Err(SpirvError::Magic),
    };
    if words.len() < HEADER_WORDS || !rest.is_empty() {
        return Err(SpirvError::Length(bytes.len()));
    }
    Ok(words.iter().map(|&bytes| word(bytes)).collect())
}
