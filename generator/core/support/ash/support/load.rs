//! Fills a struct of function pointers from a list of names.
//!
//! ash's tables have no `Option`s. A command that is missing becomes a function that panics with its
//! name, which ends the program, since no panic can leave an `extern` function.

use core::mem::MaybeUninit;

use super::prelude::*;

/// A command's name. The second part is for bindings that check what a command needs.
pub type Command = (&'static CStr, Option<()>);

/// Gives the address of a command, or null.
pub type Find<'a> = &'a mut dyn FnMut(&CStr) -> *const c_void;

/// It never returns and reads no argument, so it can stand for a command of any signature.
type StandIn = extern "system" fn() -> !;

macro_rules! stand_ins {
    ($($row:literal)*) => {
        [$(stand_ins!($row: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)),*]
    };
    ($row:literal: $($column:literal)*) => {
        [$(stand_in::<Self, $row, $column>()),*]
    };
}

/// A struct of function pointers.
///
/// # Safety
/// It must be `repr(C)`, with one field for each of `COMMANDS`, in order and of that command's type.
pub unsafe trait Commands: Sized {
    const COMMANDS: &[Command];
    /// For the first 128 commands, which is more than any table has. Those beyond get no name.
    const STAND_INS: &[[StandIn; 16]] = &stand_ins!(0 1 2 3 4 5 6 7);
}

const fn stand_in<T: Commands, const ROW: usize, const COLUMN: usize>() -> StandIn {
    extern "system" fn named<T: Commands, const ROW: usize, const COLUMN: usize>() -> ! {
        missing(T::COMMANDS[16 * ROW + COLUMN].0)
    }
    if 16 * ROW + COLUMN < T::COMMANDS.len() { named::<T, ROW, COLUMN> } else { unnamed }
}

extern "system" fn unnamed() -> ! {
    missing(c"a Vulkan command")
}

fn missing(name: &CStr) -> ! {
    panic!("Unable to load {}", name.to_bytes().escape_ascii())
}

pub fn load<T: Commands>(find: Find<'_>) -> T {
    const { assert!(size_of::<T>() == T::COMMANDS.len() * size_of::<*const c_void>()) };
    let mut table = MaybeUninit::<T>::zeroed();
    // SAFETY: `T` is laid out as that many pointers, and `fill` leaves none of them null. Calling one
    // is unsafe, so its caller answers for what `find` gave.
    unsafe {
        let slots = core::slice::from_raw_parts_mut(table.as_mut_ptr().cast(), T::COMMANDS.len());
        fill(slots, T::COMMANDS, T::STAND_INS.as_flattened(), find);
        table.assume_init()
    }
}

fn fill(slots: &mut [*const c_void], commands: &[Command], stand_ins: &[StandIn], find: Find<'_>) {
    for (index, slot) in slots.iter_mut().enumerate() {
        *slot = find(commands[index].0);
        if slot.is_null() {
            *slot = stand_ins.get(index).copied().unwrap_or(unnamed) as _;
        }
    }
}

/// What `vkGetInstanceProcAddr` or `vkGetDeviceProcAddr` returned, as [`Find`] gives it.
#[inline]
pub fn address(function: vk::PFN_vkVoidFunction) -> *const c_void {
    function.map_or(ptr::null(), |function| function as _)
}
