//! Stands between the runtime and the loader, to count objects and to make calls fail.

use std::ffi::{CStr, c_char, c_void};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::Relaxed};

use vblank::bindings::Entry;
use vblank::{Context, ContextBuilder, vk};

/// Semaphores, fences, views, pools and swapchains that exist.
pub static OBJECTS: AtomicI64 = AtomicI64::new(0);
pub static DEVICE_WAITS: AtomicI64 = AtomicI64::new(0);
pub static QUEUE_WAITS: AtomicI64 = AtomicI64::new(0);
/// How many of the coming calls run out of memory.
pub static FAILING_SUBMITS: AtomicI64 = AtomicI64::new(0);
pub static FAILING_PRESENTS: AtomicI64 = AtomicI64::new(0);
pub static FAILING_CREATIONS: AtomicI64 = AtomicI64::new(0);

pub static HIDES_XCB: AtomicBool = AtomicBool::new(false);

type Pointer = *const c_void;

fn fails(budget: &AtomicI64) -> bool {
    budget.fetch_update(Relaxed, Relaxed, |left| (left > 0).then_some(left - 1)).is_ok()
}

macro_rules! creation {
    ($found:expr) => {
        hook!(
            $found,
            fn(device: usize, info: Pointer, allocator: Pointer, out: Pointer) -> vk::Result,
            |real| {
                let result = if fails(&FAILING_CREATIONS) {
                    vk::Result::ERROR_OUT_OF_HOST_MEMORY
                } else {
                    real(device, info, allocator, out)
                };
                OBJECTS.fetch_add((result == vk::Result::SUCCESS).into(), Relaxed);
                result
            }
        )
    };
}

macro_rules! destruction {
    ($found:expr) => {
        hook!($found, fn(device: usize, handle: u64, allocator: Pointer) -> (), |real| {
            OBJECTS.fetch_sub((handle != 0).into(), Relaxed);
            real(device, handle, allocator)
        })
    };
}

fn intercept(name: &CStr, found: vk::PFN_vkVoidFunction) -> vk::PFN_vkVoidFunction {
    const OUT_OF_MEMORY: vk::Result = vk::Result::ERROR_OUT_OF_DEVICE_MEMORY;
    let found = crate::tamper::intercept(name, found);
    match name.to_bytes() {
        b"vkGetDeviceProcAddr" => {
            hook!(found, fn(device: usize, name: *const c_char) -> vk::PFN_vkVoidFunction, |real| {
                intercept(CStr::from_ptr(name), real(device, name))
            })
        }
        // Without it the runtime takes Xlib's own way, which no other test would reach.
        b"vkCreateXcbSurfaceKHR" if HIDES_XCB.load(Relaxed) => None,
        b"vkCreateSemaphore" => creation!(found),
        b"vkCreateFence" => creation!(found),
        b"vkCreateImageView" => creation!(found),
        b"vkCreateCommandPool" => creation!(found),
        b"vkCreateSwapchainKHR" => hook!(
            found,
            fn(device: usize, info: Pointer, allocator: Pointer, out: Pointer) -> vk::Result,
            |real| {
                let result = real(device, info, allocator, out);
                OBJECTS.fetch_add((result == vk::Result::SUCCESS).into(), Relaxed);
                result
            }
        ),
        b"vkDestroySemaphore" => destruction!(found),
        b"vkDestroyFence" => destruction!(found),
        b"vkDestroyImageView" => destruction!(found),
        b"vkDestroyCommandPool" => destruction!(found),
        b"vkDestroySwapchainKHR" => destruction!(found),
        b"vkDeviceWaitIdle" => hook!(found, fn(device: usize) -> vk::Result, |real| (
            DEVICE_WAITS.fetch_add(1, Relaxed),
            real(device)
        )
            .1),
        b"vkQueueWaitIdle" => hook!(found, fn(queue: usize) -> vk::Result, |real| (
            QUEUE_WAITS.fetch_add(1, Relaxed),
            real(queue)
        )
            .1),
        b"vkQueueSubmit" => hook!(
            found,
            fn(queue: usize, count: u32, submits: Pointer, fence: u64) -> vk::Result,
            |real| {
                if fails(&FAILING_SUBMITS) {
                    OUT_OF_MEMORY
                } else {
                    real(queue, count, submits, fence)
                }
            }
        ),
        b"vkQueuePresentKHR" => hook!(
            found,
            fn(queue: usize, info: Pointer) -> vk::Result,
            |real| if fails(&FAILING_PRESENTS) { OUT_OF_MEMORY } else { real(queue, info) }
        ),
        _ => found,
    }
}

/// A builder whose one context is spied on.
pub fn builder() -> ContextBuilder {
    static LOADER: OnceLock<Entry> = OnceLock::new();
    unsafe extern "system" fn get_instance_proc_addr(
        instance: vk::Instance,
        name: *const c_char,
    ) -> vk::PFN_vkVoidFunction {
        // SAFETY: the loader gets the arguments that it was meant to.
        unsafe {
            intercept(CStr::from_ptr(name), LOADER.get()?.get_instance_proc_addr()(instance, name))
        }
    }
    // SAFETY: the test bed's loader is a real one, and the spy behaves as it does.
    unsafe {
        LOADER.get_or_init(|| Entry::load().unwrap());
        Context::builder().entry(Entry::from_raw(get_instance_proc_addr).unwrap())
    }
}
