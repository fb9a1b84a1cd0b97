//! The two-call idiom, with ash's meaning: it starts again for as long as the list grows.

use super::prelude::*;

/// What a command returns: a code, or nothing, which counts as success.
pub trait Status: Sized {
    #[inline]
    fn code(self) -> vk::Result {
        vk::Result::SUCCESS
    }
}

impl Status for () {}

impl Status for vk::Result {
    #[inline]
    fn code(self) -> Self {
        self
    }
}

pub fn enumerate<C: Copy + Default + TryInto<usize>, T: Clone + Default, S: Status>(
    mut call: impl FnMut(*mut C, *mut T) -> S,
) -> VkResult<Vec<T>> {
    Ok(enumerate_pair(|count, items, _: *mut ()| call(count, items))?.0)
}

pub fn enumerate_pair<
    C: Copy + Default + TryInto<usize>,
    A: Clone + Default,
    B: Clone + Default,
    S: Status,
>(
    mut call: impl FnMut(*mut C, *mut A, *mut B) -> S,
) -> VkResult<(Vec<A>, Vec<B>)> {
    let length = |count: C| count.try_into().unwrap_or(usize::MAX);
    loop {
        let mut count = C::default();
        call(&mut count, ptr::null_mut(), ptr::null_mut()).code().result()?;
        let mut a = alloc::vec![A::default(); length(count)];
        let mut b = alloc::vec![B::default(); length(count)];
        let status = call(&mut count, a.as_mut_ptr(), b.as_mut_ptr()).code();
        if status != vk::Result::INCOMPLETE {
            a.truncate(length(count));
            b.truncate(length(count));
            return status.result_with_success((a, b));
        }
    }
}
