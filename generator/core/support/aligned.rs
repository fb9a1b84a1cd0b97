//! Bytes for the commands that require an alignment of them.

use core::ops::{Deref, DerefMut};

use super::prelude::*;

const BLOCK: usize = 16;

#[derive(Clone, Copy)]
#[repr(C, align(16))]
struct Block([u8; BLOCK]);

/// Bytes that start at a multiple of 16, as a shader binary must. They dereference to `[u8]`.
#[derive(Clone, Default)]
pub struct AlignedBytes {
    blocks: Vec<Block>,
    length: usize,
}

impl AlignedBytes {
    #[inline]
    pub(super) fn zeroed(length: usize) -> Option<Self> {
        let mut blocks = Vec::new();
        blocks.try_reserve_exact(length.div_ceil(BLOCK)).ok()?;
        blocks.resize(length.div_ceil(BLOCK), Block([0; BLOCK]));
        Some(Self { blocks, length })
    }

    #[inline]
    pub(super) fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }
}

impl From<&[u8]> for AlignedBytes {
    #[inline]
    fn from(bytes: &[u8]) -> Self {
        let blocks = super::super::alloc::vec![Block([0; BLOCK]); bytes.len().div_ceil(BLOCK)];
        let mut aligned = Self { blocks, length: bytes.len() };
        aligned.copy_from_slice(bytes);
        aligned
    }
}

impl Deref for AlignedBytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        // SAFETY: the blocks have no padding, and hold at least `length` bytes.
        unsafe { core::slice::from_raw_parts(self.blocks.as_ptr().cast(), self.length) }
    }
}

impl DerefMut for AlignedBytes {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        // SAFETY: as for `deref`.
        unsafe { core::slice::from_raw_parts_mut(self.blocks.as_mut_ptr().cast(), self.length) }
    }
}

impl fmt::Debug for AlignedBytes {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

/// The caller's bytes if they are aligned, or else a copy that is written back on drop.
pub struct Realigned<'a> {
    bytes: &'a mut [u8],
    copy: Option<AlignedBytes>,
}

impl<'a> Realigned<'a> {
    /// `alignment` is a power of two, up to 16.
    #[inline]
    pub fn new(bytes: &'a mut [u8], alignment: usize) -> Self {
        let is_aligned = bytes.as_ptr().addr() & (alignment - 1) == 0;
        Self { copy: if is_aligned { None } else { Some(AlignedBytes::from(&*bytes)) }, bytes }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    pub fn as_mut_ptr(&mut self) -> *mut u8 {
        self.copy.as_deref_mut().unwrap_or(self.bytes).as_mut_ptr()
    }
}

impl Drop for Realigned<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Some(copy) = &self.copy {
            self.bytes.copy_from_slice(copy);
        }
    }
}
