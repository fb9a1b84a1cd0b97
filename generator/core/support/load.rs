//! Fills a struct of function pointers from a list of names.
//!
//! One loop serves every table, which spares the compiler a function for each.

use core::mem::MaybeUninit;

use super::enabled::{Enabled, Needs, Provider};
use super::prelude::*;

/// A command's name and, if it is optional, what it needs.
pub type Command = (&'static CStr, Option<Needs>);

/// A struct of function pointers.
///
/// # Safety
/// It must be `repr(C)`, with one field for each of `COMMANDS`, in order and of that command's
/// type. The fields of optional commands must be `Option`s.
pub unsafe trait Commands {
    const COMMANDS: &[Command];
}

/// Loads the commands of `provider`, if that is enabled.
///
/// # Safety
/// `find` must give the command of that name, or nothing.
#[inline]
pub unsafe fn load<T: Commands>(
    enabled: &Enabled,
    provider: Provider,
    find: &dyn Fn(&CStr) -> vk::PFN_vkVoidFunction,
) -> Result<T, LoadError> {
    const { assert!(size_of::<T>() == T::COMMANDS.len() * size_of::<vk::PFN_vkVoidFunction>()) };
    let mut table = MaybeUninit::<T>::zeroed();
    // SAFETY: `T` is laid out as that many function pointers, and zero is `None`.
    let slots =
        unsafe { core::slice::from_raw_parts_mut(table.as_mut_ptr().cast(), T::COMMANDS.len()) };
    fill(slots, T::COMMANDS, enabled, provider, find)?;
    // SAFETY: each field that is not an `Option` now holds its command.
    Ok(unsafe { table.assume_init() })
}

#[inline]
fn fill(
    slots: &mut [vk::PFN_vkVoidFunction],
    commands: &[Command],
    enabled: &Enabled,
    provider: Provider,
    find: &dyn Fn(&CStr) -> vk::PFN_vkVoidFunction,
) -> Result<(), LoadError> {
    if !enabled.has(provider) {
        return Err(LoadError::NotEnabled(provider.name));
    }
    for (slot, &(name, needs)) in slots.iter_mut().zip(commands) {
        // A loader may hand out a pointer to a command that cannot be used, so its answer alone is not enough.
        *slot = match needs {
            None => Some(find(name).ok_or(LoadError::MissingCommand(name))?),
            Some(needs) if enabled.meets(needs) => find(name),
            Some(_) => None,
        };
    }
    Ok(())
}
