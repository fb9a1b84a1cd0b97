//! A Win32 window.
//!
//! Its own thread may be the one that calls us, or may be waiting for that one. So each change is
//! made in the asynchronous form, which from the window's own thread takes effect at once.

use std::time::Duration;

use vblank_vk::vk;
use windows_sys::Win32::Foundation::{HWND, RECT};
use windows_sys::Win32::Graphics::Gdi::{
    BI_RGB, BITMAPINFO, BITMAPINFOHEADER, DIB_RGB_COLORS, GetDC, ReleaseDC, SetDIBitsToDevice,
};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::WindowsAndMessaging::{
    GA_ROOT, GetAncestor, GetClientRect, GetWindowRect, GetWindowThreadProcessId, IsIconic,
    IsWindow, SW_RESTORE, SW_SHOWMINNOACTIVE, SWP_ASYNCWINDOWPOS, SWP_NOACTIVATE, SWP_NOMOVE,
    SWP_NOZORDER, SetWindowPos, ShowWindow, ShowWindowAsync,
};

use super::{Window, WindowLost, bgrx, soon};
use crate::Screen;

/// The window of a Win32 surface. Windows checks each handle, so a stale one only fails.
#[derive(Clone, Copy)]
pub struct Win32Window {
    hwnd: usize,
}

impl Win32Window {
    pub fn new(hwnd: usize) -> Option<Self> {
        // SAFETY: any value may be asked about.
        (unsafe { IsWindow(hwnd as HWND) } != 0).then_some(Self { hwnd })
    }

    fn top_level(self) -> HWND {
        // SAFETY: Windows checks the handle.
        unsafe { GetAncestor(self.hwnd as HWND, GA_ROOT) }
    }

    fn client_size(self) -> Option<vk::Extent2D> {
        let mut area = RECT::default();
        // SAFETY: Windows checks the handle, and the rectangle is writable.
        let found = unsafe { GetClientRect(self.hwnd as HWND, &mut area) } != 0;
        let [width, height] = [area.right, area.bottom].map(|side| side.max(0).cast_unsigned());
        found.then_some(vk::Extent2D { width, height })
    }
}

impl Window for Win32Window {
    fn size(&mut self) -> Result<Option<vk::Extent2D>, WindowLost> {
        self.client_size().map(Some).ok_or(WindowLost)
    }

    fn resize(&mut self, size: vk::Extent2D) -> bool {
        let Some(before) = self.client_size() else { return false };
        let (window, mut frame) = (self.top_level(), RECT::default());
        let change = |to: u32, from: u32| to.wrapping_sub(from).cast_signed();
        let flags = SWP_ASYNCWINDOWPOS | SWP_NOACTIVATE | SWP_NOMOVE | SWP_NOZORDER;
        // SAFETY: Windows checks the handle, and the rectangle is writable.
        let asked = unsafe {
            GetWindowRect(window, &mut frame) != 0 && {
                let width = frame.right - frame.left + change(size.width, before.width);
                let height = frame.bottom - frame.top + change(size.height, before.height);
                SetWindowPos(window, HWND::default(), 0, 0, width, height, flags) != 0
            }
        };
        asked && soon(|| self.client_size() != Some(before))
    }

    fn minimize(&mut self, time: Duration) -> bool {
        let (this, window) = (*self, self.top_level());
        // SAFETY: Windows checks the handle, and the process's id may be left out.
        let is_minimized = unsafe {
            if GetWindowThreadProcessId(window, std::ptr::null_mut()) == GetCurrentThreadId() {
                ShowWindow(window, SW_SHOWMINNOACTIVE);
            } else {
                ShowWindowAsync(window, SW_SHOWMINNOACTIVE);
            }
            soon(|| IsIconic(window) != 0)
        };
        // A request that is still queued needs undoing too.
        let restore = move || {
            std::thread::sleep(time);
            // SAFETY: Windows checks the handle.
            unsafe { ShowWindowAsync(this.top_level(), SW_RESTORE) };
        };
        std::thread::Builder::new().name("vblank-restore".into()).spawn(restore).is_ok()
            && is_minimized
    }

    fn show(&mut self, screen: &Screen) -> Result<(), WindowLost> {
        let (vk::Extent2D { width, height }, pixels) = (screen.extent(), bgrx(screen));
        let header = BITMAPINFOHEADER {
            biSize: size_of::<BITMAPINFOHEADER>() as u32,
            biWidth: width.cast_signed(),
            // Negative for rows from the top.
            biHeight: -height.cast_signed(),
            biPlanes: 1,
            biBitCount: 32,
            biCompression: BI_RGB,
            ..Default::default()
        };
        let info = BITMAPINFO { bmiHeader: header, ..Default::default() };
        let (window, bits) = (self.hwnd as HWND, pixels.as_ptr().cast());
        // SAFETY: Windows checks the handle, and the pixels are as many as the header says.
        unsafe {
            let to = GetDC(window);
            if to.is_null() {
                return Err(WindowLost);
            }
            SetDIBitsToDevice(
                to,
                0,
                0,
                width,
                height,
                0,
                0,
                0,
                height,
                bits,
                &info,
                DIB_RGB_COLORS,
            );
            ReleaseDC(window, to);
        }
        Ok(())
    }
}
