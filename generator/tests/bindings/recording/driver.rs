//! A driver whose commands each test supplies. They are declared in C's own types, so that the
//! generated function types are tested too.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::{CStr, c_char};
use std::fmt::Debug;

use crate::bindings::vk::{self, Handle};
use crate::bindings::{Device, Entry, Instance};

pub const INSTANCE: usize = 0x1157;
pub const DEVICE: usize = 0xde71;
pub const INCOMPLETE: i32 = 5;
pub const OUT_OF_DEVICE_MEMORY: i32 = -2;

thread_local! {
    static COMMANDS: RefCell<HashMap<&'static str, *const ()>> = RefCell::default();
    static CALLS: RefCell<Vec<String>> = RefCell::default();
    static LOOKUPS: RefCell<Vec<(usize, String)>> = RefCell::default();
}

/// Gives this thread's driver a command.
macro_rules! fake {
    ($name:ident($($param:tt: $ty:ty),*) $(-> $returns:ty)? $body:block) => {{
        #[allow(unsafe_op_in_unsafe_fn)]
        unsafe extern "system" fn command($($param: $ty),*) $(-> $returns)? $body
        crate::driver::provide(stringify!($name), command as *const ());
    }};
}

/// With a null `command`, the driver lacks it.
pub fn provide(name: &'static str, command: *const ()) {
    COMMANDS.with_borrow_mut(|commands| commands.insert(name, command));
}

/// Notes a call, and returns how many there have been since the last [`calls`].
pub fn record(arguments: impl Debug) -> usize {
    CALLS.with_borrow_mut(|calls| {
        calls.push(format!("{arguments:?}"));
        calls.len()
    })
}

pub fn calls() -> Vec<String> {
    CALLS.take()
}

/// The handles through which a command was looked up.
pub fn lookups(command: &str) -> Vec<usize> {
    LOOKUPS.with_borrow(|all| all.iter().filter(|it| it.1 == command).map(|it| it.0).collect())
}

/// Reads a whole array as a driver would, so that a memory checker sees a wrong count.
pub unsafe fn array<T: Copy>(start: *const T, count: u32) -> Option<Vec<T>> {
    let read = |index| unsafe { start.add(index).read() };
    (!start.is_null()).then(|| (0..count as usize).map(read).collect())
}

/// A driver's side of the two-call idiom.
pub unsafe fn hand_out<T: Copy>(items: &[T], count: *mut u32, out: *mut T) -> i32 {
    unsafe {
        if out.is_null() {
            *count = items.len() as u32;
            return 0;
        }
        let written = items.len().min(*count as usize);
        out.copy_from(items.as_ptr(), written);
        *count = written as u32;
        if written < items.len() { INCOMPLETE } else { 0 }
    }
}

pub fn handle<T: Handle>(raw: u64) -> T {
    T::from_raw(raw)
}

pub fn handles<T: Handle>(raw: &[u64]) -> Vec<T> {
    raw.iter().copied().map(T::from_raw).collect()
}

unsafe extern "system" fn look_up(owner: usize, name: *const c_char) -> *const () {
    extern "system" fn unexpected() {
        panic!("a command was called that the test did not provide");
    }
    let name = unsafe { CStr::from_ptr(name) }.to_str().unwrap();
    LOOKUPS.with_borrow_mut(|all| all.push((owner, name.into())));
    COMMANDS.with_borrow(|commands| commands.get(name).copied().unwrap_or(unexpected as *const ()))
}

/// An instance of Vulkan 1.`minor`. As a real loader may, it has a pointer for any name.
pub fn instance(minor: u32, extensions: &[&CStr]) -> Instance {
    provide("vkGetDeviceProcAddr", look_up as *const ());
    fake!(vkEnumerateInstanceVersion(version: *mut u32) -> i32 {
        *version = vk::API_VERSION_1_1;
        0
    });
    fake!(vkGetPhysicalDeviceProperties(_: usize, api_version: *mut u32) {
        *api_version = vk::API_VERSION_1_1;
    });
    unsafe {
        let entry = Entry::from_raw(std::mem::transmute(look_up as *const ())).unwrap();
        let version = vk::make_api_version(0, 1, minor, 0);
        Instance::from_raw(&entry, handle(INSTANCE as u64), version, extensions).unwrap()
    }
}

pub fn device_on(instance: &Instance, extensions: &[&CStr]) -> Device {
    unsafe { Device::from_raw(instance, handle(1), handle(DEVICE as u64), extensions) }.unwrap()
}

pub fn device(extensions: &[&CStr]) -> Device {
    device_on(&instance(1, &[]), extensions)
}

/// An instance whose physical device 1 lists this extension, and whose others list none.
pub fn instance_listing(minor: u32, extension: &CStr) -> Instance {
    thread_local!(static LISTED: RefCell<vk::ExtensionProperties> = RefCell::default());
    LISTED.set(vk::ExtensionProperties::default().extension_name(extension).unwrap());
    fake!(vkEnumerateDeviceExtensionProperties(
        gpu: usize, _: *const c_char, count: *mut u32, out: *mut vk::ExtensionProperties
    ) -> i32 {
        hand_out(&[LISTED.with_borrow(|it| *it)][..usize::from(gpu == 1)], count, out)
    });
    instance(minor, &[])
}
