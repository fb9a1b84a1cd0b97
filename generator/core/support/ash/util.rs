//! Helpers for mapped memory and SPIR-V.

use core::ffi::c_void;

use crate::vk::DeviceSize;

/// Mapped memory as an array of `T` whose elements each start at a multiple of an alignment, as
/// dynamic uniform buffers need.
#[derive(Clone, Debug)]
pub struct Align<T> {
    start: *mut T,
    stride: DeviceSize,
    size: DeviceSize,
}

/// The elements of an [`Align`], in order.
#[derive(Debug)]
pub struct AlignIter<'a, T> {
    array: &'a mut Align<T>,
    offset: DeviceSize,
}

impl<T> Align<T> {
    /// Views the `size` bytes at `ptr`.
    ///
    /// # Panics
    /// Unless `size` is a multiple of `alignment`.
    ///
    /// # Safety
    /// For as long as the value lives, every element that it is used to reach must be writable memory
    /// that is aligned for `T` and that nothing else uses.
    pub unsafe fn new(ptr: *mut c_void, alignment: DeviceSize, size: DeviceSize) -> Self {
        assert!(
            size.next_multiple_of(alignment) == size,
            "the size is not a multiple of the alignment"
        );
        let stride = (size_of::<T>() as DeviceSize).next_multiple_of(alignment);
        Self { start: ptr.cast(), stride, size }
    }

    /// Each element that starts within the size.
    pub fn iter_mut(&mut self) -> AlignIter<'_, T> {
        AlignIter { array: self, offset: 0 }
    }
}

impl<T: Copy> Align<T> {
    /// Writes `slice` to the first elements.
    pub fn copy_from_slice(&mut self, slice: &[T]) {
        if self.stride > size_of::<T>() as DeviceSize {
            return slice.iter().zip(self.iter_mut()).for_each(|(from, to)| *to = *from);
        }
        // SAFETY: there are no gaps, and the caller of `new` answers for the memory.
        unsafe { self.start.copy_from_nonoverlapping(slice.as_ptr(), slice.len()) }
    }
}

impl<'a, T: Copy + 'a> Iterator for AlignIter<'a, T> {
    type Item = &'a mut T;

    fn next(&mut self) -> Option<&'a mut T> {
        let offset = Some(self.offset).filter(|&offset| offset < self.array.size)?;
        self.offset += self.array.stride;
        // SAFETY: the caller of `new` answers for the memory, and each element is handed out once.
        Some(unsafe { &mut *self.array.start.byte_add(offset as usize) })
    }
}

/// Reads a whole SPIR-V module of either byte order, from the start of `source`.
///
/// # Errors
/// If reading fails, and with `InvalidData` if it is not SPIR-V.
#[cfg(feature = "std")]
pub fn read_spv<R: std::io::Read + std::io::Seek>(
    source: &mut R,
) -> std::io::Result<alloc::vec::Vec<u32>> {
    let invalid = |why| Err(std::io::Error::new(std::io::ErrorKind::InvalidData, why));
    let mut bytes = alloc::vec::Vec::new();
    source.rewind()?;
    source.read_to_end(&mut bytes)?;
    let (words, []) = bytes.as_chunks() else {
        return invalid("the length of SPIR-V must be a multiple of 4");
    };
    let decode = match words.first() {
        Some([0x03, 0x02, 0x23, 0x07]) => u32::from_le_bytes,
        Some([0x07, 0x23, 0x02, 0x03]) => u32::from_be_bytes,
        _ => return invalid("this does not start with the SPIR-V magic number"),
    };
    Ok(words.iter().copied().map(decode).collect())
}
