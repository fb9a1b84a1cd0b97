//! The simulator as a driver under the Vulkan loader. Only [`export_driver!`](crate::export_driver) uses this.

use std::fs::File;
use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

pub use vblank_vk::vk;

pub use crate::driver::get_physical_device_proc_addr;
use crate::driver::{Below, Driver, Slot};
use crate::library::Library;
use crate::wire::{VERSION, Wire};
use crate::world::{Journal, Shared};
use crate::{Builder, Error};

/// Names the folder of a launch, which holds the files below.
pub(crate) const FOLDER_VARIABLE: &str = "VBLANK_SIM_FOLDER";
pub(crate) const SETTINGS: &str = "settings";
/// Each process writes one, numbered from 0.
pub(crate) const JOURNAL: &str = "journal";

/// The loader's driver interface: from the one in which drivers create surfaces, to the last that
/// needs nothing else of us.
const INTERFACES: std::ops::RangeInclusive<u32> = 3..=5;

wire_struct! {
    pub(crate) struct Settings {
        pub version: u32,
        pub builder: Builder,
        pub own_library: Vec<u8>,
        pub library_below: Vec<u8>,
    }
}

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
    let folder = std::env::var_os(FOLDER_VARIABLE).map(PathBuf::from);
    let folder = folder.ok_or_else(|| Error::new("start this program with `vblank sim`"))?;
    let path = folder.join(SETTINGS);
    let bytes = std::fs::read(&path).map_err(Error::at("read", &path))?;
    let settings = Settings::take(&mut &*bytes).filter(|settings| settings.version == VERSION);
    let settings =
        settings.ok_or_else(|| Error::new("the driver library is of another release"))?;
    let path_of = |bytes| Path::new(std::ffi::OsStr::from_bytes(bytes));
    // SAFETY: whoever launched the program chose both libraries. Holding our own open keeps the
    // loader from unloading the simulator between one instance and the next.
    let below = unsafe {
        Library::open(path_of(&settings.own_library))?;
        Below { under_loader: true, ..Below::open(path_of(&settings.library_below))? }
    };
    let shared = Arc::new(Shared::new(&settings.builder, Journal::File(new_journal(&folder)?)));
    Slot::claim(Driver { shared, below })
}

fn new_journal(folder: &Path) -> Result<File, Error> {
    let mut attempts =
        (0..u32::MAX).map(|n| File::create_new(folder.join(format!("{JOURNAL}{n}"))));
    let is_taken = |error: &std::io::Error| error.kind() == std::io::ErrorKind::AlreadyExists;
    let file = attempts.find(|attempt| !attempt.as_ref().is_err_and(is_taken));
    let file = file.unwrap_or_else(|| Err(std::io::ErrorKind::AlreadyExists.into()));
    file.and_then(|mut file| file.write_all(&VERSION.to_le_bytes()).map(|()| file))
        .map_err(Error::at("write in", folder))
}

impl Below {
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
