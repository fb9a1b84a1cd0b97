//! Arguments of any type. Both crates get the same memory, so equal pointers mean equal arguments.

use std::cell::Cell;
use std::ffi::CStr;

/// Room for each argument, in words.
const ROOM: usize = 512;
const ARGUMENTS: usize = 12;

static mut ARENA: [[u64; ROOM]; ARGUMENTS] = [[0; ROOM]; ARGUMENTS];

/// The shape of a call's arguments, and what the commands answer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Case {
    /// Of each slice, each count inside a struct, and each list that a command returns.
    pub length: usize,
    /// The argument whose slice has one element more.
    pub longer: Option<usize>,
    /// Whether optional arguments are there.
    pub given: bool,
    /// Which call of a command, counted from 0, returns which code. The others succeed.
    pub answer: (usize, i32),
}

thread_local!(pub static CASE: Cell<Case> = Cell::default());

fn words() -> &'static mut [u32] {
    unsafe { std::slice::from_raw_parts_mut((&raw mut ARENA).cast(), 2 * ROOM * ARGUMENTS) }
}

pub fn prepare(case: Case) {
    CASE.set(case);
    // Doubling is quick even unoptimised.
    let (words, mut filled) = (words(), 1);
    words[0] = case.length as u32;
    while filled < words.len() {
        let more = filled.min(words.len() - filled);
        words.copy_within(..more, filled);
        filled += more;
    }
}

/// All the memory that arguments point to.
pub fn snapshot() -> Vec<u32> {
    words().to_vec()
}

/// The argument that `pointer` points into, and how many bytes in.
pub fn locate(pointer: *const ()) -> Option<(usize, usize)> {
    let offset = pointer.addr().checked_sub((&raw const ARENA).addr())?;
    Some((offset / (8 * ROOM), offset % (8 * ROOM))).filter(|at| at.0 < ARGUMENTS)
}

pub fn reference_to_any<T>(index: usize) -> *mut T {
    unsafe { (&raw mut ARENA[index]).cast() }
}

pub unsafe fn reference<T>(index: usize) -> &'static mut T {
    &mut *reference_to_any(index)
}

fn length(index: usize) -> usize {
    CASE.get().length + usize::from(CASE.get().longer == Some(index))
}

pub unsafe fn slice<T>(index: usize) -> &'static mut [T] {
    std::slice::from_raw_parts_mut(reference_to_any(index), length(index))
}

pub unsafe fn slices<T>(index: usize) -> &'static [&'static [T]] {
    let inner = |row| {
        std::slice::from_raw_parts(reference_to_any::<T>(index).add(4 * row), CASE.get().length)
    };
    Vec::from_iter((0..length(index)).map(inner)).leak()
}

pub unsafe fn text(index: usize) -> &'static CStr {
    CStr::from_ptr(reference_to_any(index))
}

pub fn given() -> bool {
    CASE.get().given
}

pub fn flag(index: usize) -> bool {
    (index + CASE.get().length) % 2 == 0
}

/// A power of two, as a sample count must be, that differs from argument to argument.
pub unsafe fn number<T>(index: usize) -> T {
    let mut words = [0u64; ROOM];
    words[0] = 1 << index;
    std::mem::transmute_copy(&words)
}

/// A struct of either crate as the real ash's.
pub unsafe fn as_real<T, Real>(value: &T) -> Real {
    assert_eq!(size_of::<T>(), size_of::<Real>());
    std::mem::transmute_copy(value)
}
