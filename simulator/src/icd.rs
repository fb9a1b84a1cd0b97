//! The simulator as a driver under the Vulkan loader. Only [`export_driver!`](crate::export_driver) uses this.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

pub use vblank_vk::vk;

pub use crate::driver::get_physical_device_proc_addr;
use crate::driver::{Driver, NextDriver, Slot};
use crate::library::Library;
use crate::world::{Journal, Shared};
use crate::{Error, channel};

/// The loader's driver interface: from the one in which drivers create surfaces, to the last that
/// needs nothing else of us.
const INTERFACES: std::ops::RangeInclusive<u32> = 3..=5;

/// Exports the entry points of a Vulkan driver, from a `cdylib` crate that holds nothing else.
///
/// [`Builder::launch`] takes the library that this makes.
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
    *version = (*version).min(*INTERFACES.end());
    let usable = INTERFACES.contains(version) && entry_point().is_some();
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
    let below = unsafe {
        Library::open(settings.own_library.as_ref())?;
        NextDriver { under_loader: true, ..NextDriver::open(settings.next_library.as_ref())? }
    };
    let journal = Journal::File(channel::EventWriter::create(&folder)?.journal);
    let shared = Arc::new(Shared::new(&settings.builder, journal));
    Slot::claim(Driver { shared, below })
}

impl NextDriver {
    /// Loads a driver as a loader would.
    ///
    /// # Safety
    /// The library must be a Vulkan driver.
    pub(crate) unsafe fn open(path: &Path) -> Result<Self, Error> {
        type Negotiate = unsafe extern "system" fn(*mut u32) -> vk::Result;
        let unfit = |why: &str| Error::at("use the driver", path)(why.to_owned());
        // SAFETY: the caller vouches for the library, and these are its entry points' types.
        unsafe {
            let library = Library::open(path)?;
            let get_instance_proc_addr = (library.symbol(c"vk_icdGetInstanceProcAddr"))
                .ok_or_else(|| unfit("it has no vk_icdGetInstanceProcAddr"))?;
            let mut version = *INTERFACES.end();
            let negotiate =
                library.symbol::<Negotiate>(c"vk_icdNegotiateLoaderICDInterfaceVersion");
            if negotiate.is_some_and(|negotiate| negotiate(&mut version) != vk::Result::SUCCESS) {
                return Err(unfit("it needs a newer loader interface"));
            }
            let get_physical_device_proc_addr = library.symbol(c"vk_icdGetPhysicalDeviceProcAddr");
            Ok(Self { get_instance_proc_addr, get_physical_device_proc_addr, under_loader: false })
        }
    }
}
