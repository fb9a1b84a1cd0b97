//! The way into Vulkan.

use super::prelude::*;
use crate::{Entry, EntryFnV1_0, EntryFnV1_1, Instance};

/// The one command that all others are loaded with.
#[derive(Clone)]
#[repr(C)]
pub struct StaticFn {
    /// `vkGetInstanceProcAddr`
    pub get_instance_proc_addr: vk::PFN_vkGetInstanceProcAddr,
}

// SAFETY: the command is the one field.
unsafe impl support::Commands for StaticFn {
    const COMMANDS: &[support::Command] = &[(c"vkGetInstanceProcAddr", None)];
}

core_table!(StaticFn);

/// A library has no `vkGetInstanceProcAddr`.
#[derive(Clone, Debug)]
pub struct MissingEntryPoint;

impl fmt::Display for MissingEntryPoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the library is not a Vulkan loader: it has no `vkGetInstanceProcAddr`")
    }
}

impl core::error::Error for MissingEntryPoint {}

impl StaticFn {
    /// As [`StaticFn::load`].
    ///
    /// # Errors
    /// If `find` gives null.
    pub fn load_checked<F: FnMut(&CStr) -> *const c_void>(
        mut find: F,
    ) -> Result<Self, MissingEntryPoint> {
        let address = find(c"vkGetInstanceProcAddr");
        if address.is_null() { Err(MissingEntryPoint) } else { Ok(Self::load(|_| address)) }
    }

    #[inline]
    pub(crate) fn finder(
        &self,
        instance: vk::Instance,
    ) -> impl FnMut(&CStr) -> *const c_void + use<> {
        let function = self.get_instance_proc_addr;
        // SAFETY: the name is a C string. ash's API trusts the function and the handle, so this does.
        move |name| support::address(unsafe { function(instance, name.as_ptr()) })
    }
}

/// Where an [`Entry`] came from.
#[derive(Clone)]
pub struct Origin {
    static_fn: StaticFn,
    /// The library stays loaded until the last clone of the entry is dropped.
    #[cfg(feature = "loaded")]
    pub(crate) library: Option<alloc::sync::Arc<libloading::Library>>,
}

impl From<StaticFn> for Origin {
    #[inline]
    fn from(static_fn: StaticFn) -> Self {
        Self {
            static_fn,
            #[cfg(feature = "loaded")]
            library: None,
        }
    }
}

impl Entry {
    /// Loads the commands that need no instance.
    ///
    /// # Safety
    /// The function must be that of a Vulkan loader, which must outlive all that is made with it.
    #[inline]
    pub unsafe fn from_static_fn(static_fn: StaticFn) -> Self {
        let mut find = static_fn.finder(vk::Instance::null());
        Self::with_tables(static_fn.into(), &mut find)
    }

    /// An entry of tables that are already loaded.
    #[inline]
    #[allow(clippy::needless_update)]
    pub fn from_parts_1_1(static_fn: StaticFn, fp_v1_0: EntryFnV1_0, fp_v1_1: EntryFnV1_1) -> Self {
        Self { fp_v1_0, fp_v1_1, ..Self::with_tables(static_fn.into(), &mut |_| ptr::null()) }
    }

    /// The command that the others were loaded with.
    #[inline]
    pub fn static_fn(&self) -> &StaticFn {
        &self.origin.static_fn
    }

    /// `vkEnumerateInstanceVersion`, or `None` from a Vulkan 1.0 loader, which lacks it.
    ///
    /// # Safety
    /// The loader must still be loaded.
    #[inline]
    pub unsafe fn try_enumerate_instance_version(&self) -> VkResult<Option<u32>> {
        let address = self.static_fn().finder(vk::Instance::null())(c"vkEnumerateInstanceVersion");
        if address.is_null() {
            return Ok(None);
        }
        let mut version = 0;
        // SAFETY: that is the type of the command of that name, and the pointer outlives the call.
        let status = unsafe {
            core::mem::transmute::<*const c_void, vk::PFN_vkEnumerateInstanceVersion>(address)(
                &mut version,
            )
        };
        status.result_with_success(Some(version))
    }

    /// `vkCreateInstance`, with the new instance's core commands.
    ///
    /// # Safety
    /// The call must meet the valid usage on its reference page, and the instance must not outlive
    /// the entry.
    #[inline]
    pub unsafe fn create_instance(
        &self,
        create_info: &vk::InstanceCreateInfo<'_>,
        allocation_callbacks: Option<&vk::AllocationCallbacks<'_>>,
    ) -> VkResult<Instance> {
        let (function, mut handle) = (self.fp_v1_0.create_instance, vk::Instance::null());
        // SAFETY: the caller keeps the command's contract, and the instance is this loader's.
        unsafe {
            function(create_info, nullable(allocation_callbacks), &mut handle).result()?;
            Ok(Instance::load(self.static_fn(), handle))
        }
    }

    /// `vkGetInstanceProcAddr`
    ///
    /// # Safety
    /// The call must meet the valid usage on its reference page.
    #[inline]
    pub unsafe fn get_instance_proc_addr(
        &self,
        instance: vk::Instance,
        name: *const c_char,
    ) -> vk::PFN_vkVoidFunction {
        // SAFETY: the caller's promise is the same.
        unsafe { (self.static_fn().get_instance_proc_addr)(instance, name) }
    }
}
