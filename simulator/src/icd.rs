//! The simulator as a driver under the Vulkan loader. Only [`export_driver!`](crate::export_driver) uses this.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

pub use vblank_vk::vk;

pub use crate::driver::get_physical_device_proc_addr;
use crate::driver::{NextDriver, Slot};
use crate::simulation::Shared;
use crate::{Error, channel};

/// Exports the entry points of a Vulkan driver, from a `cdylib` crate that holds nothing else.
///
/// [`Builder::launch`](crate::Builder::launch) takes the library that this makes.
#[macro_export]
macro_rules! export_driver {
    () => {
        const _: () = {
            use $crate::icd::{self, vk};
            type Name = *const ::std::ffi::c_char;

            #[unsafe(export_name = "vk_icdNegotiateLoaderICDInterfaceVersion")]
            extern "system" fn negotiate(version: &mut u32) -> vk::Result {
                icd::negotiate(version)
            }

            #[unsafe(export_name = "vk_icdGetInstanceProcAddr")]
            unsafe extern "system" fn find(
                instance: vk::Instance,
                name: Name,
            ) -> vk::PFN_vkVoidFunction {
                // SAFETY: the loader keeps this function's contract.
                unsafe { icd::entry_point()?(instance, name) }
            }

            #[unsafe(export_name = "vk_icdGetPhysicalDeviceProcAddr")]
            unsafe extern "system" fn find_physical(
                instance: vk::Instance,
                name: Name,
            ) -> vk::PFN_vkVoidFunction {
                // SAFETY: the loader keeps this function's contract.
                unsafe { icd::get_physical_device_proc_addr(instance, name) }
            }
        };
    };
}

pub fn negotiate(version: &mut u32) -> vk::Result {
    *version = (*version).min(*NextDriver::INTERFACES.end());
    let usable = NextDriver::INTERFACES.contains(version) && entry_point().is_some();
    if usable { vk::Result::SUCCESS } else { vk::Result::ERROR_INCOMPATIBLE_DRIVER }
}

/// Starts this process's one simulator, which all its instances share.
pub fn entry_point() -> Option<vk::PFN_vkGetInstanceProcAddr> {
    static SLOT: OnceLock<Option<Slot>> = OnceLock::new();
    let start = || start().inspect_err(|error| eprintln!("vblank-sim: {error}")).ok();
    let slot = SLOT.get_or_init(|| std::panic::catch_unwind(start).ok().flatten());
    slot.as_ref().map(Slot::get_instance_proc_addr)
}

fn start() -> Result<Slot, Error> {
    let folder = std::env::var_os(channel::FOLDER_VARIABLE).map(PathBuf::from);
    let folder = folder.ok_or_else(|| Error::new("start this program with `vblank sim`"))?;
    let settings = channel::read_settings(&folder)?;
    // SAFETY: whoever launched the program chose both libraries. Holding our own open keeps the
    // loader from unloading the simulator between one instance and the next.
    let next = unsafe {
        NextDriver::pin(settings.own_library.as_ref())?;
        NextDriver { under_loader: true, ..NextDriver::open(settings.next_library.as_ref())? }
    };
    let journal = Box::new(channel::EventWriter::create(&folder)?);
    Slot::claim(Arc::new(Shared::new(&settings.builder, Some(journal))), next)
}
