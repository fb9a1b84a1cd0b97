//! Shared libraries.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use crate::Error;

/// A shared library that is never closed. This is not `libloading`, so that the driver library can
/// be built from our own sources alone.
pub struct Library(*mut c_void);

unsafe extern "C" {
    fn dlopen(path: *const c_char, flags: c_int) -> *mut c_void;
    fn dlsym(library: *mut c_void, name: *const c_char) -> *mut c_void;
    fn dlerror() -> *const c_char;
}

impl Library {
    /// # Safety
    /// Opening a library runs its code.
    pub unsafe fn open(path: &Path) -> Result<Self, Error> {
        const RTLD_LAZY: c_int = 1;
        let name = CString::new(path.as_os_str().as_bytes()).map_err(Error::at("load", path))?;
        // SAFETY: the caller vouches for the library. After a failure there is a message.
        unsafe {
            let library = dlopen(name.as_ptr(), RTLD_LAZY);
            if library.is_null() {
                return Err(Error::at("load", path)(CStr::from_ptr(dlerror()).to_string_lossy()));
            }
            Ok(Self(library))
        }
    }

    /// # Safety
    /// `F` must be the type of a pointer to this symbol.
    pub unsafe fn symbol<F>(&self, name: &CStr) -> Option<F> {
        // SAFETY: the library is open, and the caller vouches for the type.
        unsafe {
            let address = dlsym(self.0, name.as_ptr());
            (!address.is_null()).then(|| std::mem::transmute_copy(&address))
        }
    }
}
