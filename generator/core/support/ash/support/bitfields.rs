//! The bitfields of the codec structs, behind the methods that ash's users call.

/// Bytes that hold bitfields, lowest bit first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(C)]
pub struct BitfieldUnit<Storage>(Storage);

impl<Storage> BitfieldUnit<Storage> {
    /// Wraps the bytes.
    #[inline]
    pub const fn new(storage: Storage) -> Self {
        Self(storage)
    }
}

impl<Storage: AsRef<[u8]> + AsMut<[u8]>> BitfieldUnit<Storage> {
    /// One bit.
    pub fn get_bit(&self, index: usize) -> bool {
        self.0.as_ref()[index / 8] >> (index % 8) & 1 == 1
    }

    /// Sets one bit.
    pub fn set_bit(&mut self, index: usize, value: bool) {
        let flip = u8::from(self.get_bit(index) != value);
        self.0.as_mut()[index / 8] ^= flip << (index % 8);
    }

    /// `width` bits, from `offset` on.
    pub fn get(&self, offset: usize, width: u8) -> u64 {
        (0..usize::from(width)).map(|bit| u64::from(self.get_bit(offset + bit)) << bit).sum()
    }

    /// Sets `width` bits, from `offset` on.
    pub fn set(&mut self, offset: usize, width: u8, value: u64) {
        (0..usize::from(width)).for_each(|bit| self.set_bit(offset + bit, value >> bit & 1 == 1));
    }
}

macro_rules! bitfields {
    ($name:ident, $bytes:literal $(, $get:ident $set:ident $offset:literal $width:literal)*) => {
        impl $name {
            $(
                /// The bitfield of this name.
                #[inline]
                pub fn $get(&self) -> u32 {
                    self._bitfield_1.get($offset, $width) as u32
                }

                /// Sets the bitfield of this name.
                #[inline]
                pub fn $set(&mut self, value: u32) {
                    self._bitfield_1.set($offset, $width, value.into());
                }
            )*

            /// A value for `_bitfield_1`.
            #[inline]
            pub fn new_bitfield_1($($get: u32),*) -> support::BitfieldUnit<[u8; $bytes]> {
                let mut unit = support::BitfieldUnit::new([0; $bytes]);
                $(unit.set($offset, $width, $get.into());)*
                unit
            }
        }
    };
}
