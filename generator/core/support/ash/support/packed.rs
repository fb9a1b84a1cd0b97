//! What ash has in place of C's bitfields.

/// A 24-bit field and an 8-bit field in one word, as acceleration structure instances have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Packed24_8(u32);

impl Packed24_8 {
    /// Bits of `low_24` beyond the 24th are dropped.
    #[inline]
    pub fn new(low_24: u32, high_8: u8) -> Self {
        let [a, b, c, _] = low_24.to_le_bytes();
        Self(u32::from_le_bytes([a, b, c, high_8]))
    }

    /// The first field.
    #[inline]
    pub fn low_24(&self) -> u32 {
        super::get_bits(self.0, 0, 24)
    }

    /// The second field.
    #[inline]
    pub fn high_8(&self) -> u8 {
        self.0.to_le_bytes()[3]
    }
}
