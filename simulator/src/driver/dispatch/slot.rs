//! A `vkGetInstanceProcAddr` for each simulator.
//!
//! The global commands take no handle, so only their address can tell simulators apart.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::lookup;
use crate::Error;
use crate::driver::command::{erase, guard};
use crate::driver::next::NextDriver;
use crate::driver::owners::Driver;
use crate::driver::passthrough::instance;
use crate::driver::prelude::*;
use crate::driver::wsi;
use crate::simulation::Shared;

const SLOTS: usize = 256;

struct Slots {
    drivers: [Option<Arc<Driver>>; SLOTS],
    /// Slots are taken in turn, so that a stale entry finds its own empty for as long as can be.
    next: usize,
}

fn slots() -> MutexGuard<'static, Slots> {
    static ALL: Mutex<Slots> = Mutex::new(Slots { drivers: [const { None }; SLOTS], next: 0 });
    ALL.lock().unwrap_or_else(PoisonError::into_inner)
}

fn driver(slot: usize) -> VkResult<Arc<Driver>> {
    slots().drivers[slot].clone().ok_or(vk::Result::ERROR_INCOMPATIBLE_DRIVER)
}

pub struct Slot(usize);

impl Slot {
    pub fn claim(shared: Arc<Shared>, next: NextDriver) -> Result<Self, Error> {
        if GLOBALS
            .as_flattened()
            .iter()
            .any(|it| std::ptr::fn_addr_eq(it.get_instance_proc_addr, next.get_instance_proc_addr))
        {
            return Err(Error::nested());
        }
        let slots = &mut *slots();
        let mut turn = (0..SLOTS).map(|step| (slots.next + step) % SLOTS);
        let free = turn.find(|&slot| slots.drivers[slot].is_none());
        let slot = free.ok_or_else(|| Error::new(format!("{SLOTS} simulators exist; drop one")))?;
        let implementations =
            Extension::ALL.iter().map(|&it| (it, wsi::implementation(it))).collect();
        slots.drivers[slot] = Some(Arc::new(Driver { shared, next, implementations }));
        slots.next = slot + 1;
        Ok(Self(slot))
    }

    pub fn get_instance_proc_addr(&self) -> vk::PFN_vkGetInstanceProcAddr {
        GLOBALS.as_flattened()[self.0].get_instance_proc_addr
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        slots().drivers[self.0] = None;
    }
}

struct Globals {
    get_instance_proc_addr: vk::PFN_vkGetInstanceProcAddr,
    create_instance: vk::PFN_vkCreateInstance,
    enumerate_extensions: vk::PFN_vkEnumerateInstanceExtensionProperties,
}

macro_rules! globals {
    ($($digit:literal)*) => { globals!(@rows [$($digit)*] $($digit)*) };
    (@rows $columns:tt $($row:literal)*) => { [$(globals!(@row $row $columns)),*] };
    (@row $row:literal [$($column:literal)*]) => { [$(globals::<{ $row * 16 + $column }>()),*] };
}

#[allow(clippy::erasing_op, clippy::identity_op)]
static GLOBALS: [[Globals; 16]; 16] = globals!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);

/// These only add the slot's number, as each is compiled once for every slot.
const fn globals<const SLOT: usize>() -> Globals {
    unsafe extern "system" fn find<const SLOT: usize>(
        instance: vk::Instance,
        name: *const c_char,
    ) -> vk::PFN_vkVoidFunction {
        get_instance_proc_addr(SLOT, instance, name)
    }

    unsafe extern "system" fn create<const SLOT: usize>(
        info: *const vk::InstanceCreateInfo<'_>,
        allocator: *const vk::AllocationCallbacks<'_>,
        out: *mut vk::Instance,
    ) -> vk::Result {
        create_instance(SLOT, info, allocator, out)
    }

    unsafe extern "system" fn list<const SLOT: usize>(
        layer: *const c_char,
        count: *mut u32,
        out: *mut vk::ExtensionProperties,
    ) -> vk::Result {
        enumerate_extensions(SLOT, layer, count, out)
    }

    Globals {
        get_instance_proc_addr: find::<SLOT>,
        create_instance: create::<SLOT>,
        enumerate_extensions: list::<SLOT>,
    }
}

/// # Safety
/// The call must be a valid `vkGetInstanceProcAddr`.
unsafe fn get_instance_proc_addr(
    slot: usize,
    instance: vk::Instance,
    name: *const c_char,
) -> vk::PFN_vkVoidFunction {
    guard("vkGetInstanceProcAddr", || {
        let globals = &GLOBALS.as_flattened()[slot];
        match CStr::from_ptr(name).to_bytes() {
            b"vkGetInstanceProcAddr" => erase(globals.get_instance_proc_addr),
            b"vkCreateInstance" => erase(globals.create_instance),
            b"vkEnumerateInstanceExtensionProperties" => erase(globals.enumerate_extensions),
            _ if instance.is_null() => {
                (driver(slot).ok()?.next.get_instance_proc_addr)(instance, name)
            }
            _ => lookup::get_instance_proc_addr(instance, name),
        }
    })
}

/// # Safety
/// The call must be a valid `vkCreateInstance`.
unsafe fn create_instance(
    slot: usize,
    info: *const vk::InstanceCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    out: *mut vk::Instance,
) -> vk::Result {
    guard("vkCreateInstance", || instance::create(driver(slot)?, info, allocator, out))
}

/// # Safety
/// The call must be a valid `vkEnumerateInstanceExtensionProperties`.
unsafe fn enumerate_extensions(
    slot: usize,
    layer: *const c_char,
    count: *mut u32,
    out: *mut vk::ExtensionProperties,
) -> vk::Result {
    guard("vkEnumerateInstanceExtensionProperties", || {
        instance::enumerate_extensions(&*driver(slot)?, layer, count, out)
    })
}
