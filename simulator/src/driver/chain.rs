//! Vulkan's arrays and `pNext` chains.

use std::ffi::c_void;
use std::ptr::null_mut;

use vblank_vk::{VkResult, vk};

use crate::wsi::{SUCCESS, Status};

type Link = vk::BaseOutStructure<'static>;

/// # Safety
/// Unless it is null, `first` must point to `count` items.
pub unsafe fn items<'a, T>(first: *const T, count: u32) -> &'a [T] {
    if first.is_null() { &[] } else { std::slice::from_raw_parts(first, count as usize) }
}

/// Answers the two-call idiom, with `write` for each item that fits.
///
/// # Safety
/// `out` must be null or have room for `*count`.
pub unsafe fn fill<T, U>(
    all: &[T],
    count: *mut u32,
    out: *mut U,
    write: impl Fn(*mut U, &T),
) -> Status {
    let written = if out.is_null() { all.len() } else { all.len().min(*count as usize) };
    *count = written as u32;
    if !out.is_null() {
        all.iter().take(written).enumerate().for_each(|(at, item)| write(out.add(at), item));
    }
    if written < all.len() { Ok(vk::Result::INCOMPLETE) } else { SUCCESS }
}

/// # Safety
/// As for [`fill`].
pub unsafe fn write_list<T: Copy>(all: &[T], count: *mut u32, out: *mut T) -> Status {
    fill(all, count, out, |place, item| place.write(*item))
}

/// Asks by the two-call idiom.
pub fn listed<T: Default + Clone>(
    ask: impl Fn(&mut u32, *mut T) -> vk::Result,
) -> VkResult<Vec<T>> {
    let mut count = 0;
    ask(&mut count, null_mut()).result()?;
    let mut all = vec![T::default(); count as usize];
    let _may_be_incomplete = succeeded(ask(&mut count, all.as_mut_ptr()))?;
    all.truncate(count as usize);
    Ok(all)
}

/// Tells success codes from errors.
pub fn succeeded(result: vk::Result) -> Status {
    if result.is_error() { Err(result) } else { Ok(result) }
}

/// # Safety
/// `first` must start a valid chain, which lasts as long as the iterator.
pub unsafe fn links(first: *const c_void) -> impl Iterator<Item = *mut Link> {
    let present = |link: *mut Link| (!link.is_null()).then_some(link);
    std::iter::successors(present(first.cast_mut().cast()), move |&link| present((*link).p_next))
}

/// # Safety
/// `first` must start a valid chain that lasts for `'a`.
pub unsafe fn find<'a, T: vk::TaggedStructure>(first: *const c_void) -> Option<&'a T> {
    links(first).find(|&link| (*link).s_type == T::STRUCTURE_TYPE).map(|link| &*link.cast())
}

/// # Safety
/// `first` must start a valid output chain that lasts for `'a`.
pub unsafe fn find_mut<'a, T: vk::TaggedStructure>(first: *mut c_void) -> Option<&'a mut T> {
    links(first).find(|&link| (*link).s_type == T::STRUCTURE_TYPE).map(|link| &mut *link.cast())
}

/// A chain without the structs that the next driver must not see.
///
/// A struct can be copied only if its size is known. One that is not, and that leads to a hidden
/// struct, is linked past it in place until this is dropped.
pub struct Filtered {
    pub first: *mut c_void,
    _copies: Vec<Vec<u64>>,
    relinked: Vec<(*mut Link, *mut Link)>,
}

impl Filtered {
    /// An input chain, of which as much as can be is copied.
    ///
    /// # Safety
    /// `first` must start a valid chain that outlives the result.
    pub unsafe fn input(first: *const c_void, hide: impl Fn(vk::StructureType) -> bool) -> Self {
        Self::new(first, hide, true)
    }

    /// An output chain, which is ours to write to.
    ///
    /// # Safety
    /// As for [`Filtered::input`].
    pub unsafe fn output(first: *mut c_void, hide: impl Fn(vk::StructureType) -> bool) -> Self {
        Self::new(first, hide, false)
    }

    /// # Safety
    /// As for [`Filtered::input`].
    unsafe fn new(
        first: *const c_void,
        hide: impl Fn(vk::StructureType) -> bool,
        copy: bool,
    ) -> Self {
        let (mut kept, mut copies): (Vec<*mut Link>, Vec<Vec<u64>>) = Default::default();
        for link in links(first).filter(|&link| !hide((*link).s_type)) {
            match size_of_struct((*link).s_type).filter(|_| copy && copies.len() == kept.len()) {
                Some(size) => {
                    let mut words = vec![0; size.div_ceil(8)];
                    link.cast::<u8>().copy_to(words.as_mut_ptr().cast(), size);
                    kept.push(words.as_mut_ptr().cast());
                    copies.push(words);
                }
                None => kept.push(link),
            }
        }
        let mut relinked = Vec::new();
        for (at, &link) in kept.iter().enumerate() {
            let next = kept.get(at + 1).copied().unwrap_or(null_mut());
            if (*link).p_next != next {
                relinked.extend((at >= copies.len()).then_some((link, (*link).p_next)));
                (*link).p_next = next;
            }
        }
        Self {
            first: kept.first().map_or(null_mut(), |link| link.cast()),
            _copies: copies,
            relinked,
        }
    }
}

impl Drop for Filtered {
    fn drop(&mut self) {
        for &(link, next) in &self.relinked {
            // SAFETY: the chain outlives this, as its maker promised.
            unsafe { (*link).p_next = next };
        }
    }
}

/// `VkLayerDeviceCreateInfo`, which the registry does not have.
#[repr(C)]
struct LoaderDeviceCreateInfo {
    link: Link,
    function: i32,
    pointer: *const c_void,
}

fn size_of_struct(tag: vk::StructureType) -> Option<usize> {
    fn entry<T: vk::TaggedStructure>() -> (vk::StructureType, usize) {
        (T::STRUCTURE_TYPE, size_of::<T>())
    }
    let known = [
        entry::<vk::PhysicalDeviceFeatures2<'_>>(),
        entry::<vk::PhysicalDeviceVulkan11Features<'_>>(),
        entry::<vk::PhysicalDeviceVulkan12Features<'_>>(),
        entry::<vk::PhysicalDeviceVulkan13Features<'_>>(),
        entry::<vk::PhysicalDeviceDynamicRenderingFeatures<'_>>(),
        entry::<vk::PhysicalDeviceSynchronization2Features<'_>>(),
        entry::<vk::PhysicalDeviceTimelineSemaphoreFeatures<'_>>(),
        entry::<vk::DeviceGroupDeviceCreateInfo<'_>>(),
        entry::<vk::ImageFormatListCreateInfo<'_>>(),
        entry::<vk::BindImageMemoryDeviceGroupInfo<'_>>(),
    ];
    // The loader puts this before the program's own structs, which could otherwise not be copied.
    let loader =
        (vk::StructureType::LOADER_DEVICE_CREATE_INFO, size_of::<LoaderDeviceCreateInfo>());
    known.into_iter().chain([loader]).find(|entry| entry.0 == tag).map(|entry| entry.1)
}
