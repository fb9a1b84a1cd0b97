//! The types of window systems and operating systems, as ash has them.

#![allow(non_camel_case_types, clippy::upper_case_acronyms)]

use core::ffi::{c_uint, c_ulong, c_void};

macro_rules! platform_types {
    ($($ty:ty: $($name:ident)+;)*) => {$($(
        /// A platform's type.
        pub type $name = $ty;
    )+)*};
}

platform_types! {
    c_void: AHardwareBuffer ANativeWindow CAMetalLayer Display IDirectFB IDirectFBSurface
        SECURITY_ATTRIBUTES __IOSurface _screen_buffer _screen_context _screen_window wl_display
        wl_surface xcb_connection_t;
    *mut c_void: IOSurfaceRef MTLBuffer_id MTLCommandQueue_id MTLDevice_id MTLSharedEvent_id
        MTLTexture_id;
    *const c_void: MirConnection MirSurface;
    *const u16: LPCWSTR;
    c_uint: VisualID;
    c_ulong: DWORD RROutput Window;
    isize: HANDLE HINSTANCE HMONITOR HWND;
    u32: GgpStreamDescriptor xcb_visualid_t xcb_window_t zx_handle_t;
    u64: GgpFrameToken;
}
