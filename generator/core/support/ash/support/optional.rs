//! Optional arguments as C takes them.

/// An optional reference as C takes it.
pub trait RawPtr<T> {
    /// Null for `None`.
    fn as_raw_ptr(&self) -> *const T;
}

impl<T> RawPtr<T> for Option<&T> {
    #[inline]
    fn as_raw_ptr(&self) -> *const T {
        super::nullable(*self)
    }
}

/// Unlike in the native bindings, a slice that is there but empty is not null.
#[inline]
pub fn start<T>(slice: Option<&[T]>) -> *const T {
    slice.map_or(core::ptr::null(), <[T]>::as_ptr)
}
