//! The two-call idiom: count, allocate, fill, and start again if the list grew in between.

use super::AlignedBytes;
use super::prelude::*;

/// A list that outgrows this many attempts is reported as `INCOMPLETE`, so that no driver can
/// hold the caller for ever.
const ATTEMPTS: usize = 64;
/// What some commands return in place of `INCOMPLETE`. Not every selection has a name for it.
const NOT_ENOUGH_SPACE: vk::Result = vk::Result::from_raw(-1_000_483_000);
const OUT_OF_MEMORY: vk::Result = vk::Result::ERROR_OUT_OF_HOST_MEMORY;

/// What a command returns: a code, or nothing, which counts as success.
pub trait Status {
    fn code(self) -> vk::Result;
}

impl Status for vk::Result {
    #[inline]
    fn code(self) -> vk::Result {
        self
    }
}

impl Status for () {
    #[inline]
    fn code(self) -> vk::Result {
        vk::Result::SUCCESS
    }
}

pub trait Count: Copy + Default + TryInto<usize> {}

impl<T: Copy + Default + TryInto<usize>> Count for T {}

pub fn enumerate<C: Count, T: Clone + Default, S: Status>(
    mut call: impl FnMut(*mut C, *mut T) -> S,
) -> VkResult<Vec<T>> {
    enumerate_pair(|count, items, _: *mut ()| call(count, items)).map(|(items, _)| items)
}

pub fn enumerate_once<C: Count, T: Clone + Default>(
    mut call: impl FnMut(*mut C, *mut T) -> vk::Result,
) -> VkResult<(Vec<T>, vk::Result)> {
    enumerate_pair_once(|count, items, _: *mut ()| call(count, items))
        .map(|(items, _, status)| (items, status))
}

pub fn enumerate_pair<C: Count, A: Clone + Default, B: Clone + Default, S: Status>(
    mut call: impl FnMut(*mut C, *mut A, *mut B) -> S,
) -> VkResult<(Vec<A>, Vec<B>)> {
    retry(|| {
        let (a, b, status) = enumerate_pair_once(|count, a, b| call(count, a, b).code())?;
        status.result_with_success((a, b))
    })
}

pub fn enumerate_aligned<C: Count>(
    mut call: impl FnMut(*mut C, *mut u8) -> vk::Result,
) -> VkResult<AlignedBytes> {
    retry(|| {
        let mut count = C::default();
        call(&mut count, ptr::null_mut()).result()?;
        let mut bytes = AlignedBytes::zeroed(length(count)).ok_or(OUT_OF_MEMORY)?;
        if !bytes.is_empty() {
            call(&mut count, bytes.as_mut_ptr()).result()?;
            bytes.truncate(length(count));
        }
        Ok(bytes)
    })
}

/// The driver writes to aligned bytes, which are then copied.
pub fn enumerate_bytes<C: Count>(
    call: impl FnMut(*mut C, *mut u8) -> vk::Result,
) -> VkResult<Vec<u8>> {
    enumerate_aligned(call).map(|bytes| bytes.to_vec())
}

/// For elements that each have a size and a pointer to bytes, which `inner` gives. A third call
/// fills those in.
pub fn enumerate_with_data<C: Count + TryFrom<usize>, T: Clone + Default, S: Status>(
    mut call: impl FnMut(*mut C, *mut T) -> S,
    inner: fn(&mut T) -> (&mut usize, &mut *mut c_void),
) -> VkResult<Vec<(T, Vec<u8>)>> {
    retry(|| {
        let (mut items, status) = enumerate_once(|count, items| call(count, items).code())?;
        status.result()?;
        let mut buffers = Vec::new();
        for (size, data) in items.iter_mut().map(inner) {
            let mut buffer = allocate::<u8>(*size)?;
            *data = buffer.as_mut_ptr().cast();
            buffers.push(buffer);
        }
        let mut count = C::try_from(items.len()).unwrap_or_default();
        call(&mut count, items.as_mut_ptr()).code().result()?;
        items.truncate(length(count));
        for ((size, data), buffer) in items.iter_mut().map(inner).zip(&mut buffers) {
            buffer.truncate(*size);
            // The struct may outlive the buffer.
            *data = ptr::null_mut();
        }
        Ok(items.into_iter().zip(buffers).collect())
    })
}

fn retry<T>(mut attempt: impl FnMut() -> VkResult<T>) -> VkResult<T> {
    for _ in 0..ATTEMPTS {
        match attempt() {
            Err(vk::Result::INCOMPLETE | NOT_ENOUGH_SPACE) => {}
            outcome => return outcome,
        }
    }
    Err(vk::Result::INCOMPLETE)
}

fn length(count: impl Count) -> usize {
    count.try_into().unwrap_or(usize::MAX)
}

pub fn enumerate_pair_once<C: Count, A: Clone + Default, B: Clone + Default>(
    mut call: impl FnMut(*mut C, *mut A, *mut B) -> vk::Result,
) -> VkResult<(Vec<A>, Vec<B>, vk::Result)> {
    let mut count = C::default();
    let mut status = call(&mut count, ptr::null_mut(), ptr::null_mut());
    if status.is_error() || length(count) == 0 {
        return support::any_success(status, (Vec::new(), Vec::new(), status));
    }
    let (mut a, mut b) = (allocate(length(count))?, allocate(length(count))?);
    status = call(&mut count, a.as_mut_ptr(), b.as_mut_ptr());
    a.truncate(length(count));
    b.truncate(length(count));
    support::any_success(status, (a, b, status))
}

/// Each element starts as its default, which gives a tagged struct its `sType`.
fn allocate<T: Clone + Default>(length: usize) -> VkResult<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(length).map_err(|_| OUT_OF_MEMORY)?;
    items.resize(length, T::default());
    Ok(items)
}
