//! The next driver's entry points.

use vblank_vk::{Entry, VkResult, vk};

use super::tables::{GlobalTable, InstanceTable};

#[derive(Clone, Copy)]
pub struct NextDriver {
    pub get_instance_proc_addr: vk::PFN_vkGetInstanceProcAddr,
    pub get_physical_device_proc_addr: Option<vk::PFN_vkGetInstanceProcAddr>,
    /// A loader is above. It knows nothing of Win32 surfaces on other systems.
    pub under_loader: bool,
}

impl NextDriver {
    pub fn of_entry(entry: &Entry) -> Self {
        let get_instance_proc_addr = entry.get_instance_proc_addr();
        Self { get_instance_proc_addr, get_physical_device_proc_addr: None, under_loader: false }
    }

    /// Loads a driver as a loader would, and never unloads it.
    ///
    /// # Safety
    /// The library must be a Vulkan driver.
    #[cfg(unix)]
    pub unsafe fn open(path: &std::path::Path) -> Result<Self, crate::Error> {
        type Negotiate = unsafe extern "system" fn(*mut u32) -> vk::Result;
        let unfit = |why: &str| crate::Error::at("use the driver", path)(why.to_owned());
        let library = Self::pin(path)?;
        let get_instance_proc_addr = *library
            .get(c"vk_icdGetInstanceProcAddr")
            .map_err(|_| unfit("it has no vk_icdGetInstanceProcAddr"))?;
        let mut version = *Self::INTERFACES.end();
        let negotiate = library.get::<Negotiate>(c"vk_icdNegotiateLoaderICDInterfaceVersion");
        if negotiate.is_ok_and(|negotiate| negotiate(&mut version) != vk::Result::SUCCESS) {
            return Err(unfit("it needs a newer loader interface"));
        }
        let get_physical_device_proc_addr =
            library.get(c"vk_icdGetPhysicalDeviceProcAddr").ok().map(|it| *it);
        Ok(Self { get_instance_proc_addr, get_physical_device_proc_addr, under_loader: false })
    }

    /// The loader's driver interface: from the one in which drivers create surfaces, to the last that
    /// needs nothing else of us.
    pub const INTERFACES: std::ops::RangeInclusive<u32> = 3..=5;

    /// Opens a library for the rest of the process.
    ///
    /// # Safety
    /// Opening a library runs its code.
    #[cfg(unix)]
    pub unsafe fn pin(
        path: &std::path::Path,
    ) -> Result<std::mem::ManuallyDrop<libloading::Library>, crate::Error> {
        use std::error::Error;
        let cause = |error: libloading::Error| error.source().unwrap_or(&error).to_string();
        libloading::Library::new(path)
            .map(std::mem::ManuallyDrop::new)
            .map_err(cause)
            .map_err(crate::Error::at("load", path))
    }

    /// # Safety
    /// The instance must be this driver's.
    pub unsafe fn of_instance(&self, instance: vk::Instance) -> VkResult<InstanceTable> {
        InstanceTable::load(&|name| (self.get_instance_proc_addr)(instance, name))
    }

    pub fn global(&self) -> VkResult<GlobalTable> {
        // SAFETY: the function was vouched for when this was made, and these need no instance.
        unsafe {
            GlobalTable::load(&|name| (self.get_instance_proc_addr)(vk::Instance::null(), name))
        }
    }
}
