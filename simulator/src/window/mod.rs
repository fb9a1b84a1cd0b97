//! The program's real window: its size, its pixels, and what a user could do to it.
//!
//! Each window system is reached through its own library, which is loaded only when a program
//! makes a surface for it.

#[cfg(target_os = "linux")]
mod wayland;
#[cfg(windows)]
mod win32;
#[cfg(target_os = "linux")]
pub mod x11;

use std::time::Duration;

use vblank_vk::vk;

use crate::Screen;

/// The handles from which a surface was created.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NativeWindow {
    Headless,
    Xcb { connection: usize, window: u32 },
    Xlib { display: usize, window: u64 },
    Wayland { display: usize, surface: usize },
    Win32 { hwnd: usize },
}

/// The window was destroyed, or the connection to its server has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WindowLost;

/// Where another process finds a top-level X11 window.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct X11Address {
    pub display: String,
    pub window: u32,
}

/// A window that exists.
pub trait Window: Send {
    /// The size of its contents, or `None` where the swapchain decides that.
    fn size(&mut self) -> Result<Option<vk::Extent2D>, WindowLost>;

    /// Resizes it as a user would. Returns whether [`Window::size`] has changed.
    fn resize(&mut self, size: vk::Extent2D) -> bool;

    /// Minimises it as a user would, and restores it after `time`. Returns whether it could.
    fn minimize(&mut self, time: Duration) -> bool;

    /// Does what a driver does when it creates a swapchain.
    fn prepare(&mut self) -> Result<(), WindowLost> {
        Ok(())
    }

    /// Draws the simulated screen in it.
    fn show(&mut self, screen: &Screen) -> Result<(), WindowLost>;

    /// Whether [`Window::show`] must be called inside a present, and nowhere else.
    fn shows_only_in_present(&self) -> bool {
        false
    }

    /// Where the launcher can send it events.
    fn address(&self) -> Option<X11Address> {
        None
    }
}

/// Returns `None` if there is no real window, or no library to reach it with.
///
/// # Safety
/// An X11 or Wayland connection must be real, and a Wayland surface too. They must outlive the result.
pub unsafe fn open(native: NativeWindow) -> Option<Box<dyn Window>> {
    match native {
        #[cfg(target_os = "linux")]
        NativeWindow::Xcb { connection, window } => {
            // SAFETY: the caller vouches for the connection.
            Some(Box::new(unsafe { x11::X11Window::from_xcb(connection as _, window) }?))
        }
        #[cfg(target_os = "linux")]
        NativeWindow::Xlib { display, window } => {
            let window = window.try_into().ok()?;
            // SAFETY: the caller vouches for the display.
            Some(Box::new(unsafe { x11::X11Window::from_xlib(display as _, window) }?))
        }
        #[cfg(target_os = "linux")]
        NativeWindow::Wayland { display, surface } => {
            // SAFETY: the caller vouches for both.
            Some(Box::new(unsafe { wayland::WaylandWindow::new(display as _, surface as _) }?))
        }
        #[cfg(windows)]
        NativeWindow::Win32 { hwnd } => Some(Box::new(win32::Win32Window::new(hwnd)?)),
        _ => None,
    }
}

/// Waits a moment for a window manager, which answers in its own time or not at all.
#[cfg(any(target_os = "linux", windows))]
fn soon(mut is_done: impl FnMut() -> bool) -> bool {
    const PATIENCE: Duration = Duration::from_secs(1);
    let start = std::time::Instant::now();
    while !is_done() {
        if start.elapsed() > PATIENCE {
            return false;
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    true
}

/// The screen as blue, green, red and a fourth byte, which all three window systems take.
#[cfg(any(target_os = "linux", windows))]
fn bgrx(screen: &Screen) -> std::borrow::Cow<'_, [u8]> {
    if matches!(screen.format(), vk::Format::B8G8R8A8_UNORM | vk::Format::B8G8R8A8_SRGB) {
        return screen.bytes().into();
    }
    if matches!(screen.format(), vk::Format::R8G8B8A8_UNORM | vk::Format::R8G8B8A8_SRGB) {
        let mut bytes = screen.bytes().to_vec();
        for [red, _, blue, _] in bytes.as_chunks_mut().0 {
            (*red, *blue) = (*blue, *red);
        }
        return bytes.into();
    }
    let vk::Extent2D { width, height } = screen.extent();
    let pixels = (0..height).flat_map(|y| (0..width).filter_map(move |x| screen.pixel(x, y)));
    pixels.flat_map(|[red, green, blue, _]| [blue, green, red, u8::MAX]).collect()
}
