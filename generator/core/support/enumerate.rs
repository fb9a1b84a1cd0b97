//! The two-call idiom: count, allocate, fill, and start again if the list grew in between.

use super::prelude::*;

/// A list that outgrows this many attempts is reported as `INCOMPLETE`, so that no driver can
/// hold the caller for ever.
const ATTEMPTS: usize = 64;
/// `VK_ERROR_NOT_ENOUGH_SPACE_KHR`, which some commands return in place of `INCOMPLETE`.
const NOT_ENOUGH_SPACE: vk::Result = vk::Result::from_raw(-1_000_483_000);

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
    for _ in 0..ATTEMPTS {
        match enumerate_pair_once(|count, a, b| call(count, a, b).code()) {
            Ok((_, _, vk::Result::INCOMPLETE)) | Err(NOT_ENOUGH_SPACE) => {}
            Ok((a, b, status)) => return status.result_with_success((a, b)),
            Err(error) => return Err(error),
        }
    }
    Err(vk::Result::INCOMPLETE)
}

pub fn enumerate_pair_once<C: Count, A: Clone + Default, B: Clone + Default>(
    mut call: impl FnMut(*mut C, *mut A, *mut B) -> vk::Result,
) -> VkResult<(Vec<A>, Vec<B>, vk::Result)> {
    let length = |count: C| count.try_into().unwrap_or(usize::MAX);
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
    items.try_reserve_exact(length).map_err(|_| vk::Result::ERROR_OUT_OF_HOST_MEMORY)?;
    items.resize(length, T::default());
    Ok(items)
}
