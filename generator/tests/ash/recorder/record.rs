//! What the recording commands do with their arguments.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::ffi::{CStr, c_char};
use std::fmt::Debug;

use crate::arguments::{CASE, locate, number};

thread_local! {
    static LOG: RefCell<String> = RefCell::default();
    static CALLS: Cell<usize> = Cell::new(0);
    /// How each command was last loaded.
    static LOADS: RefCell<HashMap<&'static str, (&'static str, usize, String)>> = RefCell::default();
}

/// The record of the calls since the last time, and their number.
pub fn take() -> (String, usize) {
    (LOG.take(), CALLS.take())
}

pub unsafe extern "system" fn of_instance(instance: usize, name: *const c_char) -> *const () {
    load("instance", instance, name)
}

unsafe extern "system" fn of_device(device: usize, name: *const c_char) -> *const () {
    load("device", device, name)
}

unsafe fn load(level: &'static str, handle: usize, name: *const c_char) -> *const () {
    if locate(name.cast()).is_some() {
        enter(level);
        value(&(handle, locate(name.cast())));
    }
    match CStr::from_ptr(name).to_str().unwrap() {
        "vkGetDeviceProcAddr" => of_device as _,
        name => {
            let Some((command, recorder)) = crate::recorders::lookup(name) else {
                return std::ptr::null();
            };
            LOADS.with_borrow_mut(|loads| loads.insert(command, (level, handle, name.to_owned())));
            recorder
        }
    }
}

pub fn enter(command: &str) {
    CALLS.set(CALLS.get() + 1);
    LOADS.with_borrow(|loads| {
        LOG.with_borrow_mut(|log| *log += &format!("[{command} from {:x?}]", loads.get(command)))
    });
}

pub fn value(value: &dyn Debug) {
    LOG.with_borrow_mut(|log| *log += &format!(" {value:?}"));
}

pub fn length() -> usize {
    CASE.get().length
}

/// Records which argument `pointer` is, and says whether it is the wrapper's own memory instead.
fn is_own(pointer: *const ()) -> bool {
    match locate(pointer) {
        Some((index, offset)) => value(&format_args!("argument{index}+{offset}")),
        None => value(&format_args!("{}", if pointer.is_null() { "null" } else { "own" })),
    }
    !pointer.is_null() && locate(pointer).is_none()
}

pub unsafe fn input<T>(pointer: *const T, length: usize) {
    if is_own(pointer.cast()) {
        // A larger struct may have padding.
        let size = if size_of::<T>() <= 16 { size_of::<T>() } else { 4 };
        (0..length).for_each(|index| {
            value(&std::slice::from_raw_parts(pointer.add(index).cast::<u8>(), size))
        });
    }
}

/// Fills the elements with ones and twos, which most enums, flags and counts can hold.
pub unsafe fn output<T>(pointer: *mut T, length: usize, is_tagged: bool, position: usize) {
    let is_own = is_own(pointer.cast_const().cast());
    for index in (0..length).filter(|_| !pointer.is_null()) {
        let bytes = pointer.add(index).cast::<u8>();
        if is_own && is_tagged {
            value(&(*bytes.cast::<i32>(), *bytes.add(8).cast::<usize>()));
        }
        for at in if is_tagged { 16 } else { 0 }..size_of::<T>() {
            *bytes.add(at) = if at % 4 == 0 { 1 + ((index + position) % 2) as u8 } else { 0 };
        }
    }
}

/// The count of a command that is called once for the number of elements, and once for them.
pub unsafe fn count<T: Copy + Debug + TryFrom<usize> + PartialOrd>(count: *mut T, is_asking: bool) {
    let available = T::try_from(length()).ok().unwrap();
    if !is_asking {
        value(&*count);
    }
    if is_asking || *count > available {
        *count = available;
    }
}

pub fn status() -> real::vk::Result {
    let (call, code) = CASE.get().answer;
    real::vk::Result::from_raw(if call + 1 == CALLS.get() { code } else { 0 })
}

pub unsafe fn returned<T>() -> T {
    number(0)
}
